package products

import "github.com/restockd/restock/solver/internal/demand"

// Visit is one customer's laws on the grids.
type Visit struct {
	// Deliveries are by product, and Pickups by compartment.
	Deliveries, Pickups []Law
}

// Placer puts a route's laws on its grids. It keeps its memory from one route to the next.
type Placer struct {
	placer demand.Placer
	placed map[*demand.Law]Law
	visits []Visit
	laws   []Law
	masses []float64
}

// Visits places every customer's laws. The result is valid until the next call.
func (p *Placer) Visits(problem Problem) []Visit {
	stops, products := problem.Route.Stops, len(problem.Route.Products)
	each := products + len(problem.Grids)
	p.visits, p.laws, p.masses = Sized(p.visits, len(stops)), Sized(p.laws, len(stops)*each), p.masses[:0]
	for i := range stops {
		laws := p.laws[i*each:][:each:each]
		p.visits[i] = Visit{Deliveries: laws[:products:products], Pickups: laws[products:]}
	}
	if p.placed == nil {
		p.placed = make(map[*demand.Law]Law)
	}
	for h, c := range problem.Route.Compartments {
		p.placer.Reset(problem.Grids[h])
		clear(p.placed)
		for i, visit := range p.visits {
			visit.Pickups[h] = p.place(stops[i].Pickups[h])
			for k := c.First; k < c.End; k++ {
				visit.Deliveries[k] = p.place(stops[i].Deliveries[k])
			}
		}
	}
	return p.visits
}

// Cells counts the masses of the latest visits. A law that several share counts for each.
func (p *Placer) Cells() (cells int) {
	for i := range p.laws {
		cells += len(p.laws[i].Mass)
	}
	return cells
}

func (p *Placer) place(law *demand.Law) Law {
	onGrid, ok := p.placed[law]
	if !ok {
		w := p.placer.Weights(law)
		onGrid = newLaw(&p.masses, w.Low, w.Mass[w.Index(w.Low):w.Index(w.High)+1], w.Diffuse())
		p.placed[law] = onGrid
	}
	return onGrid
}
