package planner_test

import (
	"context"
	"fmt"
	"log"

	"github.com/restockd/restock/planner"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Both ways round are equally long. But a vehicle that runs short at the farm has
// far to go, so the farm comes first.
func ExamplePlan() {
	amount := &restockv1.Law{Kind: &restockv1.Law_Table{Table: &restockv1.TableLaw{Values: []float64{4, 6}}}}
	route := &restockv1.Route{
		Capacity: 10,
		Customers: []*restockv1.Customer{
			{Id: "shop", ToDepot: new(5.0), ToNext: new(16.0), Delivery: amount},
			{Id: "farm", ToDepot: new(20.0), Delivery: amount},
		},
		Legs: &restockv1.Legs{Places: []string{"shop", "farm"}, Costs: []float64{0, 16, 16, 0}},
	}
	plan, err := planner.Plan(context.Background(), &restockv1.PlanRoundsRequest{Routes: []*restockv1.Route{route}}, planner.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.GivenCost, plan.ExpectedCost, plan.Rounds[0].Route.Customers[0].Id)
	// Output: 45.5 43.5 farm
}
