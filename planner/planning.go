package planner

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/roads"
	"github.com/restockd/restock/planner/internal/estimate"
	"github.com/restockd/restock/planner/internal/search"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// countedWalkers is how many walks run side by side when the tries are counted. It
// does not depend on the cores, so that a run repeats on any machine of the same kind.
const countedWalkers = 4

// planning is one call of Plan. Customers are numbered from 0, through the given routes in turn.
type planning struct {
	Options
	request  *restockv1.PlanRoundsRequest
	legs     *roads.Map
	search   *search.Problem
	warnings []string

	budget   *budget
	progress progress
	// walkers run side by side, and walks counts those so far, to give each its own random numbers.
	walkers int
	walks   uint64

	costed map[uint64]*costedRound
	// best is the cheapest plan that is known to meet the limits, and nearest the last that did not.
	given, best, nearest *costedPlan
}

func newPlanning(ctx context.Context, request *restockv1.PlanRoundsRequest, options Options) (*planning, error) {
	if err := checkRequest(request); err != nil {
		return nil, err
	}
	p := &planning{Options: options.withDefaults(), request: request, budget: newBudget(request, options.Stop), costed: map[uint64]*costedRound{}}
	if p.walkers = p.Workers; p.budget.counted() {
		p.walkers = countedWalkers
	}
	return p, p.Do(ctx, func(context.Context) error { return p.read() })
}

func (o Options) withDefaults() Options {
	if o.Workers <= 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	if o.Do == nil {
		o.Do = func(ctx context.Context, work func(context.Context) error) error { return work(ctx) }
	}
	if workers := o.Workers; o.Solve == nil {
		o.Solve = func(ctx context.Context, route *restockv1.Route) (*solver.Result, error) {
			return solver.Solve(ctx, route, solver.Options{Workers: workers})
		}
	}
	return o
}

func (p *planning) read() error {
	for i, route := range p.request.Routes {
		if err := solver.Check(route); err != nil && len(p.request.Routes) > 1 {
			cause := fault.From(err)
			return cause.Fieldf(fmt.Sprintf("routes[%d]", i), "%s", cause.Message)
		} else if err != nil {
			return err
		}
	}
	route, warnings, err := merge(p.request.Routes)
	if err != nil {
		return err
	}
	if p.legs, err = roads.New(route); err != nil {
		return err
	}
	limits, err := readLimits(p.request, route, p.legs)
	if err != nil {
		return err
	}
	problem, err := estimate.New(route, p.legs, limits.Vehicles)
	if err != nil {
		return err
	}
	p.search, p.warnings = search.New(problem, limits), warnings
	return p.checkPossible()
}

func (p *planning) run(ctx context.Context) (*restockv1.RoundsPlan, error) {
	if err := p.costGiven(ctx); err != nil {
		return nil, err
	}
	if err := p.explore(ctx); err != nil {
		return nil, err
	}
	if p.best == nil {
		breach := cmp.Or(p.nearest, p.given).breach
		return nil, fault.LimitsNotMet.Fieldf(breach.field, "the search found no plan that meets it; in the nearest, %s. Allow more vehicles or more time, or ease the limit", breach.how)
	}
	return p.result(), nil
}

func (p *planning) costGiven(ctx context.Context) (err error) {
	rounds, next := make([][]int, len(p.request.Routes)), 0
	for v, route := range p.request.Routes {
		for range route.Customers {
			rounds[v], next = append(rounds[v], next), next+1
		}
	}
	if p.given, err = p.costPlan(ctx, rounds, p.request.Routes); err == nil && p.given.breach == nil {
		p.best = p.given
	}
	return err
}

// offer costs a plan, and keeps it if it is the best so far.
func (p *planning) offer(ctx context.Context, found search.Plan) (*costedPlan, error) {
	plan, err := p.costPlan(ctx, found.Rounds, nil)
	switch {
	case err != nil:
	case plan.breach != nil:
		p.nearest = plan
	case p.best == nil || plan.cost < p.best.cost*(1-1e-9):
		p.best = plan
	}
	return plan, err
}

func (c *costedPlan) orders() [][]int {
	rounds := make([][]int, len(c.rounds))
	for v, r := range c.rounds {
		if r != nil {
			rounds[v] = r.customers
		}
	}
	return rounds
}
