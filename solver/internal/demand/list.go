package demand

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// list is a law given amount by amount, in rising order.
type list []atom

type atom struct{ amount, mass float64 }

// Listed returns the law of the given amounts, which are never cut. Weights are
// relative, and none makes them equal.
func Listed(amounts, weights []float64) *Law {
	atoms, total := make(list, 0, len(amounts)), 0.0
	for i, amount := range amounts {
		weight := 1.0
		if len(weights) > 0 {
			weight = weights[i]
		}
		if weight > 0 {
			atoms, total = append(atoms, atom{amount, weight}), total+weight
		}
	}
	slices.SortStableFunc(atoms, func(a, b atom) int { return cmp.Compare(a.amount, b.amount) })

	var mean, variance float64
	for i := range atoms {
		atoms[i].mass /= total
		mean += atoms[i].mass * atoms[i].amount
	}
	low, high := atoms[0].amount, atoms[len(atoms)-1].amount
	if low < high {
		for _, a := range atoms {
			variance += a.mass * (a.amount - mean) * (a.amount - mean)
		}
	}
	return &Law{Low: low, High: high, Spread: math.Sqrt(variance), Rough: high > 0, Lump: atoms.lump(), family: atoms}
}

func (l list) lump() (largest float64) {
	var alike atom
	for _, a := range l {
		if a.amount == alike.amount {
			a.mass += alike.mass
		}
		if alike = a; a.amount > 0 {
			largest = max(largest, a.mass)
		}
	}
	return largest
}

func (l list) place(cells []cell, grid Grid) []cell {
	for _, a := range l {
		cells = appendMerged(cells, grid.cell(a.amount, a.mass))
	}
	return cells
}

func (l list) sampler() sampler {
	cumulative, sum := make([]float64, len(l)), 0.0
	for i, a := range l {
		sum += a.mass
		cumulative[i] = sum
	}
	return tableSampler(cumulative, func(i int) float64 { return l[i].amount })
}

func tableSampler(cumulative []float64, amount func(int) float64) sampler {
	quantile := func(p float64) float64 {
		return amount(min(sort.SearchFloat64s(cumulative, p), len(cumulative)-1))
	}
	return sampler{quantile, func(random *rand.Rand) float64 { return quantile(random.Float64()) }}
}
