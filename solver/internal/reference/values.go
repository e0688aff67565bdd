package reference

import "math"

// values is f_j on the grid points of S = {−Q ≤ z, r ≤ Q, z + r ≤ Q}, with the
// choice made at each.
type values struct {
	q         int
	roundTrip float64
	cost      []float64
	// restocks is choice (ii): restock if served, two trips if short.
	restocks []bool
	// barelyShort is the limit of (2) as the shortfall goes to zero.
	barelyShort float64
}

func newValues(q int, roundTrip float64) *values {
	size := (2*q + 1) * (2*q + 1)
	return &values{q: q, roundTrip: roundTrip, cost: make([]float64, size), restocks: make([]bool, size)}
}

func (f *values) index(z, r int) int { return (z+f.q)*(2*f.q+1) + r + f.q }

// set records the choice in one state and its cost, H, H̃ or A. To a short state it
// adds the first round trip, as (2) does.
func (f *values) set(z, r int, cost float64, restocks bool) {
	if z < 0 || r < 0 {
		cost += f.roundTrip
	}
	f.cost[f.index(z, r)], f.restocks[f.index(z, r)] = cost, restocks
}

// states yields every grid point of S.
func (f *values) states(yield func(z, r int) bool) {
	for z := -f.q; z <= f.q; z++ {
		for r := -f.q; r <= f.q-max(z, 0); r++ {
			if !yield(z, r) {
				return
			}
		}
	}
}

func (f *values) smoothAt(z, r int) bool { return z != 0 && r != 0 && z > -f.q && r > -f.q }

// offGrid is f a hair away from a grid point, and beyond S, where the paper does
// not go: a shortfall of more than Q first takes a round trip with a full vehicle.
func (f *values) offGrid(z, r float64) float64 {
	if q := float64(f.q); min(z, r) < -q {
		return f.roundTrip + f.offGrid(min(z+q, 0), min(r+q, 0))
	}
	k, l := int(math.Round(z)), int(math.Round(r))
	if min(z, r) < 0 && min(k, l) >= 0 {
		return f.barelyShort
	}
	return f.cost[f.index(k, l)]
}
