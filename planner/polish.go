package planner

import (
	"context"
	"math"
	"time"

	"github.com/restockd/restock/planner/internal/estimate"
	"github.com/restockd/restock/planner/internal/search"
	"github.com/restockd/restock/solver"
)

// Work is counted in the solver's multiply-adds, so that the clock has no say in a counted run.
const (
	// A round that takes more than quickWork to solve is too slow to search with.
	quickWork = 2e8
	// Reading a customer, and making a try, take about as long as these.
	customerWork, tryWork = 5e4, 5e4
	polishShare           = 0.25
	// polishWalk is the most tries a customer.
	polishWalk = 400
)

// polish goes on from the best plan with the solver in place of the estimate, where the two differ.
func (p *planning) polish(ctx context.Context) error {
	if !p.polishes() || p.budget.stopped() {
		return nil
	}
	var walks []walk
	for range p.walkers {
		pricer := &solverPricer{ctx: ctx, planning: p, estimates: p.search.NewPricer(), ratio: math.Inf(1), work: math.Inf(1)}
		w := walk{start: p.best.orders(), hot: mild, cold: cold, tries: polishWalk * uint64(p.search.Customers()), pricer: pricer}
		if p.budget.counted() {
			pricer.work = tryWork * float64(p.budget.iterations) / float64(p.walkers)
		} else {
			w.span = max(p.budget.left()*4/5, 1)
		}
		w.spent = func() bool { return pricer.work <= 0 }
		walks = append(walks, w)
	}
	found, err := p.walkAll(ctx, walks)
	if err == nil {
		_, err = p.offer(ctx, found[0])
	}
	return err
}

func (p *planning) polishes() bool {
	if p.search.Exact() || p.best == nil {
		return false
	}
	for _, r := range p.best.rounds {
		if r == nil {
			continue
		}
		if plan, err := solver.Prepare(r.route, solver.Options{}); err != nil || plan.Work() > quickWork {
			return false
		}
	}
	return true
}

// polishTime is what a timed search keeps back for its polish.
func (p *planning) polishTime() time.Duration {
	if !p.polishes() {
		return 0
	}
	return time.Duration(polishShare * float64(p.budget.span))
}

// solverPricer solves the rounds whose estimate gives them a chance.
type solverPricer struct {
	ctx       context.Context
	planning  *planning
	estimates estimate.Pricer
	// ratio is the least so far of a cost to its estimate, and work is what may still be spent.
	ratio, work float64
}

var _ search.Screener = (*solverPricer)(nil)

func (s *solverPricer) Screen(round []int) float64 {
	const doubt = 0.005
	estimated, _ := s.estimates.Price(round, nil)
	return max(estimated*min(s.ratio, 1)*(1-doubt), s.planning.search.Least(round))
}

func (s *solverPricer) Price(round []int, restocks []int) (float64, []int) {
	estimated, restocks := s.estimates.Price(round, restocks)
	cost, err := s.solve(round)
	if err != nil {
		// The walk passes the round by. If the context has ended, it ends too.
		return 2 * estimated, restocks
	}
	if estimated > 0 {
		s.ratio = min(s.ratio, cost/estimated)
	}
	return cost, restocks
}

func (s *solverPricer) solve(round []int) (float64, error) {
	route, err := s.planning.derive(round, false)
	if err != nil {
		return 0, err
	}
	plan, err := solver.Prepare(route, solver.Options{Workers: 1})
	if err != nil {
		return 0, err
	}
	s.work -= plan.Work() + customerWork*float64(len(round))
	solved, err := plan.Solve(s.ctx)
	if err != nil {
		return 0, err
	}
	return solved.Summary.ExpectedCost, nil
}
