package client

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client/internal/cargo"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// borrow decides when no plan has the stops that remain. It uses the table of the stop
// just before the next one, since that table knows the most about what lies ahead,
// and so passes over whatever was skipped.
func (d *draft) borrow(at string, onBoard, due cargo.Load) (*restockv1.Decision, error) {
	lender, stop := d.lender(at)
	decision, err := lender.policy.Decide(d.vehicle().Report(stop, onBoard, due))
	if err != nil {
		return nil, err
	}
	decision = proto.CloneOf(decision)
	lender.sign(decision)
	decision.Customer, decision.NextCustomer = at, d.next()

	decision.Steps = slices.DeleteFunc(decision.Steps, func(step *restockv1.Step) bool {
		return isReload(step) && step.Unload == 0 && !d.loads(step.Place)
	})
	for _, step := range decision.Steps {
		if isReturn(step) {
			d.address(step, at)
		}
	}
	if len(d.Remaining) == 0 {
		return decision, nil
	}
	arrival := decision.Steps[len(decision.Steps)-1]
	if decision.Final { // a route of one stop has no other table
		arrival.Unload, arrival.Unloads, decision.Final = 0, nil, false
		if decision.Action == restockv1.Action_ACTION_FINISH {
			return d.direct(), nil
		}
	}
	arrival.Kind = restockv1.StepKind_STEP_KIND_VISIT
	d.address(arrival, d.next())
	return decision, nil
}

// borrowStart likewise says what to load at a site.
func (d *draft) borrowStart(site string) (*restockv1.Decision, error) {
	lender := d.workday.route.policy
	if _, planned := d.workday.plan.day.policy.Position(d.next()); planned {
		lender = d.workday.plan.day.policy
	}
	load, err := lender.Decide(startOfDay())
	if err != nil {
		return nil, err
	}
	if position, _ := lender.Position(d.next()); position > 0 {
		spent, err := d.borrow(site, d.vehicle().Spent(), cargo.Load{})
		if err == nil && spent.Action == restockv1.Action_ACTION_RESTOCK {
			load = spent
		}
	}

	// Where the depot hands out no goods, the route's own start says which site does.
	sites := []*restockv1.Step{{Place: site}}
	if start, err := d.workday.route.policy.Decide(startOfDay()); err == nil && !d.loads(site) {
		sites = start.Steps[:len(start.Steps)-1]
	}
	trip := d.itinerary(cargo.Load{})
	for _, step := range sites {
		trip.reload(step.Place, cargo.Goods(load.Steps[len(load.Steps)-1]))
	}
	trip.arrive()
	decision := d.decision(restockv1.Action_ACTION_START, trip.steps)
	decision.Customer = policy.Depot
	return decision, nil
}

// lender returns a day, and the stop in it whose table suits a vehicle at a place best.
func (d *draft) lender(at string) (*Day, string) {
	plan, route := d.workday.plan.day, d.workday.route
	if len(d.Remaining) == 0 {
		stops := plan.outline().Stops
		return plan, stops[len(stops)-1].Id
	}
	for _, day := range []*Day{plan, route} {
		if position, _ := day.policy.Position(d.next()); position > 0 {
			return day, day.outline().Stops[position-1].Id
		}
	}
	for _, day := range []*Day{plan, route} {
		if position, ok := day.policy.Position(at); ok && position < len(day.outline().Stops)-1 {
			return day, at
		}
	}
	return route, route.outline().Stops[0].Id
}
