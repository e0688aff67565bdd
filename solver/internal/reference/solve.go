package reference

import (
	"context"

	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/tables"
)

// Solve runs an algorithm for j = N−1 down to 1, or returns the context's error.
func Solve(ctx context.Context, algorithm Algorithm, route *model.Route, grid demand.Grid) (*tables.Solution, error) {
	var placer demand.Placer
	placer.Reset(grid)
	q, last := grid.Levels, len(route.Stops)-1
	over := func(j int, f *values) *integral {
		in := newIntegral(f, listOutcomes(&placer, route.Stops[j].Demand), func() bool { return ctx.Err() != nil })
		deliveries, _ := (&model.Route{Stops: route.Stops[j:]}).Has()
		in.noGoods = !deliveries
		return in
	}

	// (6) and (7): go home, after a round trip if the last customer is short.
	home := route.Stops[last].Direct
	f := newValues(q, route.Stops[last].RoundTrip)
	for z, r := range f.states {
		f.set(z, r, home, false)
	}
	f.barelyShort = f.roundTrip + home

	solution := &tables.Solution{Layout: tables.GoodsAndSpace, Stops: make([]tables.Stop, last+1)}
	for j := last - 1; j >= 0 && ctx.Err() == nil; j-- {
		e := newEquations(&route.Stops[j], q, over(j+1, f))
		f = newValues(q, e.RoundTrip)
		algorithm(e, f)
		oneTrip, _ := e.hTilde(0, 0)
		f.barelyShort = e.RoundTrip + min(oneTrip, e.a)
		solution.Stops[j] = tabulate(e, f)
	}

	// f_0: leave the depot with the best θ.
	onward, theta := over(0, f).bestLoad(q, 0)
	solution.Cost, solution.FirstLoad = route.Start+onward, theta
	return solution, ctx.Err()
}

// Terms estimates how many terms Solve adds up, and the most outcomes that it lists at once.
func Terms(route *model.Route, grid demand.Grid) (terms, outcomes float64) {
	q := float64(grid.Levels)
	for _, stop := range route.Stops {
		parts, deliveries, pickups := stop.Extent(grid)
		listed := min(parts*deliveries*pickups, (stop.Delivery.High/grid.Step()+2)*(stop.Pickup.High/grid.Step()+2))
		terms, outcomes = terms+q*q/2*listed+8*q*q*q, max(outcomes, listed)
	}
	return terms, outcomes
}

// tabulate writes one customer's choices as a policy file holds them.
func tabulate(e *equations, f *values) tables.Stop {
	var proceed, oneTrip tables.Builder
	for z := 0; z <= e.q; z++ {
		proceeds := make([]bool, e.q-z+1)
		for r := range proceeds {
			proceeds[r] = !f.restocks[f.index(z, r)]
		}
		proceed.Add(z, breakpoints(proceeds))
	}
	for r := -e.q; r <= 0; r++ {
		taken := make([]bool, e.q+r+1)
		for z := -e.q; z <= r; z++ {
			// (0, 0) is served. Its place stands for a shortfall of next to nothing.
			if z == 0 || !f.restocks[f.index(z, r)] {
				cost, theta := e.hTilde(z, r)
				taken[theta] = taken[theta] || !e.dearer(cost)
			}
		}
		oneTrip.Add(e.q+r, breakpoints(taken))
	}
	return tables.Stop{RestockLoad: e.restockLoad, Proceed: proceed.Finish(), OneTrip: oneTrip.Finish()}
}

func breakpoints(members []bool) (row []uint32) {
	for level, member := range members {
		if member != (len(row)%2 == 1) {
			row = append(row, uint32(level))
		}
	}
	return row
}
