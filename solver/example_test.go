package solver_test

import (
	"context"
	"fmt"
	"log"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

func ExampleSolve() {
	crates := &restockv1.Law{Kind: &restockv1.Law_Poisson{Poisson: &restockv1.PoissonLaw{Mean: new(4.0)}}}
	route := &restockv1.Route{Capacity: 12, Customers: []*restockv1.Customer{
		{Id: "bakery", ToDepot: new(10.0), ToNext: new(4.0), Delivery: crates},
		{Id: "school", ToDepot: new(8.0), ToNext: new(9.0), Delivery: crates},
		{Id: "hotel", ToDepot: new(14.0), Delivery: crates},
	}}
	result, err := solver.Solve(context.Background(), route, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("leave with %v; a day costs %.1f\n", result.Summary.InitialLoad, result.Summary.ExpectedCost)

	decision, err := result.Policy.Decide(&restockv1.Report{Customer: "school", Z: new(2.0), R: new(10.0)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(decision.Action, decision.Theta)
	// Output:
	// leave with 12; a day costs 45.3
	// ACTION_RESTOCK 12
}
