// Package reference is the two algorithms of Dimitrakos and Kyriakidis (EJOR 2015,
// section 2), written to be read beside the paper. They are slow, and share
// nothing with the fast solver but the placed laws, so each checks the other.
//
// Names and numbers are the paper's, with quantities in steps of the grid. Where
// the paper writes c_{j,j+1}, c_{j0} + c_{j+1,0} and 2c_{j0}, a stop's Direct,
// Detour and RoundTrip stand, so that legs may be asymmetric and sites may differ.
package reference

import (
	"math"

	"github.com/restockd/restock/solver/internal/model"
)

// equations are those of one customer j.
type equations struct {
	*model.Stop
	q    int
	next *integral // over customer j+1
	// a is A_j, and restockLoad the θ that attains it.
	a           float64
	restockLoad int
}

func newEquations(stop *model.Stop, q int, next *integral) *equations {
	e := &equations{Stop: stop, q: q, next: next}
	// (5): restock to the best θ on the way to the next customer.
	onward, theta := next.bestLoad(q, 0)
	e.a, e.restockLoad = stop.Detour+onward, theta
	return e
}

// h is (3): go straight on.
func (e *equations) h(z, r int) float64 { return e.Direct + e.next.at(z, r) }

// hTilde is (4): after one trip, go on with the best θ that fits.
func (e *equations) hTilde(z, r int) (cost float64, theta int) {
	onward, theta := e.next.bestLoad(e.q+min(z, r, 0), -min(r, 0))
	return e.Direct + onward, theta
}

// goOn is the first term in the braces of (1) or (2), choice (i).
func (e *equations) goOn(z, r int) float64 {
	if z >= 0 && r >= 0 {
		return e.h(z, r)
	}
	cost, _ := e.hTilde(z, r)
	return cost
}

// dearer is the paper's test "H > A", with room for rounding error.
func (e *equations) dearer(goOn float64) bool { return goOn > e.a+1e-11*(e.a+e.RoundTrip) }

// integral is the double integral in (3), (4) and (5): the mean of f_{j+1} over a
// visit that begins with some goods and space. Each is summed once, when first needed.
type integral struct {
	f        *values
	outcomes []outcome
	sums     []float64
	stopped  func() bool
	// noGoods forbids any load, because no delivery remains. The paper has no such route.
	noGoods bool
}

func newIntegral(f *values, outcomes []outcome, stopped func() bool) *integral {
	sums := make([]float64, (f.q+1)*(f.q+1))
	for i := range sums {
		sums[i] = math.NaN()
	}
	return &integral{f: f, outcomes: outcomes, sums: sums, stopped: stopped}
}

func (in *integral) at(goods, space int) float64 {
	sum := &in.sums[goods*(in.f.q+1)+space]
	if math.IsNaN(*sum) && !in.stopped() {
		*sum = in.sum(goods, space)
	}
	return *sum
}

func (in *integral) sum(goods, space int) (sum float64) {
	for i := range in.outcomes {
		o := &in.outcomes[i]
		z, r := goods-o.x, space+min(goods, o.x)-o.y
		if in.f.smoothAt(z, r) {
			sum += o.weight * in.f.cost[in.f.index(z, r)]
			continue
		}
		// f jumps here, so it matters on which side of its level each amount lay.
		for _, part := range o.parts {
			a, x, y := float64(goods), float64(o.x)+part.dx, float64(o.y)+part.dy
			sum += part.weight * in.f.offGrid(a-x, float64(space)+min(a, x)-y)
		}
	}
	return sum
}

// bestLoad minimises over θ from 0 to most, with some collected material on board.
// Of loads that tie it takes the smallest.
func (in *integral) bestLoad(most, collected int) (least float64, load int) {
	if least = math.Inf(1); in.noGoods {
		most = 0
	}
	for theta := 0; theta <= most; theta++ {
		least = min(least, in.at(theta, in.f.q-collected-theta))
	}
	for load < most && in.at(load, in.f.q-collected-load) > least*(1+1e-11) {
		load++
	}
	return least, load
}
