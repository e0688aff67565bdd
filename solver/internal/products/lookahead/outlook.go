package lookahead

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/parallel"
	"github.com/restockd/restock/solver/internal/products"
)

// negligible is the share of a short stop's cost below which a term is dropped.
const negligible = 1e-5

// outlook is a cost as a function of the state: a constant, and for each term a weight
// times one factor for each axis. A term stands for getting as far as some later stop.
type outlook struct {
	constant float64
	weights  []float64
	// factors has, for each axis, a row for each level with a column for each term.
	factors, spare [][]float64
	stride         int
	terms          []float64
}

// prices are the costs from a stop to the end of the day, but for going straight on, which is one leg.
type prices struct {
	direct, restock, short float64
	depths                 []depth
}

// depth is what it adds to the cost of being short that one axis alone is so many levels below 0.
type depth struct {
	axis  int
	extra []float64
}

// expected is the mean extra cost of arriving with some level.
func (d depth) expected(law products.Law, level int) (extra float64) {
	for use := max(level, law.Low); use <= law.High; use++ {
		mass := law.Mass[law.Index(use)]
		switch {
		case use > level:
			extra += mass * d.extra[use-level]
		case law.Diffuse:
			extra += mass / 2 * d.extra[0]
		}
	}
	return extra
}

func newOutlook(axes []axis) outlook {
	return outlook{factors: make([][]float64, len(axes)), spare: make([][]float64, len(axes))}
}

func (o *outlook) row(axis, level int) []float64 {
	return o.factors[axis][level*o.stride:][:len(o.weights)]
}

func (o *outlook) cost(state []int) float64 {
	if len(state) == 0 {
		return o.constant + floats.Sum(o.weights)
	}
	last := len(state) - 1
	return o.constant + floats.Dot(o.without(state, last, last), o.row(last, state[last]))
}

// without returns each term's value, leaving out the factors of two axes, which may be
// the same. The result is valid until the next call.
func (o *outlook) without(state []int, a, b int) []float64 {
	o.terms = append(o.terms[:0], o.weights...)
	terms := o.terms
	for axis, level := range state {
		if axis == a || axis == b {
			continue
		}
		for i, factor := range o.row(axis, level)[:len(terms)] {
			terms[i] *= factor
		}
	}
	return terms
}

// largest estimates the most that each term can be, from a few levels of each axis.
func (o *outlook) largest(axes []axis) []float64 {
	terms, most := slices.Clone(o.weights), make([]float64, len(o.weights))
	for k, a := range axes {
		clear(most)
		for level := a.n; level >= 0; level -= 1 + a.n/8 {
			for i, factor := range o.row(k, level) {
				most[i] = max(most[i], math.Abs(factor))
			}
		}
		floats.Mul(terms, most)
	}
	return terms
}

// stepBack turns the cost of arriving at the stop after j into that of arriving at j.
//
// After the visit the cost is that of being short; if every axis is served, that of
// restocking instead; and if each is also within its bounds, that of going on instead.
// Each "instead" is a new term, and the old ones count only within the bounds.
func (o *outlook) stepBack(ctx context.Context, s *solver, j int, p prices, r rule) error {
	var kept []int
	var weights []float64
	if r.possible {
		for i, most := range o.largest(s.axes) {
			if math.Abs(most) > negligible*p.short {
				kept, weights = append(kept, i), append(weights, o.weights[i])
			}
		}
		weights = append(weights, p.direct+o.constant-p.restock)
	}
	served := len(weights)
	weights = append(append(weights, p.restock-p.short), slices.Repeat([]float64{1}, len(p.depths))...)
	stride, work := products.RoundUp(len(weights), kernel.Cols), 0
	for _, a := range s.axes {
		work += a.n * stride * (a.uses[j].High - a.uses[j].Low + kernel.Rows)
	}

	err := parallel.Each(ctx, parallel.Workers(s.Workers, float64(work)), len(s.axes), func(_, k int) {
		law, n := s.axes[k].uses[j], s.axes[k].n
		// Rows above n, which freed space can reach, repeat the last.
		rows := products.RoundUp(n+1, kernel.Rows) - min(law.Low, 0)
		after := products.Sized(o.spare[k], rows*stride)
		clear(after)
		for level := range rows {
			row, from := after[level*stride:][:len(weights)], min(level, n)
			for i := served; i < len(row); i++ {
				row[i] = 1
			}
			if r.possible && r.within(k, from) {
				old := o.row(k, from)
				for i, term := range kept {
					row[i] = old[term]
				}
				row[len(kept)] = 1
			}
		}
		if law.Diffuse && law.High > 0 {
			floats.Scale(0.5, after[:stride])
		}
		if law.None() {
			o.factors[k], o.spare[k] = after, o.factors[k]
			return
		}
		o.factors[k], o.spare[k] = products.Sized(o.factors[k], rows*stride), after
		convolve(o.factors[k], after, stride, n, law)
		for i, d := range p.depths {
			for level := 0; d.axis == k && level <= n; level++ {
				o.factors[k][level*stride+served+1+i] = d.expected(law, level)
			}
		}
	})
	o.constant, o.weights, o.stride = p.short, weights, stride
	return err
}

// convolve takes the expectation over a visit, down every column. Below level 0 all is zero.
func convolve(arriving, after []float64, stride, n int, law products.Law) {
	for level := 0; level <= n; level += kernel.Rows {
		from, to := max(level-law.High, 0), level+kernel.Rows-1-law.Low
		for column := 0; column < stride; column += kernel.Cols {
			var tile kernel.Tile
			kernel.MulAdd(&tile,
				kernel.Left{Data: law.Mass, Start: law.Index(level - from), Down: 1, Next: -1},
				kernel.Right{Data: after, Start: from*stride + column, Next: stride}, to-from+1)
			for i := range kernel.Rows {
				*(*[kernel.Cols]float64)(arriving[(level+i)*stride+column:]) = [kernel.Cols]float64(tile[i*kernel.Cols:])
			}
		}
	}
}

// fullState has every axis at its top, which a shared compartment could not hold.
func fullState(axes []axis) []int {
	state := make([]int, len(axes))
	for k, a := range axes {
		state[k] = a.n
	}
	return state
}
