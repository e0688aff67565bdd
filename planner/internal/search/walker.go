package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/planner/internal/estimate"
)

// Every so many tries, and on a large problem less often, the price of breaking a limit rises or falls by a factor,
// so that about half of the walk meets the limits.
const (
	penaltyPeriod = 50
	penaltyFactor = 1.15
)

// Walker is one annealing walk, for one goroutine. Its course depends only on its
// seed, its start and the temperatures that it is given.
type Walker struct {
	*Problem
	// Best is the best plan so far. Its rounds are never changed, only replaced.
	Best Plan

	random *rand.Rand
	prices *prices
	rounds []round
	// vehicleOf is each customer's round, or -1 while it is taken out.
	vehicleOf []int
	// touched lists the rounds that a try has changed, and saved has them as they were.
	touched []int
	saved   []round

	cost, excess, penalty float64
	tries, triesWithin    int

	removed, buffer, nearby []int
	ranks                   []float64
}

// NewWalker starts a walk from a plan. Any customers that it lacks are added where
// they fit best. It returns nil if their pins leave no place for them.
func (p *Problem) NewWalker(start [][]int, pricer estimate.Pricer, seed, stream uint64) *Walker {
	w := &Walker{
		Problem: p, random: rand.New(rand.NewPCG(seed, stream)), prices: newPrices(p, pricer),
		rounds: make([]round, p.Vehicles), saved: make([]round, p.Vehicles),
		vehicleOf: slices.Repeat([]int{-1}, p.Customers()), ranks: make([]float64, p.Customers()),
		penalty: 20 * p.scale * float64(p.Customers()) / float64(p.Vehicles),
		Best:    Plan{Excess: math.Inf(1)},
	}
	for v := range w.rounds {
		var customers []int
		if v < len(start) {
			customers = start[v]
		}
		p.lay(&w.rounds[v], customers, nil)
		w.touch(v)
		w.claim(v)
	}
	for c, v := range w.vehicleOf {
		if v < 0 {
			w.removed = append(w.removed, c)
		}
	}
	if !w.recreate() {
		return nil
	}
	for v := range w.rounds {
		w.price(&w.rounds[v])
	}
	w.accept()
	return w
}

// Try makes one try at a temperature, which is in usual legs.
func (w *Walker) Try(temperature float64) {
	w.touched = w.touched[:0]
	allowed := w.cost + w.penalty*w.excess - temperature*w.scale*math.Log(1-w.random.Float64())
	if w.change() && w.within(allowed) {
		w.accept()
	} else {
		w.undo()
	}
	w.adaptPenalty()
}

// within prices the changed rounds one by one, for as long as the plan can still
// come in under the allowance, or be the best so far.
func (w *Walker) within(allowed float64) bool {
	cost, excess := w.cost, w.excess
	doubt := w.random.Float64()
	for _, v := range w.touched {
		r := &w.rounds[v]
		if w.pinned && !w.Pinned(v, w.customersOf(r)) {
			return false
		}
		r.cost, r.duration = w.least(r, &w.saved[v], doubt*doubt), 0
		cost, excess = cost+r.cost-w.saved[v].cost, excess+w.Problem.excess(r)-w.Problem.excess(&w.saved[v])
	}
	hopeful := func() bool {
		return cost+w.penalty*excess < allowed || excess < 1e-12 && (w.Best.Excess > 0 || cost < w.Best.Cost-1e-9*w.scale)
	}
	for _, v := range w.touched {
		if !hopeful() {
			return false
		}
		r := &w.rounds[v]
		cost, excess = cost-r.cost, excess-w.Problem.excess(r)
		w.price(r)
		cost, excess = cost+r.cost, excess+w.Problem.excess(r)
	}
	return hopeful()
}

// least is what a changed round hardly costs less than. What a round costs beyond its
// length changes little in one try, so only a share of that is put in doubt.
func (w *Walker) least(r, was *round, doubt float64) float64 {
	if screener, ok := w.prices.pricer.(Screener); ok && !r.empty() {
		return screener.Screen(w.customersOf(r))
	} else if r.empty() {
		return 0
	}
	beyond := was.cost - floats.Sum(was.legs)
	return floats.Sum(r.legs) + beyond - doubt*max(math.Abs(beyond), w.scale*float64(was.sites))/math.Sqrt(float64(was.sites+1))
}

// customersOf is valid until the next call.
func (w *Walker) customersOf(r *round) []int {
	w.buffer = w.customers(w.buffer[:0], r)
	return w.buffer
}

func (w *Walker) price(r *round) {
	priced := w.prices.of(w.customersOf(r))
	w.lay(r, w.buffer, priced.restocks)
	r.cost, r.duration = priced.cost, priced.duration
}

func (w *Walker) accept() {
	w.cost, w.excess = 0, 0
	for v := range w.rounds {
		w.cost, w.excess = w.cost+w.rounds[v].cost, w.excess+w.Problem.excess(&w.rounds[v])
	}
	if plan := (Plan{Cost: w.cost, Excess: w.excess}); Compare(plan, w.Best) < 0 {
		for v := range w.rounds {
			plan.Rounds = append(plan.Rounds, w.customers(nil, &w.rounds[v]))
		}
		w.Best = plan
	}
}

func (w *Walker) undo() {
	for _, v := range w.touched {
		w.rounds[v], w.saved[v] = w.saved[v], w.rounds[v]
		w.claim(v)
	}
}

// touch returns a round that is about to change.
func (w *Walker) touch(v int) *round {
	if !slices.Contains(w.touched, v) {
		w.touched = append(w.touched, v)
		w.saved[v].copyFrom(&w.rounds[v])
	}
	return &w.rounds[v]
}

func (w *Walker) claim(v int) {
	for _, node := range w.rounds[v].path {
		if node < w.depot {
			w.vehicleOf[node] = v
		}
	}
}

func (w *Walker) adaptPenalty() {
	if w.excess == 0 {
		w.triesWithin++
	}
	if w.tries++; w.tries < max(penaltyPeriod, w.Customers()) {
		return
	}
	if w.triesWithin > w.tries/2 {
		w.penalty = max(w.penalty/penaltyFactor, w.scale)
	} else {
		w.penalty = min(w.penalty*penaltyFactor, 1e7*w.scale)
	}
	w.tries, w.triesWithin = 0, 0
}
