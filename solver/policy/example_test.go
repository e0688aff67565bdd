package policy_test

import (
	"fmt"
	"log"
	"os"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

func ExamplePolicy_Decide() {
	data, err := os.ReadFile("testdata/version-1.policy")
	if err != nil {
		log.Fatal(err)
	}
	p, err := policy.Decode(data)
	if err != nil {
		log.Fatal(err)
	}
	// One tonne is still on board, and two did not fit.
	decision, err := p.Decide(&restockv1.Report{Customer: "b", Z: new(1.0), R: new(-2.0)})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range decision.Steps {
		fmt.Println(step.Kind, step.Place, step.GoodsOnDeparture)
	}
	// Output:
	// STEP_KIND_RELOAD depot 2.5
	// STEP_KIND_RETURN b 2.5
	// STEP_KIND_VISIT c 2.5
}
