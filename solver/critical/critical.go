// Package critical reads a policy in the terms of the paper's Proposition 1.
package critical

import (
	"slices"
	"sort"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// Numbers are the four critical numbers of one customer, in the route's unit.
// Where a row needs more than one threshold, its number is the one that the paper's
// walk would stop at, and the row is among the Exceptions.
type Numbers struct {
	// R is r_j: with nothing owed, one trip if r ≥ R, and two below it.
	R float64 `json:"r"`
	// Q is q_j: with nothing left, one trip if z ≥ Q, and two below it.
	Q float64 `json:"q"`
	// S1 is s_1j(z) for each z ≥ 0: proceed if r ≥ S1. Above capacity − z means never.
	S1 []Point `json:"s1"`
	// S2 is s_2j(r) for each r < 0: two trips if z ≤ S2. Below −capacity means never.
	S2         []Point     `json:"s2"`
	Exceptions []Exception `json:"exceptions"`
}

// Point is a critical number at one z or r.
type Point struct {
	At    float64 `json:"at"`
	Value float64 `json:"value"`
}

// Exception is a row that one threshold cannot describe.
type Exception struct {
	// Number is "s1", for the row at Z, or "r".
	Number string  `json:"number"`
	Z      float64 `json:"z"`
	// Intervals are the closed ranges of r in which to proceed, or to make one trip.
	Intervals [][2]float64 `json:"intervals"`
}

// Of reads the numbers of the customer at a position, which must not be the last,
// on a route of one product.
// On a route of pickups only, every z is alike and S1 has z = 0 alone.
func Of(p *policy.Policy, position int) Numbers {
	g := grid{p, position, int(p.File().Levels)}
	numbers := Numbers{Exceptions: []Exception{}}
	threshold := func(name string, z, low, high int, goesOn func(r int) bool) float64 {
		runs := g.runs(low, high, goesOn)
		reachesTop := len(runs) > 0 && runs[len(runs)-1][1] == g.amount(high)
		if len(runs) > 1 || len(runs) == 1 && !reachesTop {
			numbers.Exceptions = append(numbers.Exceptions, Exception{name, g.amount(z), runs})
		}
		if !reachesTop {
			return g.amount(high + 1)
		}
		return runs[len(runs)-1][0]
	}

	numbers.R = threshold("r", 0, -g.n, -1, func(r int) bool { return g.goesOn(0, r) })
	numbers.Q = g.amount(g.leastZ(0))
	for z := range g.n + 1 {
		s1 := 0.0
		switch layout := p.File().Layout; {
		case layout == restockv1.Layout_LAYOUT_SPACE && z > 0:
			continue
		case layout != restockv1.Layout_LAYOUT_GOODS:
			s1 = threshold("s1", z, 0, g.n-z, func(r int) bool { return g.goesOn(z, r) })
		case !g.goesOn(z, 0):
			s1 = g.amount(g.n - z + 1)
		}
		numbers.S1 = append(numbers.S1, Point{g.amount(z), s1})
	}
	for r := -1; r >= -g.n; r-- {
		numbers.S2 = append(numbers.S2, Point{g.amount(r), g.amount(g.leastZ(r) - 1)})
	}
	slices.Reverse(numbers.S2)
	return numbers
}

// grid asks a policy about the states on its own grid, in levels.
type grid struct {
	policy      *policy.Policy
	position, n int
}

func (g grid) amount(level int) float64 {
	return float64(level) * g.policy.File().Capacity / float64(g.n)
}

func (g grid) goesOn(z, r int) bool {
	choice, _ := g.policy.Lookup(g.position, g.amount(z), g.amount(r)) // every grid state is possible
	return choice.Action == restockv1.Action_ACTION_PROCEED || choice.Action == restockv1.Action_ACTION_ONE_TRIP
}

// leastZ is the lowest z < 0 that takes one trip, or 0. Owing less only widens the
// choice of loads, so one threshold always does.
func (g grid) leastZ(r int) int {
	return sort.Search(g.n, func(i int) bool { return g.goesOn(i-g.n, r) }) - g.n
}

func (g grid) runs(low, high int, member func(int) bool) (runs [][2]float64) {
	inside := false
	for level := low; level <= high; level++ {
		was := inside
		if inside = member(level); inside && !was {
			runs = append(runs, [2]float64{g.amount(level)})
		}
		if inside {
			runs[len(runs)-1][1] = g.amount(level)
		}
	}
	return runs
}
