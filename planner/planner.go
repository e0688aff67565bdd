// Package planner chooses the order of a route's customers, and shares them among
// vehicles, for the least expected cost under the best restocking.
//
// [Plan] searches with quick estimates. Every figure that it reports then comes from
// the solver, and a shift is checked by driving sampled days on the solved policy.
// docs/planning.md describes the method.
package planner

import (
	"context"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// MaxCustomers is the most customers that one plan may have.
const MaxCustomers = 2000

// Options adjust how a search runs. With a count of iterations, none but Stop changes its result.
type Options struct {
	// Workers is how many cores to use; 0 means all.
	Workers int
	// Progress, if set, is called many times a second, and never concurrently.
	Progress func(*restockv1.PlanProgress)
	// Stop, once closed, ends the search early with the best plan so far.
	Stop <-chan struct{}
	// Do, if set, runs each slice of the work, which mostly takes a few milliseconds.
	// A server uses it to let other work go first.
	Do func(context.Context, func(context.Context) error) error
	// Solve, if set, stands in for [solver.Solve] on routes that may take long.
	Solve func(context.Context, *restockv1.Route) (*solver.Result, error)
}

// Plan returns the best rounds that it finds. They cost no more than the routes as
// given, if those meet the limits. Its errors name the field or the limit at fault.
func Plan(ctx context.Context, request *restockv1.PlanRoundsRequest, options Options) (*restockv1.RoundsPlan, error) {
	p, err := newPlanning(ctx, request, options)
	if err != nil {
		return nil, err
	}
	return p.run(ctx)
}

// Reorder returns a route's customers in the best order that a brief search on one
// core finds. The same route always gets the same order, and never a dearer one.
// With keepFirst, the first customer stays first.
func Reorder(ctx context.Context, route *restockv1.Route, keepFirst bool) ([]string, error) {
	// A try takes longer on a longer route, so that gets fewer.
	const customerTries, mostTries = 400_000, 10_000
	n := max(len(route.GetCustomers()), 1)
	request := &restockv1.PlanRoundsRequest{Routes: []*restockv1.Route{route}, Iterations: uint64(min(1+customerTries/n, mostTries))}
	if keepFirst && len(route.GetCustomers()) > 0 {
		request.Pins = []*restockv1.Pin{{Customer: customerID(route, 0), First: true}}
	}
	p, err := newPlanning(ctx, request, Options{Workers: 1})
	if err != nil {
		return nil, err
	}
	p.walkers, p.budget.single = 1, true
	plan, err := p.run(ctx)
	if err != nil {
		return nil, err
	}
	var order []string
	for i := range plan.Rounds[0].Route.Customers {
		order = append(order, customerID(plan.Rounds[0].Route, i))
	}
	return order, nil
}
