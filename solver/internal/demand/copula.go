package demand

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// maxCorrelation bounds the number of terms, which grows as 1/√(1−|ρ|).
const maxCorrelation = 0.9999

// factor writes two normal scores with correlation ρ as shared·U + own·ε, with the
// sign of ρ on one of them. Given U they are independent, so the copula is an
// integral over U of independent laws. Its integrand is smooth and falls off like a
// Gaussian, and for those the trapezoid rule converges faster than any power.
type factor struct {
	shared, own float64
	spacing     float64
	points      int     // on each side of U = 0
	negligible  float64 // a cell's mass
	tilts       bool    // within a cell, too, an amount depends on U
}

func newFactor(d Demand, grid Grid) factor {
	rho := min(math.Abs(d.correlation), maxCorrelation)
	// Discrete laws are solved exactly, to about 1e-12. With a continuous one,
	// 1e-5 is already far below the error of the grid, and 1e-3 below that of a coarse one.
	spacing, end, negligible := 0.84, 7.5, 1e-17
	if grid.Coarse {
		spacing, end, negligible = 1.7, 3.3, 1e-6
	} else if d.Delivery.Continuous() || d.Pickup.Continuous() {
		spacing, end, negligible = 1.35, 4.5, 1e-10
	}
	spacing *= math.Sqrt((1 - rho) / (1 + rho))
	return factor{math.Sqrt(rho), math.Sqrt(1 - rho), spacing, int(math.Ceil(end / spacing)), negligible, grid.Coarse}
}

func (p *Placer) copulaTerms(d Demand, yield func(delivery, pickup *Weights) bool) {
	f := newFactor(d, p.grid)
	delivery, pickup := newMarginal(p.place(d.Delivery)), newMarginal(p.place(d.Pickup))
	sum := 0.0
	for i := -f.points; i <= f.points; i++ {
		sum += distuv.UnitNormal.Prob(float64(i) * f.spacing)
	}
	for i := -f.points; i <= f.points; i++ {
		u := float64(i) * f.spacing
		p.cells = delivery.given(p.cells[:0], f, u, distuv.UnitNormal.Prob(u)/sum)
		p.delivery.set(p.cells, p.grid)
		p.cells = pickup.given(p.cells[:0], f, math.Copysign(1, d.correlation)*u, 1)
		p.pickup.set(p.cells, p.grid)
		if !yield(&p.delivery, &p.pickup) {
			return
		}
	}
}

// tilt is how far U = u moves the mean within a cell between two normal scores. It
// multiplies the density by a factor whose logarithm rises by some amount across
// the cell, and the mean moves by a twelfth of that.
func (f factor) tilt(from, to, u float64) float64 {
	middle := (from + to) / 2
	rise := (to - from) * (middle - (middle-f.shared*u)/(f.own*f.own))
	if math.IsNaN(rise) { // a cell at the very end
		return 0
	}
	return rise / (12 + math.Abs(rise)*min(math.Abs(rise)/5, 2))
}

// marginal is a placed law with the normal score at which each cell ends.
type marginal struct {
	*placed
	scores []float64
}

func newMarginal(law *placed) marginal {
	scores, total := make([]float64, len(law.cells)), law.weights.Total
	// Each half is summed from its own end, so that neither tail is lost to rounding.
	i, below := 0, 0.0
	for ; i < len(scores) && below+law.cells[i].mass < total/2; i++ {
		below += law.cells[i].mass
		scores[i] = distuv.UnitNormal.Quantile(below / total)
	}
	for j, above := len(scores)-1, 0.0; j >= i && total > 0; j-- {
		scores[j] = -distuv.UnitNormal.Quantile(min(above/total, 1))
		above += law.cells[j].mass
	}
	return marginal{law, scores}
}

// given appends the law's cells given U = u, scaled by weight. A negligible cell
// joins the next, so that no probability is lost.
func (m marginal) given(cells []cell, f factor, u, weight float64) []cell {
	done, scale := 0.0, weight*m.weights.Total
	for i, c := range m.cells {
		upTo := distuv.UnitNormal.CDF((m.scores[i] - f.shared*u) / f.own)
		if (1-upTo)*weight <= f.negligible {
			c.mass = (1 - done) * scale
			return append(cells, c)
		}
		if (upTo-done)*weight > f.negligible {
			if f.tilts && i > 0 && c.lift > 0 && c.blur > 0.1 {
				c.lift = min(max(c.lift+f.tilt(m.scores[i-1], m.scores[i], u), snap), 1)
			}
			c.mass, done = (upTo-done)*scale, upTo
			cells = append(cells, c)
		}
	}
	return cells
}
