package lookahead

import (
	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/products"
)

// What a factor costs beyond the multiply-adds of its law, and what reading one for a
// sampled state costs, in the time of one of those.
const (
	factorOverhead = 30
	sampleOverhead = 8
)

// Size estimates a solve without placing a law.
func Size(p products.Problem) (size products.Size) {
	stops := float64(len(p.Route.Stops))
	// An outlook has two terms for each stop until the first axis is sure to have run out.
	horizon, axes, levels, work := stops, 0.0, 0.0, 0.0
	for h, c := range p.Route.Compartments {
		grid := p.Grids[h]
		n, spans := float64(grid.Levels+1), 0.0
		add := func(lawAt func(j int) *demand.Law, drains bool) {
			var typical, span float64
			for j := range p.Route.Stops {
				law := lawAt(j)
				typical, span = typical+law.Low+law.Spread, span+(law.High-law.Low)/grid.Step()
			}
			if drains && typical > 0 {
				horizon = min(horizon, 4+1.5*stops*c.Capacity/typical)
			}
			spans += span
			if !drains {
				span = spans
			}
			axes, levels, work = axes+1, levels+n, work+n*(min(span, 2*n*stops)+stops*factorOverhead)
		}
		for k := c.First; k < c.End; k++ {
			add(func(j int) *demand.Law { return p.Route.Stops[j].Deliveries[k] }, true)
		}
		if c.Collects {
			add(func(j int) *demand.Law { return p.Route.Stops[j].Pickups[h] }, c.First == c.End)
		}
		size.Bytes += 16 * spans
	}
	terms := 2*horizon + kernel.Cols
	size.Work = terms * (work + stops*axes*sampleSize*statesPerDay*sampleOverhead)
	size.Bytes += 8*3*levels*terms + 4*sampleSize*stops*axes
	return size
}
