package forecast

import (
	"context"
	"fmt"

	"github.com/restockd/restock/internal/laws"
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/policy"
)

// replay drives a day's visits in order, as the client does against a server: it plans
// in the morning, follows every step, and plans again whenever the plan says to.
func replay(ctx context.Context, route *restockv1.Route, m *roads.Map, visits []*restockv1.Visit,
	plan func(*restockv1.PlanDayRequest) (*Plan, error),
) (outcome, error) {
	stops, v := customersOf(visits), newVehicle(route, m)
	var solved *policy.Policy
	var due int
	solve := func(request *restockv1.PlanDayRequest) error {
		planned, err := plan(request)
		if err != nil {
			return err
		}
		result, err := solver.Solve(ctx, planned.Route, solver.Options{Workers: 1})
		if err != nil {
			return err
		}
		solved, due = result.Policy, len(request.Visits)+planned.AgainAfter
		return nil
	}
	if err := solve(&restockv1.PlanDayRequest{Stops: stops}); err != nil {
		return outcome{}, err
	}
	for done, report := 0, (&restockv1.Report{Customer: policy.Depot}); ; done++ {
		if done > 0 && done == due && done < len(stops) {
			if err := solve(&restockv1.PlanDayRequest{At: stops[done-1], Stops: stops[done:], Visits: visits[:done]}); err != nil {
				return outcome{}, err
			}
		}
		decision, err := solved.Decide(report)
		if err != nil {
			return outcome{}, fmt.Errorf("customer %q: %w", report.Customer, err)
		}
		if v.follow(decision); done == len(stops) {
			return v.park(), nil
		}
		report = v.serve(visits[done])
	}
}

func customersOf(visits []*restockv1.Visit) []string {
	ids := make([]string, len(visits))
	for i, visit := range visits {
		ids[i] = visit.GetCustomer()
	}
	return ids
}

// vehicle holds an amount of each column.
type vehicle struct {
	*meter
	columns []column
	held    []float64
}

func newVehicle(route *restockv1.Route, m *roads.Map) *vehicle {
	columns := columnsOf(route)
	return &vehicle{newMeter(m, route.GetReloadCost()), columns, make([]float64, len(columns))}
}

// serve does what is possible at a customer, and returns what the driver would report.
// A compartment's products come before its pickup among the columns.
func (v *vehicle) serve(visit *restockv1.Visit) *restockv1.Report {
	var state restockv1.Amounts
	var goods float64
	for i, c := range v.columns {
		wanted := c.of(visit.Wanted)
		if c.flow == laws.Delivery {
			c.put(&state, v.held[i]-wanted)
			v.held[i] = max(v.held[i]-wanted, 0)
			goods += v.held[i]
			continue
		}
		space := max(c.capacity-goods-v.held[i], 0)
		c.put(&state, space-wanted)
		v.held[i], goods = v.held[i]+min(wanted, space), 0
	}
	if v.columns[0].name == "" {
		return &restockv1.Report{Customer: visit.Customer, Z: &state.Delivery, R: &state.Pickup}
	}
	return &restockv1.Report{Customer: visit.Customer, Goods: state.Deliveries, Space: state.Pickups}
}

func (v *vehicle) follow(decision *restockv1.Decision) {
	if decision.Owed > 0 || decision.Left > 0 {
		v.shortStops++
	}
	for _, step := range decision.Steps {
		place, _ := v.roads.Find(step.Place)
		v.goTo(place)
		after := &restockv1.Amounts{Delivery: step.GoodsOnDeparture, Deliveries: step.Loads, Pickup: step.Collect, Pickups: step.Pickups}
		unloaded := &restockv1.Amounts{Pickup: step.Unload, Pickups: step.Unloads}
		for i, c := range v.columns {
			if c.flow == laws.Delivery {
				v.held[i] = c.of(after)
			} else {
				v.held[i] = max(v.held[i]-c.of(unloaded), 0) + c.of(after)
			}
		}
	}
}
