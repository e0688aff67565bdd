package exact

import (
	"math"

	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/products"
)

// What a cell costs beyond the multiply-adds of its law, in the time of one of those.
const (
	passOverhead  = kernel.Narrow + 8
	stateOverhead = 40
	boundOverhead = 200
)

// Size estimates a solve without placing a law or allocating a grid.
func Size(p products.Problem) products.Size {
	size := products.Size{States: 1}
	for h, c := range p.Route.Compartments {
		size.States *= math.Pow(float64(p.Grids[h].Levels+1), float64(c.Axes()))
	}
	largest := size.States
	for i := range p.Route.Stops {
		stop := &p.Route.Stops[i]
		// Each compartment's axis grows from its shortfalls, through its reach, to its states.
		shortfalls, bounds, trips, taps := 1.0, 1.0, 1.0, 0.0
		done, peak := 1.0, 0.0
		for h, c := range p.Route.Compartments {
			grid := p.Grids[h]
			n, owed, left := float64(grid.Levels), 0.0, float64(grid.Reach(stop.Pickups[h].High))
			reached := 1.0
			if c.Collects {
				reached, taps = n+1+left, taps+min(left, n)+passOverhead
			}
			for _, law := range stop.Deliveries[c.First:c.End] {
				high := float64(grid.Reach(law.High))
				owed, reached, taps = owed+high, reached*(n+1+high), taps+min(high, n)+passOverhead
			}
			own := 1 + (owed+1)*(left+1)
			shortfalls, peak = shortfalls*own, max(peak*own, done*reached)
			done *= math.Pow(n+1, float64(c.Axes()))
			bounds *= min(left, n) + 1
			if c.First < c.End {
				bounds *= min(max(owed, left), n) + 1
			}
			trips = max(trips, math.Ceil(max(owed, left)/n))
		}
		largest = max(largest, peak, shortfalls)
		size.Work += size.States*(taps+stateOverhead) + peak*taps/float64(len(p.Grids)) + shortfalls*trips*stateOverhead + bounds*boundOverhead
	}
	// Four buffers trade places, so each may grow to the largest; the minima take two grids more.
	size.Bytes = 8 * (4*largest + 2*size.States)
	return size
}
