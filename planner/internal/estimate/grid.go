package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver"
)

const (
	// Whole units are kept while the levels times a law's width stay below this.
	exactWork = 6000
	// A coarser grid has from leastLevels to mostLevels.
	leastLevels, mostLevels = 48, 1024
	// A tail of less than this chance is folded into the level beside it.
	negligible = 2e-6
)

// grid holds the laws of a route's one flow, in levels.
type grid struct {
	levels int
	exact  bool
	laws   []law
}

type law struct {
	// The chance of low+i levels is chances[i].
	low            int
	chances        []float64
	mean, variance float64
}

func (l *law) high() int { return l.low + len(l.chances) - 1 }

func newGrid(flow solver.Flow, measured Flow, vehicles int) *grid {
	n := len(measured.Means)
	spread := math.Sqrt(floats.Sum(measured.Variances) / float64(n))
	g := &grid{}
	if g.exact = measured.whole && flow.Capacity == math.Round(flow.Capacity) && flow.Capacity*(1+8*spread) <= exactWork; g.exact {
		g.levels = int(flow.Capacity)
	} else {
		// A round that restocks often needs every level at every stop, so it gets fewer.
		perSpread := 3.0
		if floats.Sum(measured.Means) > 1.5*flow.Capacity*float64(vehicles) {
			perSpread = 1.25
		}
		g.levels = int(min(max(perSpread*flow.Capacity/spread, leastLevels), mostLevels))
	}
	for c := range n {
		low, chances, _ := flow.Chances(c, flow.Capacity/float64(g.levels))
		g.laws = append(g.laws, newLaw(low, chances))
	}
	return g
}

func newLaw(low int, chances []float64) law {
	for ; len(chances) > 1 && chances[0] < negligible; low, chances = low+1, chances[1:] {
		chances[1] += chances[0]
	}
	for last := len(chances) - 1; last > 0 && chances[last] < negligible; last, chances = last-1, chances[:last] {
		chances[last-1] += chances[last]
	}
	l := law{low: low, chances: make([]float64, len(chances))}
	floats.ScaleTo(l.chances, 1/floats.Sum(chances), chances)
	for i, chance := range l.chances {
		l.mean += chance * float64(low+i)
	}
	for i, chance := range l.chances {
		l.variance += chance * (float64(low+i) - l.mean) * (float64(low+i) - l.mean)
	}
	return l
}
