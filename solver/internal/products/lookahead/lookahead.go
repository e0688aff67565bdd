// Package lookahead finds a policy for many products, in work that grows only in step
// with their number.
//
// A state has an axis for the goods of each product, and one for the free space of
// each compartment that collects. Take a simple policy that goes on while every axis
// is within its own bounds. Each way in which a stretch of its day can end then has a
// probability that is a product over the axes, so its cost from any state is a short
// sum of products of curves: an [outlook].
//
// Going backwards along the route, each stop weighs the outlook against restocking.
// That sets the bounds of the simple policy there, and the finer rule that is stored:
// each axis adds a risk, and the vehicle goes on while their sum is below a limit.
package lookahead

import (
	"context"
	"slices"

	"github.com/restockd/restock/solver/internal/products"
)

// axis is one amount of the state, in levels from 0 to n.
type axis struct {
	n int
	// input is its place among the inputs of a stored rule.
	input int
	// refills says that a visit can add to it: it is space that deliveries free.
	refills bool
	// uses has, for each stop, the law of what a visit takes from it, and mean and
	// variance the sums of those laws' moments over all earlier stops.
	uses           []products.Law
	mean, variance []float64
}

// hold is a compartment: a run of axes that share n levels, its products and then its space.
type hold struct {
	first, goodsEnd, end int
	n                    int
	// collected is the sum of the mean pickups of all earlier stops.
	collected []float64
}

func (c hold) collects() bool { return c.end > c.goodsEnd }

// divided reports whether several axes compete for the compartment.
func (c hold) divided() bool { return c.end-c.first > 1 }

type solver struct {
	products.Problem
	axes  []axis
	holds []hold
	// ahead is the cost of arriving at the next stop.
	ahead outlook
	days  sampledDays
}

// Solve returns a policy and an estimate of its cost, or the context's error.
//
// Rules are fitted to states that follow from the loads of earlier stops, which going
// backwards are not known yet. So where loads are a choice, it goes back twice.
func Solve(ctx context.Context, p products.Problem) (*products.Solution, error) {
	s := newSolver(p)
	if s.choosesLoads() {
		if _, err := s.goBack(ctx); err != nil {
			return nil, err
		}
	}
	return s.goBack(ctx)
}

func (s *solver) goBack(ctx context.Context) (*products.Solution, error) {
	solution, stops := s.NewSolution(), s.Route.Stops
	s.ahead.constant, s.ahead.weights, s.ahead.stride = 0, nil, 0
	var diagrams products.Diagrams
	for j := len(stops) - 1; j >= 0; j-- {
		fresh, onward := s.bestLoads(j+1, s.noBounds())
		stop := &stops[j]
		restock := stop.Detour + onward
		served, short := s.days.after(s, j)
		rule, trips := s.fitRule(restock-stop.Direct, served), s.planTrips(j, restock, fresh, short)
		if j < len(solution.Rules.Stops) {
			out := solution.Rules.Stops[j]
			out.RestockLoads, out.OneTrip = s.goods(fresh), trips.store(&diagrams)
			out.Risks, out.RiskLimit = s.store(rule)
			s.days.fresh[j+1] = fresh
		}
		if err := s.ahead.stepBack(ctx, s, j, trips.prices(j, short), rule); err != nil {
			return nil, err
		}
	}
	fresh, onward := s.bestLoads(0, s.noBounds())
	s.days.fresh[0], solution.Cost = fresh, s.Route.Start+onward
	solution.Rules.InitialLoads, solution.Rules.Nodes, solution.Rules.Loads = s.goods(fresh), diagrams.Nodes, diagrams.Loads
	return solution, nil
}

func (s *solver) choosesLoads() bool { return slices.ContainsFunc(s.holds, hold.divided) }

// newSolver takes the change in free space to be independent of the deliveries that
// are part of it. That matters only where goods and space run out together.
func newSolver(p products.Problem) *solver {
	s, visits := &solver{Problem: p}, new(products.Placer).Visits(p)
	for h, compartment := range p.Route.Compartments {
		c := hold{first: len(s.axes), n: p.Grids[h].Levels, collected: make([]float64, 1, len(visits)+1)}
		for k := compartment.First; k < compartment.End; k++ {
			s.addAxis(c.n, k, visits, func(v products.Visit) products.Law { return v.Deliveries[k] })
		}
		c.goodsEnd = len(s.axes)
		if compartment.Collects {
			s.addAxis(c.n, len(p.Route.Products)+h, visits, func(v products.Visit) products.Law {
				law := v.Pickups[h]
				for _, freed := range v.Deliveries[compartment.First:compartment.End] {
					law = law.Minus(freed)
				}
				return law
			})
		}
		for j, visit := range visits {
			mean, _ := visit.Pickups[h].Moments()
			c.collected = append(c.collected, c.collected[j]+mean)
		}
		c.end = len(s.axes)
		s.holds = append(s.holds, c)
	}
	s.ahead, s.days = newOutlook(s.axes), sampleDays(s, visits)
	return s
}

func (s *solver) addAxis(n, input int, visits []products.Visit, use func(products.Visit) products.Law) {
	a := axis{n: n, input: input, mean: []float64{0}, variance: []float64{0}}
	for j, visit := range visits {
		law := use(visit)
		mean, variance := law.Moments()
		a.refills = a.refills || law.Low < 0
		a.uses, a.mean, a.variance = append(a.uses, law), append(a.mean, a.mean[j]+mean), append(a.variance, a.variance[j]+variance)
	}
	s.axes = append(s.axes, a)
}

// goods returns the level of each product in a state.
func (s *solver) goods(state []int) []uint32 {
	levels := make([]uint32, 0, len(s.Route.Products))
	for _, c := range s.holds {
		for _, level := range state[c.first:c.goodsEnd] {
			levels = append(levels, uint32(level))
		}
	}
	return slices.Clip(levels)
}
