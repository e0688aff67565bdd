package lookahead

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver/internal/products"
)

// rule says when to go straight on after one stop.
type rule struct {
	// possible is false where even a full vehicle does better to restock.
	possible bool
	// risks has a curve for each axis. Going on pays while their sum is at most 1.
	risks [][]float64
	// bound is the most risk that the simple policy takes on any one axis.
	bound float64
}

func (r rule) within(axis, level int) bool { return r.risks[axis][level] <= r.bound }

// Candidates for a rule's scale, as shares of a full vehicle's gain, and for its bound.
var (
	scales = []float64{1, 0.7, 0.5, 0.35, 0.25, 0.17, 0.12, 0.08, 0.05, 0.03, 0.01}
	bounds = []float64{1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4}
)

// fitRule approximates the states from which arriving is affordable.
//
// Lower one axis of a full vehicle, and the gain of going on falls. Its first losses
// only bring the next restock forward, and those do not add up over the axes, since
// one restock serves all. The last are the risk of running short before it, and do.
// So an axis's risk begins where the gain has fallen to some scale, and is 1 where the
// gain is gone. The scale is the one that decides the sampled states best.
func (s *solver) fitRule(affordable float64, states []int) rule {
	full := fullState(s.axes)
	affordable += products.TieTolerance * math.Abs(affordable)
	most := affordable - s.ahead.cost(full)
	if most < 0 || len(full) == 0 {
		return rule{possible: most >= 0}
	}
	r := rule{possible: true, risks: make([][]float64, len(s.axes))}
	for k, a := range s.axes {
		others := s.ahead.without(full, k, k)
		r.risks[k] = make([]float64, a.n+1)
		for level := range r.risks[k] {
			gain := affordable - s.ahead.constant - floats.Dot(others, s.ahead.row(k, level))
			r.risks[k][level] = gain / max(most, math.SmallestNonzeroFloat32)
		}
	}

	// Until the scale is known, risks hold the gains as shares of the most.
	var gains, shares []float64
	for state := range slices.Chunk(states, len(full)) {
		gains = append(gains, affordable-s.ahead.cost(state))
		for k, level := range state {
			shares = append(shares, r.risks[k][level])
		}
	}
	scale := leastRegret(scales, gains, func(scale float64, i int) bool {
		sum := 0.0
		for _, share := range shares[i*len(full):][:len(full)] {
			sum += risk(share, scale)
		}
		return sum <= 1
	})
	r.bound = leastRegret(bounds, gains, func(bound float64, i int) bool {
		return risk(floats.Min(shares[i*len(full):][:len(full)]), scale) <= bound
	})
	for _, curve := range r.risks {
		for level, share := range curve {
			curve[level] = risk(share, scale)
		}
	}
	return r
}

func risk(share, scale float64) float64 {
	if share >= scale {
		return 0
	}
	return 1 - share/scale
}

// leastRegret returns the first candidate that gains the most by going on.
func leastRegret(candidates, gains []float64, goesOn func(candidate float64, i int) bool) (best float64) {
	most := math.Inf(-1)
	for _, candidate := range candidates {
		sum := 0.0
		for i, gain := range gains {
			if goesOn(candidate, i) {
				sum += gain
			}
		}
		if sum > most {
			best, most = candidate, sum
		}
	}
	return best
}
