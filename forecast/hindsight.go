package forecast

import (
	"context"
	"math"

	"github.com/restockd/restock/internal/laws"
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// hindsight drives a day on a plan that knows every amount in the morning.
func hindsight(ctx context.Context, route *restockv1.Route, m *roads.Map, visits []*restockv1.Visit) (outcome, error) {
	known, _, err := m.Derive(roads.Day{Stops: customersOf(visits)})
	if err != nil {
		return outcome{}, err
	}
	known.Step = nil
	placed := make([]*restockv1.Visit, len(visits))
	for i, customer := range known.Customers {
		clearLaws(customer)
		placed[i] = &restockv1.Visit{Customer: customer.Id, Wanted: &restockv1.Amounts{}}
	}
	// The solver is exact only on its grid. Rounding the running total, and not each
	// amount, keeps every stretch between two sites within one step of the truth.
	levels := 2000.0
	if flowsOf(route, visits) == roads.Both || len(route.Compartments) > 0 {
		levels = 200
	}
	for _, c := range columnsOf(route) {
		step := c.capacity / levels
		if c.capacity <= levels && c.whole(visits) {
			step = 1
		}
		var total, steps float64
		for i, visit := range visits {
			total += c.of(visit.Wanted)
			if more := math.Round(total/step) - steps; more > 0 {
				steps += more
				c.put(placed[i].Wanted, more*step)
				c.setLaw(known.Customers[i], laws.Fixed(more*step))
			}
		}
	}
	return replay(ctx, route, m, placed, func(*restockv1.PlanDayRequest) (*Plan, error) { return &Plan{Route: known}, nil })
}

func (c column) whole(visits []*restockv1.Visit) bool {
	for _, visit := range visits {
		if amount := c.of(visit.Wanted); amount != math.Trunc(amount) {
			return false
		}
	}
	return c.capacity == math.Trunc(c.capacity)
}

// flowsOf says whether the visits have deliveries to load for, and pickups to unload.
func flowsOf(route *restockv1.Route, visits []*restockv1.Visit) (flows roads.Errand) {
	for _, c := range columnsOf(route) {
		for _, visit := range visits {
			if c.of(visit.Wanted) > 0 {
				flows |= [...]roads.Errand{laws.Delivery: roads.Load, laws.Pickup: roads.Unload}[c.flow]
				break
			}
		}
	}
	return flows
}
