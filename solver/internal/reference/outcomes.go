package reference

import "github.com/restockd/restock/solver/internal/demand"

// outcome is φ(x, y)·ρ² at one grid point.
type outcome struct {
	x, y   int
	weight float64
	parts  []part
}

// part is the share of an outcome that lay a hair below, on or above its levels.
// The paper's quadrature has only the one on them.
type part struct{ dx, dy, weight float64 }

// The pickup's hair is the thicker, so that it decides where the two pull apart.
const deliveryHair, pickupHair = 0.01, 0.1

// listOutcomes writes a demand's joint law out in full.
func listOutcomes(placer *demand.Placer, d demand.Demand) []outcome {
	var outcomes []outcome
	places := make(map[[2]int]int)
	for delivery, pickup := range placer.Terms(d) {
		pickups := sides(pickup, pickupHair)
		for _, x := range sides(delivery, deliveryHair) {
			for _, y := range pickups {
				point := [2]int{x.level, y.level}
				if _, listed := places[point]; !listed {
					places[point], outcomes = len(outcomes), append(outcomes, outcome{x: x.level, y: y.level})
				}
				outcomes[places[point]].add(part{x.hair, y.hair, x.weight * y.weight})
			}
		}
	}
	return outcomes
}

func (o *outcome) add(p part) {
	o.weight += p.weight
	for i := range o.parts {
		if known := &o.parts[i]; known.dx == p.dx && known.dy == p.dy {
			known.weight += p.weight
			return
		}
	}
	o.parts = append(o.parts, p)
}

type side struct {
	level        int
	hair, weight float64
}

func sides(w *demand.Weights, hair float64) (all []side) {
	for level := w.Low; level <= w.High; level++ {
		for i, weights := range [][]float64{w.Below, w.Atoms(), w.Above} {
			if weights != nil && weights[w.Index(level)] != 0 {
				all = append(all, side{level, float64(i-1) * hair, weights[w.Index(level)]})
			}
		}
	}
	return all
}
