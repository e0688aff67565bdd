package planner

import (
	"context"
	"math"
	"time"

	"github.com/restockd/restock/planner/internal/search"
)

// Temperatures, in usual legs: to shake a plan, to rework it, to mend it, and to finish.
const (
	hot  = 1.0
	warm = 0.3
	mild = 0.05
	cold = 0.01
)

// Walks start at shortestWalk tries a customer, and double up to longestWalk. A search
// gives up after patience times the customers squared tries that found nothing better.
const (
	shortestWalk, longestWalk = 30, 600
	patience                  = 1000
	mostMends                 = 4
)

// explore runs generations of ever longer walks, so that a good plan comes early and
// a better one later. Each generation's best is costed by the solver.
func (p *planning) explore(ctx context.Context) error {
	n := uint64(p.search.Customers())
	leader, err := p.firstPlan(ctx)
	if err != nil {
		return err
	}
	var took, costing time.Duration
	var improvedAt uint64
	for tries, last := shortestWalk*n, false; !last; tries = min(2*tries, longestWalk*n) {
		var walks []walk
		walks, last = p.generation(leader, tries, took, costing)
		began := time.Now()
		found, err := p.walkAll(ctx, walks)
		if err != nil {
			return err
		}
		took, began = time.Since(began), time.Now()
		before := p.best
		if search.Compare(found[0], leader) <= 0 || p.search.Shift != nil {
			leader = found[0]
		}
		if leader, err = p.settle(ctx, leader, took); err != nil {
			return err
		}
		costing = max(costing, time.Since(began))
		if p.best != before {
			improvedAt = p.budget.used.Load()
		}
		last = last || p.budget.stopped() || p.budget.used.Load()-improvedAt > patience*n*n
	}
	return p.polish(ctx)
}

// firstPlan is the best of the given plan and a few that are quick to build.
func (p *planning) firstPlan(ctx context.Context) (search.Plan, error) {
	var walks []walk
	if p.best != nil {
		walks = append(walks, walk{start: p.best.orders(), pricer: p.search.NewPricer()})
	}
	err := p.Do(ctx, func(context.Context) error {
		for _, rounds := range p.search.Savings(0, 0.5, 1) {
			walks = append(walks, walk{start: rounds, pricer: p.search.NewPricer()})
		}
		return nil
	})
	if err != nil {
		return search.Plan{}, err
	}
	found, err := p.walkAll(ctx, walks)
	return found[0], err
}

// generation returns the next walks. It stretches them to the end of the budget, and
// says that they are the last, if another generation would not fit after them.
func (p *planning) generation(leader search.Plan, tries uint64, took, costing time.Duration) (walks []walk, last bool) {
	var span time.Duration
	b, walkers := p.budget, uint64(p.walkers)
	if b.counted() {
		if left := (b.iterations - b.used.Load()) / walkers; b.single || left < 3*tries {
			tries, last = left, true
		}
	} else if span = max(b.left()-2*costing-p.polishTime(), 1); span < 5*took {
		tries, last = math.MaxUint64, true
	}
	for i := range walkers {
		// Walks take turns to start afresh, to shake the leader hard, and to rework it.
		w := walk{start: leader.Rounds, hot: hot, cold: cold, tries: tries, span: span, pricer: p.search.NewPricer()}
		switch turn := (p.walks + i) % 3; {
		case last:
		case turn == 1:
			w.start = nil
		case turn == 2:
			w.hot = warm
		}
		walks = append(walks, w)
	}
	return walks, last
}

// settle costs a generation's best plan. With a shift, it corrects the estimate of
// durations by what simulation shows, and mends a plan that turns out too long.
func (p *planning) settle(ctx context.Context, found search.Plan, took time.Duration) (search.Plan, error) {
	for mends := 0; ; mends++ {
		plan, err := p.offer(ctx, found)
		shift := p.search.Shift
		if err != nil || shift == nil {
			return found, err
		}
		longest := longestOf(plan.rounds)
		missed := longest.duration - p.search.Duration(longest.customers)
		if plan.breach == nil || found.Excess > 0 || mends == mostMends || p.budget.stopped() {
			shift.Margin = missed
			return found, nil
		}
		// Each mend aims further under the limit.
		shift.Margin = missed + float64(mends)*shift.Length/200
		mend := walk{start: found.Rounds, hot: mild, cold: cold, tries: shortestWalk * uint64(p.search.Customers()), pricer: p.search.NewPricer()}
		if mend.spent = func() bool { return false }; !p.budget.counted() {
			mend.span = max(took/8, 1)
		}
		mended, err := p.walkAll(ctx, []walk{mend})
		if err != nil {
			return found, err
		}
		found = mended[0]
	}
}
