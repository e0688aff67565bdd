// Package demand holds the laws of what customers ask for. It places them on the
// solver's grid and draws from them.
//
// A [Law] is one quantity and a [Demand] is a customer's two. Constructors trust
// their parameters: checking what users wrote is package model's job.
package demand

import (
	"errors"
	"iter"
	"math/rand/v2"
)

// minInside is the least probability that may remain after a law is cut at its max.
const minInside = 1e-12

// ErrAllCut says that a law cannot be conditioned on [0, max].
var ErrAllCut = errors.New("nearly all of its probability lies above its max")

// Law is the finished, immutable law of one quantity.
type Law struct {
	// Low and High bound the amounts; beyond them is only a negligible tail.
	Low, High float64
	// Spread is the scale of the law's detail, which a grid must resolve: about
	// its standard deviation, leaving aside the chance of nothing.
	Spread float64
	// Rough says that much probability sits at or very near single amounts: the law
	// is a list, a count of few units, or a curve with a sharp pole.
	Rough bool
	// Lump is the largest chance of any one amount other than nothing.
	Lump float64
	// Cut is the probability that lay above the law's max.
	Cut float64

	zero   float64
	family family
}

// family is a way to give a law: by a list, by a recurrence or by a curve.
type family interface {
	// place appends cells in rising order.
	place(cells []cell, grid Grid) []cell
	sampler() sampler
}

// sampler draws amounts. quantile serves the copula; draw is faster.
type sampler struct {
	quantile func(p float64) float64
	draw     func(*rand.Rand) float64
}

// None is the law of a quantity that is always zero.
var None = Listed([]float64{0}, nil)

// OrNothing returns the law that gives zero with the given chance, and is l otherwise.
func (l *Law) OrNothing(chance float64) *Law {
	switch chance {
	case 0:
		return l
	case 1:
		return None
	}
	mixed := *l
	mixed.Low, mixed.zero = 0, chance
	return &mixed
}

// Continuous reports whether the law has a density, the chance of nothing aside.
func (l *Law) Continuous() bool {
	_, ok := l.family.(*curve)
	return ok
}

// Units yields amounts that a grid must hold if it is to hold all of the law's atoms.
func (l *Law) Units() iter.Seq[float64] {
	return func(yield func(float64) bool) {
		switch f := l.family.(type) {
		case *count:
			yield(1)
		case list:
			for _, atom := range f {
				if !yield(atom.amount) {
					return
				}
			}
		}
	}
}

// Atoms counts the amounts that placing the law has to visit, whatever the grid.
func (l *Law) Atoms() int {
	switch f := l.family.(type) {
	case *count:
		return f.last - f.first + 1
	case list:
		return len(f)
	}
	return 0
}

func (l *Law) place(cells []cell, grid Grid) []cell {
	if l.zero == 0 {
		return l.family.place(cells, grid)
	}
	first := len(cells)
	cells = l.family.place(append(cells, cell{}), grid)
	for i := first; i < len(cells); i++ {
		cells[i].mass *= 1 - l.zero
	}
	cells[first].mass += l.zero
	return cells
}

func (l *Law) sampler() sampler {
	inner := l.family.sampler()
	if l.zero == 0 {
		return inner
	}
	return sampler{
		quantile: func(p float64) float64 {
			if p <= l.zero {
				return 0
			}
			return inner.quantile((p - l.zero) / (1 - l.zero))
		},
		draw: func(random *rand.Rand) float64 {
			if random.Float64() < l.zero {
				return 0
			}
			return inner.draw(random)
		},
	}
}
