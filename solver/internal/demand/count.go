package demand

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"
)

const (
	// countTail is where a count's tail ends, relative to its peak: below rounding error.
	countTail = 1e-17
	maxCounts = 1_000_000
	// smoothSpread is the sd from which a count is as good as a curve.
	smoothSpread = 10
)

// ErrTooWide says that a law of whole units has too many of them to list.
var ErrTooWide = fmt.Errorf("it spans more than %d whole amounts; use a continuous law, such as gamma", maxCounts)

// count is a law of whole units with P(k) = P(k−1)·(a + b/k). That recurrence
// (Panjer's) holds for exactly the Poisson, binomial and negative binomial laws.
type count struct {
	a, b        float64
	first, last int
	firstMass   float64
}

// Poisson returns the Poisson law, conditioned on [0, limit].
func Poisson(mean, limit float64) (*Law, error) {
	if mean == 0 {
		return None, nil
	}
	atMost := func(k float64) float64 { return mathext.GammaIncRegComp(k+1, mean) }
	return newCount(0, mean, math.Sqrt(mean), limit, atMost)
}

// Binomial returns the binomial law, conditioned on [0, limit].
func Binomial(trials, probability, limit float64) (*Law, error) {
	switch {
	case trials == 0 || probability == 0:
		return None, nil
	case probability == 1 && trials > limit:
		return nil, ErrAllCut
	case probability == 1:
		return Listed([]float64{trials}, nil), nil
	}
	atMost := func(k float64) float64 {
		if k >= trials {
			return 1
		}
		return mathext.RegIncBeta(trials-k, k+1, 1-probability)
	}
	odds, sd := probability/(1-probability), math.Sqrt(trials*probability*(1-probability))
	return newCount(-odds, odds*(trials+1), sd, min(limit, trials), atMost)
}

// NegativeBinomial returns the negative binomial law, conditioned on [0, limit].
// The square of sd must be above the mean.
func NegativeBinomial(mean, sd, limit float64) (*Law, error) {
	excess := sd*sd - mean
	size, failure := mean*mean/excess, excess/(sd*sd)
	atMost := func(k float64) float64 { return mathext.RegIncBeta(size, k+1, mean/(sd*sd)) }
	return newCount(failure, (size-1)*failure, sd, limit, atMost)
}

// newCount walks from the law's peak to both its ends, keeping nothing on the way.
func newCount(a, b, sd, limit float64, atMost func(k float64) float64) (*Law, error) {
	top := math.Floor(limit * (1 + snap))
	peak := min(max(math.Floor(b/(1-a)), 0), top)
	if peak > math.MaxInt32-maxCounts {
		return nil, ErrTooWide
	}
	c := &count{a: a, b: b, first: int(peak), last: int(peak), firstMass: 1}
	total, lastMass := 1.0, 1.0
	for ; c.first > 0 && c.firstMass > countTail && c.last-c.first < maxCounts; c.first-- {
		c.firstMass /= c.ratio(c.first)
		total += c.firstMass
	}
	for ; float64(c.last) < top && lastMass > countTail && c.last-c.first < maxCounts; c.last++ {
		lastMass *= c.ratio(c.last + 1)
		total += lastMass
	}
	if c.last-c.first >= maxCounts {
		return nil, ErrTooWide
	}
	c.firstMass /= total

	law := &Law{Low: float64(c.first), High: float64(c.last), Lump: 1 / total, family: c}
	law.Spread = min(sd, (law.High-law.Low)/2)
	law.Rough = law.Spread < smoothSpread
	if law.High == top {
		inside := atMost(top)
		if !(inside >= minInside) {
			return nil, ErrAllCut
		}
		law.Cut = 1 - inside
	}
	return law, nil
}

func (c *count) ratio(k int) float64 { return c.a + c.b/float64(k) }

func (c *count) place(cells []cell, grid Grid) []cell {
	unitStep := grid.Capacity == float64(grid.Levels)
	for k, mass := c.first, c.firstMass; k <= c.last; k, mass = k+1, mass*c.ratio(k+1) {
		if unitStep {
			cells = append(cells, cell{level: k, mass: mass})
		} else {
			cells = appendMerged(cells, grid.cell(float64(k), mass))
		}
	}
	return cells
}

func (c *count) sampler() sampler {
	cumulative, sum := make([]float64, 0, c.last-c.first+1), 0.0
	for k, mass := c.first, c.firstMass; k <= c.last; k, mass = k+1, mass*c.ratio(k+1) {
		sum += mass
		cumulative = append(cumulative, sum)
	}
	return tableSampler(cumulative, func(i int) float64 { return float64(c.first + i) })
}
