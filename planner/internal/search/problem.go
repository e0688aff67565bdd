// Package search looks for cheap rounds by ruin and recreate, under simulated annealing.
//
// Each try takes strings of neighbouring customers out of the plan, and puts each
// back where it adds the least distance (Christiaens and Vanden Berghe, 2020). Only
// a try that could still be accepted is then priced under restocking.
package search

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/planner/internal/estimate"
)

// neighbourCount is how many of each customer's nearest are kept.
const neighbourCount = 64

// Problem is what all walkers share. Only Limits.Shift.Margin changes, between walks.
type Problem struct {
	*estimate.Problem
	Limits

	// A path holds customers and two more nodes: depot at both ends, and site where a usual day restocks.
	depot, site int
	// from and to hold the legs that leave and that reach each node.
	from, to   estimate.Square
	neighbours [][]int
	// loads is each customer's largest share of a compartment, and scale a usual leg's cost.
	loads []float64
	scale float64
	// pinned says that some customer is.
	pinned bool
}

// New readies a search.
func New(p *estimate.Problem, limits Limits) *Problem {
	n := p.Customers()
	s := &Problem{Problem: p, Limits: limits, depot: n, site: n + 1, loads: make([]float64, n)}
	s.pinned = slices.ContainsFunc(limits.Pins, func(pin Pin) bool { return pin != Pin{} })
	s.from = estimate.NewSquare(n+2, s.leg)
	s.to = estimate.NewSquare(n+2, func(a, b int) float64 { return s.from.At(b, a) })

	others := make([]int, n)
	for c := range n {
		for i := range others {
			others[i] = (c + i) % n
		}
		out, back := s.from.Row(c), s.to.Row(c)
		slices.SortStableFunc(others[1:], func(a, b int) int { return cmp.Compare(out[a]+back[a], out[b]+back[b]) })
		s.neighbours = append(s.neighbours, slices.Clone(others[:min(n, neighbourCount)]))
		s.scale += out[others[min(n-1, 3)]] / float64(n)
		for _, flow := range p.Flows {
			s.loads[c] = max(s.loads[c], flow.Means[c]/flow.Capacity)
		}
	}
	s.scale = cmp.Or(s.scale, floats.Sum(p.RoundTrip)/float64(n), 1)
	return s
}

func (p *Problem) leg(from, to int) float64 {
	switch {
	case from >= p.depot && to >= p.depot:
		return 0
	case from == p.depot:
		return p.Start[to]
	case to == p.depot:
		return p.Home[from]
	case from == p.site:
		return p.RoundTrip[to] / 2
	case to == p.site:
		return p.RoundTrip[from] / 2
	}
	return min(p.Direct.At(from, to), p.Detour.At(from, to))
}

// Plan is a round for each vehicle, which may be empty.
type Plan struct {
	Rounds [][]int
	Cost   float64
	// Excess is how far the plan is past its limits, in shares of each; 0 if it meets them.
	Excess float64
}

// Compare puts plans that meet the limits first, and then the cheaper.
func Compare(a, b Plan) int {
	return cmp.Or(cmp.Compare(a.Excess, b.Excess), cmp.Compare(a.Cost, b.Cost))
}
