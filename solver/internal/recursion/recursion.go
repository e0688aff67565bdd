// Package recursion is the fast dynamic programme. docs/model.md derives it.
//
// Everything is in levels of a grid with n steps. A vehicle is described by its
// goods a and its room v: the capacity less the collected material on board, so
// that its free space is v − a. A visit that takes x and hands over y then moves
// (a, v) to (a − x, v − y), whether it is served or short, and the expectation over
// a visit is a convolution along each axis.
//
// Going backwards along the route, each stop takes two moves. decide turns the
// cost of arriving at the next stop into this stop's tables and the cost of each
// state after the visit. expect turns those into the cost of arriving here.
//
// Costs after a visit are kept less the cost of two trips. That leaves zero for
// every deep shortfall, and the convolutions skip those.
package recursion

import (
	"context"
	"sync"

	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/tables"
)

// tieTolerance, relative to the cost of two trips, is the difference below which
// two choices cost the same. It is far above rounding error, so every processor
// makes the same tables.
const tieTolerance = 1e-11

// Problem is a route on a grid.
type Problem struct {
	Route *model.Route
	Grid  demand.Grid
	// Layout may be one-dimensional only if the route lacks the other quantity.
	Layout tables.Layout
	// Workers is the most goroutines that a large grid may use.
	Workers int
}

// stage is the cost of arriving at one stop, for each state of the vehicle.
type stage interface {
	// cheapestLoad returns the best level to arrive with from a site, and its cost.
	cheapestLoad(t ties) (level int, cost float64)
	decide(stop *model.Stop, p prices, t ties, out *tables.Stop)
	// expect may leave out all but the states of a vehicle fresh from a site.
	expect(ctx context.Context, stop *model.Stop, p prices, onlyFresh bool) error
}

// prices are what deciding at one stop turns on.
type prices struct {
	// margin, added to a cost of arriving at the next stop, says how much more it
	// costs to go straight there than to restock on the way.
	margin    float64
	roundTrip float64
	twoTrips  float64
}

// workspace holds the buffers of one solve. Small ones are reused by the next.
type workspace struct {
	placer demand.Placer
	line   line
	plane  plane
}

const maxPooledBytes = 8 << 20

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// Solve returns the optimal policy, or the context's error.
func (p Problem) Solve(ctx context.Context) (*tables.Solution, error) {
	w := new(workspace)
	if p.bufferBytes() <= maxPooledBytes {
		w = workspaces.Get().(*workspace)
		defer workspaces.Put(w)
	}
	w.placer.Reset(p.Grid)
	var next stage
	if p.Layout == tables.GoodsAndSpace {
		next = w.plane.reset(p, &w.placer)
	} else {
		next = w.line.reset(p, &w.placer)
	}

	stops := p.Route.Stops
	solution := &tables.Solution{Layout: p.Layout, Stops: make([]tables.Stop, len(stops))}
	var ahead quantities
	var tolerance float64
	for j := len(stops) - 1; j >= 0; j-- {
		stop, out := &stops[j], &solution.Stops[j]
		t := ahead.ties(tolerance)
		level, onward := next.cheapestLoad(t)
		out.RestockLoad = p.goods(level)

		restock := stop.Detour + onward
		cost := prices{margin: stop.Direct - restock, roundTrip: stop.RoundTrip, twoTrips: stop.RoundTrip + restock}
		tolerance = tieTolerance * cost.twoTrips
		t.tolerance = tolerance
		next.decide(stop, cost, t, out)
		if err := next.expect(ctx, stop, cost, j == 0); err != nil {
			return nil, err
		}
		ahead.include(stop)
	}
	level, onward := next.cheapestLoad(ahead.ties(tolerance))
	solution.FirstLoad, solution.Cost = p.goods(level), p.Route.Start+onward
	if p.Layout == tables.Space {
		return solution, solution.WidenIfRagged(p.Grid.Levels)
	}
	return solution, nil
}

// goods converts a stage's level, which is space on a route of pickups only.
func (p Problem) goods(level int) int {
	if p.Layout == tables.Space {
		return p.Grid.Levels - level
	}
	return level
}
