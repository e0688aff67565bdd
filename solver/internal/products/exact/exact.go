// Package exact is the dynamic programme over every state of a vehicle with compartments.
//
// A state has an axis for the goods of each product, and one for the room of each
// compartment that collects: its capacity less the collected material on board. A
// visit shifts each axis by one independent amount, so the expectation over it is
// one pass along each axis.
//
// The cost after a visit is the sum of two parts, which are kept apart because
// neither needs the whole grid of served and short states. One depends only on each
// compartment's shortfall, and is the cost of restocking where there is none. The
// other is what going straight on gains over restocking, and is zero when short.
package exact

import (
	"context"
	"slices"
	"sync"

	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/products"
)

// solver is one solve. Its grids of costs have the first compartment outermost.
type solver struct {
	products.Problem
	ctx   context.Context
	holds []hold
	// states counts the cells of arriving.
	states    int
	tolerance float64
	*buffers
}

// buffers is the memory that a small solve leaves to the next.
type buffers struct {
	// arriving is the cost of reaching the next customer in each state.
	arriving []float64
	// proceeds has a bit for each state from which to go straight on.
	proceeds []kernel.Marks
	// gains and shorts are the two parts of the cost after a visit.
	gains, shorts, spare []float64
	chances              []float64
	ofHolds              []holdBuffers
	diagram              products.Diagrams
	placer               products.Placer
}

var smallBuffers = sync.Pool{New: func() any { return new(buffers) }}

const maxPooledCells = 1 << 20

// Solve returns the optimal policy, or the context's error.
func Solve(ctx context.Context, p products.Problem) (*products.Solution, error) {
	s := &solver{Problem: p, ctx: ctx, holds: make([]hold, len(p.Grids)), states: 1, buffers: smallBuffers.Get().(*buffers)}
	defer func() {
		if cap(s.arriving)+cap(s.gains)+cap(s.shorts)+cap(s.spare)+cap(s.diagram.Nodes)+s.placer.Cells() <= maxPooledCells {
			smallBuffers.Put(s.buffers)
		}
	}()
	s.diagram.Reset()
	s.ofHolds = products.Sized(s.ofHolds, len(s.holds))
	for h := len(s.holds) - 1; h >= 0; h-- {
		s.holds[h] = newHold(p.Route.Compartments[h], p.Grids[h].Levels, s.states, &s.ofHolds[h])
		s.states *= s.holds[h].states()
	}
	s.arriving = buffer(s.arriving, s.states)
	clear(s.arriving)

	solution, visits := p.NewSolution(), s.placer.Visits(p)
	for j, visit := range slices.Backward(visits) {
		stop := &p.Route.Stops[j]
		for h := range s.holds {
			s.holds[h].meet(visit, h)
		}
		cheapest := s.findCheapest()
		restock := stop.Detour + cheapest[len(cheapest)-1]
		s.tolerance = products.TieTolerance * (restock + stop.RoundTrip)
		s.compare(stop.Direct - restock)
		if j < len(solution.Rules.Stops) {
			out := solution.Rules.Stops[j]
			out.RestockLoads, out.Proceed, out.OneTrip = s.freshLoads(), s.proceedDiagram(), s.oneTripDiagram(restock-stop.Direct)
		}
		s.priceShortfalls(stop, restock, intoOnward(cheapest, stop.Direct, restock))
		s.expect()
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for h := range s.holds {
			s.holds[h].passBackwards()
		}
	}
	cheapest := s.findCheapest()
	solution.Cost = p.Route.Start + cheapest[len(cheapest)-1]
	solution.Rules.InitialLoads, solution.Rules.Nodes, solution.Rules.Loads = s.freshLoads(), slices.Clone(s.diagram.Nodes), slices.Clone(s.diagram.Loads)
	return solution, nil
}

// compare finds where going straight on is no dearer than restocking, and what it gains.
func (s *solver) compare(margin float64) {
	const chunk = 128
	rows := products.RoundUp(s.states, kernel.Cols) / kernel.Cols
	s.proceeds, s.gains = products.Sized(s.proceeds, rows), buffer(s.gains, s.states)
	var unused [chunk * kernel.Cols]float64
	for row := 0; row < rows; row += chunk {
		out := kernel.Swept{Marks: s.proceeds[row:min(row+chunk, rows)], Gains: s.gains[row*kernel.Cols:], Stride: kernel.Cols, Least: unused[:]}
		kernel.Sweep(&out, s.arriving[row*kernel.Cols:], margin, s.tolerance)
	}
}

// intoOnward overwrites the costs of arriving within each bound with those of leaving the
// customer, straight on or by restocking.
func intoOnward(cheapest []float64, direct, restock float64) []float64 {
	for bound, cost := range cheapest {
		if cheapest[bound] = direct + cost; cheapest[bound] > restock {
			cheapest[bound] = restock
		}
	}
	return cheapest
}

// priceShortfalls sets the cost of each combination of the compartments' shortfalls.
// Going down from the most trips, each round overwrites those that need fewer.
func (s *solver) priceShortfalls(stop *model.Stop, restock float64, onward []float64) {
	size, most := 1, 1
	for h := range s.holds {
		size, most = size*s.holds[h].shortfalls(), max(most, s.holds[h].mostTrips())
	}
	s.shorts = buffer(s.shorts, size)
	for trips := most; trips > 0 && s.ctx.Err() == nil; trips-- {
		for h := range s.holds {
			s.holds[h].listLastTrips(trips)
		}
		roundTrips := float64(trips) * stop.RoundTrip
		var price func(h, shortfall, bound int)
		price = func(h, shortfall, bound int) {
			c := &s.holds[h]
			shortfall, bound = shortfall*c.shortfalls(), bound*c.bounds
			if h+1 < len(s.holds) {
				for _, last := range c.lastTrips {
					price(h+1, shortfall+last.shortfall, bound+last.bound)
				}
				return
			}
			shorts, costs := s.shorts[shortfall:], onward[bound:]
			for _, last := range c.lastTrips {
				shorts[last.shortfall] = roundTrips + costs[last.bound]
			}
		}
		price(0, 0, 0)
	}
	s.shorts[served] = restock
}

// buffer leaves room after its size for a tile to overshoot.
func buffer(old []float64, size int) []float64 { return products.Sized(old, size+kernel.Cols) }
