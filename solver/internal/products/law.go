package products

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver/internal/kernel"
)

const (
	// margin is how many zeros lie beyond each end of a law, so that a tile may overshoot.
	margin = kernel.Cols
	// A tail of less probability joins the level before it. Whole units stay exact to
	// ten digits, and for other laws the grid's own error is far larger.
	exactTail, diffuseTail = 1e-12, 1e-6
	// maxStorage is how many masses are allocated together, unless one law has more.
	maxStorage = 1 << 13
)

// Law is a law on a grid, in levels. The change in free space can be negative.
type Law struct {
	// Low and High are the first and last levels with any mass.
	Low, High int
	// Diffuse says that probability lay between levels. A visit that ends exactly on
	// level 0 then stands for as many that fell just short as were just served.
	Diffuse bool
	// Mass is indexed through Index.
	Mass []float64
}

// Index is the place of a level in Mass. It is valid within a tile of Low and High.
func (l Law) Index(level int) int { return level - l.Low + margin }

// Masses returns the probability of each level from Low to High.
func (l Law) Masses() []float64 { return l.Mass[margin : len(l.Mass)-margin] }

// None reports whether the amount is always zero.
func (l Law) None() bool { return l.Low == 0 && l.High == 0 }

// Moments returns the mean and the variance.
func (l Law) Moments() (mean, variance float64) {
	for i, mass := range l.Masses() {
		level := float64(l.Low + i)
		mean, variance = mean+mass*level, variance+mass*level*level
	}
	return mean, max(variance-mean*mean, 0)
}

// Minus returns the law of the difference of two independent amounts.
func (l Law) Minus(other Law) Law {
	masses := make([]float64, l.High-l.Low+other.High-other.Low+1)
	for i, mass := range other.Masses() {
		floats.AddScaled(masses[other.High-other.Low-i:][:l.High-l.Low+1], mass, l.Masses())
	}
	return newLaw(new([]float64), l.Low-other.High, masses, l.Diffuse || other.Diffuse)
}

// newLaw keeps its masses in the storage's spare room, or starts a larger one.
func newLaw(storage *[]float64, low int, masses []float64, diffuse bool) Law {
	tail := exactTail
	if diffuse {
		tail = diffuseTail
	}
	var below, above float64
	for len(masses) > 1 && below+masses[0] < tail {
		below, masses, low = below+masses[0], masses[1:], low+1
	}
	for last := len(masses) - 1; last > 0 && above+masses[last] < tail; last-- {
		above, masses = above+masses[last], masses[:last]
	}
	used, size := len(*storage), len(masses)+2*margin
	if used+size > cap(*storage) {
		used, *storage = 0, make([]float64, 0, max(size, min(2*cap(*storage), maxStorage)))
	}
	*storage = (*storage)[:used+size]
	l := Law{Low: low, High: low + len(masses) - 1, Diffuse: diffuse, Mass: slices.Clip((*storage)[used:])}
	clear(l.Mass)
	copy(l.Masses(), masses)
	l.Mass[l.Index(l.Low)] += below
	l.Mass[l.Index(l.High)] += above
	return l
}
