package planner

import (
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/restockd/restock/internal/roads"
	"github.com/restockd/restock/planner/internal/search"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/simulate"
)

// A shift is checked on leastDays sampled days, or on enough for lateDays of them to be allowed over.
const leastDays, lateDays = 4000, 40

// costedRound is a round with its figures from the solver.
type costedRound struct {
	customers []int
	route     *restockv1.Route

	cost, deliveries, pickups, duration float64
}

// costedPlan has a round for each vehicle, or nil for one that stays at home.
type costedPlan struct {
	rounds []*costedRound
	cost   float64
	breach *breach
}

// costPlan solves those of a plan's rounds that are new. Routes, if given, are the rounds as they were written.
func (p *planning) costPlan(ctx context.Context, rounds [][]int, routes []*restockv1.Route) (*costedPlan, error) {
	plan := &costedPlan{rounds: make([]*costedRound, len(rounds))}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(p.Workers)
	for v, customers := range rounds {
		if plan.rounds[v] = p.costed[search.Key(customers)]; len(customers) == 0 || plan.rounds[v] != nil {
			continue
		}
		r := &costedRound{customers: customers}
		if plan.rounds[v] = r; routes != nil {
			r.route = routes[v]
		}
		group.Go(func() error { return p.costRound(ctx, r) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, r := range plan.rounds {
		if r != nil {
			p.costed[search.Key(r.customers)], plan.cost = r, plan.cost+r.cost
		}
	}
	plan.breach = p.breachOf(plan.rounds)
	return plan, nil
}

func (p *planning) costRound(ctx context.Context, r *costedRound) (err error) {
	if r.route == nil {
		if r.route, err = p.derive(r.customers, true); err != nil {
			return err
		}
	}
	solved, err := p.Solve(ctx, r.route)
	if err != nil {
		return err
	}
	r.cost = solved.Summary.ExpectedCost
	for _, c := range r.customers {
		r.deliveries, r.pickups = r.deliveries+p.search.Deliveries[c], r.pickups+p.search.Pickups[c]
	}
	if p.search.Shift == nil {
		return nil
	}
	return p.Do(ctx, func(ctx context.Context) error {
		r.duration, err = p.duration(ctx, r, solved)
		return err
	})
}

// duration is the time within which the shift's share of days is over. The share is
// raised by two standard errors, so that it holds on other days than the sampled ones.
func (p *planning) duration(ctx context.Context, r *costedRound, solved *solver.Result) (float64, error) {
	shift := p.search.Shift
	days := max(leastDays, int(lateDays/(1-shift.Share)))
	outcomes, err := simulate.Outcomes(ctx, r.route, solved.Policy, days, 1)
	if err != nil {
		return 0, err
	}
	durations := make([]float64, days)
	for i, outcome := range outcomes {
		durations[i] = shift.TimePerCost*outcome.Cost + shift.SiteTime*float64(outcome.SiteVisits)
	}
	slices.Sort(durations)
	share := shift.Share + 2*math.Sqrt(shift.Share*(1-shift.Share)/float64(days))
	duration := durations[min(int(share*float64(days)), days-1)]
	for _, c := range r.customers {
		duration += shift.StopTimes[c]
	}
	return duration, nil
}

func (p *planning) derive(customers []int, keepLegs bool) (*restockv1.Route, error) {
	route, _, err := p.legs.Derive(roads.Day{Stops: p.ids(customers), KeepLegs: keepLegs})
	return route, err
}

func (p *planning) id(customer int) string { return p.legs.ID(roads.Place(customer + 1)) }

func (p *planning) ids(customers []int) []string {
	ids := make([]string, len(customers))
	for i, c := range customers {
		ids[i] = p.id(c)
	}
	return ids
}
