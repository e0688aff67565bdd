package demand

import (
	"math"
	"math/rand/v2"
)

// curveTail is the probability at each end of a curve that joins the last cell
// there. It is far below the error of any grid, or of any coarse one.
const curveTail, coarseTail = 1e-8, 1e-5

type distribution interface {
	CDF(x float64) float64
	Prob(x float64) float64
	Quantile(p float64) float64
	Mean() float64
	StdDev() float64
}

// curve is a law with a density, conditioned on [0, limit].
type curve struct {
	distribution
	// partialMean is E[X; X ≤ x] before conditioning, up to a constant.
	partialMean func(x float64) float64
	drawUncut   func(*rand.Rand) float64

	limit, low, high float64
	negative, inside float64 // the probability below zero, and within [0, limit]
}

func newCurve(d distribution, limit float64, partialMean func(float64) float64, draw func(*rand.Rand) float64) (*Law, error) {
	c := &curve{distribution: d, partialMean: partialMean, drawUncut: draw, limit: limit, negative: d.CDF(0)}
	atLimit := d.CDF(limit)
	c.inside = atLimit - c.negative
	if !(c.inside >= minInside) {
		return nil, ErrAllCut
	}
	end := d.Mean() + 4*d.StdDev()
	for end < limit && c.share(end) < 1-curveTail {
		end *= 2
	}
	end = min(end, limit)
	c.low, _ = c.bracket(curveTail, end)
	_, c.high = c.bracket(1-curveTail, end)

	// A skewed law keeps most of its probability within a mean of zero, whatever its sd.
	mean := (partialMean(limit) - partialMean(0)) / c.inside
	spread := min(d.StdDev(), (c.high-c.low)/math.Sqrt(12))
	if mean > 0 {
		spread = min(spread, mean)
	}
	rough := mean > 0 && c.share(mean/3) > 0.5
	return &Law{Low: c.low, High: c.high, Spread: spread, Rough: rough, Cut: 1 - atLimit, family: c}, nil
}

// share is the conditioned law's probability of at most x.
func (c *curve) share(x float64) float64 { return (c.CDF(x) - c.negative) / c.inside }

// bracket encloses a quantile loosely, which is all that an end of a tail needs.
func (c *curve) bracket(p, end float64) (below, above float64) {
	above = end
	for range 8 {
		if middle := (below + above) / 2; c.share(middle) < p {
			below = middle
		} else {
			above = middle
		}
	}
	return below, above
}

// place gives each grid interval its exact probability and mean.
func (c *curve) place(cells []cell, grid Grid) []cell {
	if grid.Density {
		return c.sampleDensity(cells, grid)
	}
	first := grid.cell(c.low, 0).level
	last := max(grid.Reach(c.high)-1, first)
	share, mean := 0.0, c.partialMean(0)
	for level := first; level <= last; level++ {
		end := grid.Amount(level + 1)
		if level == last || grid.Coarse && share > 1-coarseTail {
			end, last = c.limit, level
		}
		nextShare, nextMean := c.share(end), c.partialMean(end)
		if mass := nextShare - share; mass > 0 {
			centre := (nextMean - mean) / c.inside / mass
			lift := min(max((centre-grid.Amount(level))/grid.Step(), snap), 1)
			// A sixth where the density is level, and the lift itself where it falls steeply.
			blur := lift * (1 - lift) * (1 - min(lift, 1-lift)*2/3)
			cells = append(cells, cell{level: level, mass: mass, lift: lift, blur: blur})
			share, mean = nextShare, nextMean
		}
	}
	return cells
}

// sampleDensity is the paper's quadrature: the density at each level, times the
// step, and not rescaled to sum to 1.
func (c *curve) sampleDensity(cells []cell, grid Grid) []cell {
	last := min(grid.Reach(c.high), grid.cell(c.limit, 0).level)
	for level := grid.cell(c.low, 0).level; level <= last; level++ {
		cells = append(cells, cell{level: level, mass: c.density(grid.Amount(level)) * grid.Step()})
	}
	return cells
}

func (c *curve) density(x float64) float64 {
	if p := c.Prob(x); !math.IsNaN(p) {
		return p / c.inside
	}
	return 0 // the lognormal's at zero
}

// InfiniteAtZero reports whether the law's density has a pole, so that it cannot be sampled.
func (l *Law) InfiniteAtZero() bool {
	c, ok := l.family.(*curve)
	return ok && math.IsInf(c.density(0), 1)
}

func (c *curve) sampler() sampler {
	quantile := func(p float64) float64 {
		return min(max(c.Quantile(min(c.negative+p*c.inside, 1)), 0), c.limit)
	}
	if c.inside < 0.25 {
		return sampler{quantile, func(random *rand.Rand) float64 { return quantile(random.Float64()) }}
	}
	return sampler{quantile, func(random *rand.Rand) float64 {
		for {
			if x := c.drawUncut(random); x >= 0 && x <= c.limit {
				return x
			}
		}
	}}
}
