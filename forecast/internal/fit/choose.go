package fit

import (
	"math"
	"slices"

	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// convincing is the gain in log-likelihood for which a less usual law is preferred.
const convincing = 2

// observed is one flow of one stop.
type observed struct {
	moments
	variance float64   // of the amounts above zero
	sample   []float64 // sorted, zeros included
	capacity float64
	whole    bool
	borrowed bool
}

// mixture is a family, but for a chance of nothing.
type mixture struct {
	laws.Family
	nothing float64
}

func (o observed) law() *restockv1.Law {
	if math.Sqrt(o.variance) <= o.mean*1e-9 {
		law := laws.Fixed(o.highest)
		law.ZeroProbability = chance(o.zeroShare())
		return law
	}
	best := o.measuredLaw
	if o.whole {
		best = o.countedLaw
	}
	m := best()
	if !o.borrowed && o.rejects(m) {
		return o.table()
	}
	law := m.Uncut(o.capacity, o.highest)
	law.ZeroProbability = chance(m.nothing)
	return law
}

func chance(p float64) float64 { return min(laws.Round(p), 0.99999) }

// measuredLaw is a gamma, unless the sample clearly has another shape. All candidates
// keep the mean and sd that were recorded.
func (o observed) measuredLaw() mixture {
	mean, sd := laws.Round(o.mean), laws.Round(math.Sqrt(o.variance))
	best := laws.Gamma(mean, sd)
	if !o.borrowed {
		first, _ := slices.BinarySearch(o.sample, math.SmallestNonzeroFloat64)
		likelihood := func(f laws.Family) float64 { return mixture{Family: f}.logLikelihood(o.sample[first:]) }
		rivals := []laws.Family{laws.Lognormal(mean, sd)}
		if sd < mean/3 { // else cutting it at zero would move its mean
			rivals = append(rivals, laws.Normal(mean, sd))
		}
		bar := likelihood(best) + convincing
		for _, rival := range rivals {
			if l := likelihood(rival); l > bar {
				best, bar = rival, l
			}
		}
	}
	return mixture{best, o.zeroShare()}
}

// countedLaw is the whole-unit law of the recorded mean and variance. Such a law has
// zeros of its own, so a chance of nothing is added only if they are clearly too few.
func (o observed) countedLaw() mixture {
	n, share := float64(o.count()), 1-o.zeroShare()
	squared := o.mean*o.mean + o.variance
	if !o.borrowed {
		squared -= o.variance / float64(o.positives)
	}
	// without returns the law of the visits that are left when some are set aside as empty.
	without := func(nothing float64) mixture {
		kept := share / (1 - nothing)
		mean, visits := kept*o.mean, n*(1-nothing)
		variance := kept*squared - mean*mean
		if o.borrowed {
			return mixture{laws.Counted(mean, variance, 0.5, o.highest+1), nothing}
		}
		// The logarithm of a Poisson sample's dispersion has a variance of 2 / (n − 1).
		return mixture{laws.Counted(mean, variance*visits/(visits-1), 1.65*math.Sqrt(2/(visits-1)), o.highest), nothing}
	}
	plain := without(0)
	if o.zeros == 0 {
		return plain
	}
	inflated := without(o.zeroShare())
	for range 40 {
		own := inflated.CDF(0)
		inflated = without(max(0, (o.zeroShare()-own)/(1-own)))
	}
	extra := float64(max(1+inflated.Parameters-plain.Parameters, 0))
	if inflated.logLikelihood(o.sample) > plain.logLikelihood(o.sample)+convincing*extra {
		return inflated
	}
	return plain
}

func (m mixture) logLikelihood(sorted []float64) float64 {
	var sum, term float64
	for i, x := range sorted {
		switch {
		case i > 0 && x == sorted[i-1]:
		case x == 0:
			term = math.Log(m.cdf(0))
		default:
			term = math.Log1p(-m.nothing) + m.LogProb(x)
		}
		sum += term
	}
	return sum
}

func (m mixture) cdf(x float64) float64 { return m.nothing + (1-m.nothing)*m.CDF(x) }

// rejects is a Kolmogorov–Smirnov test. It catches demand that comes in lumps, or in two
// sizes, for which no smooth law will do. The bound is that of 5 % for a law given in
// advance, so a fitted law that is right fails far less often.
func (o observed) rejects(m mixture) bool {
	n := float64(len(o.sample))
	bound := 1.36 / math.Sqrt(n)
	for i := 0; i < len(o.sample); {
		x, next := o.sample[i], i
		for next < len(o.sample) && o.sample[next] == x {
			next++
		}
		upTo := m.cdf(x)
		below := upTo
		if x == 0 {
			below = 0
		} else if o.whole {
			below = m.cdf(x - 1)
		}
		if math.Abs(below-float64(i)/n) > bound || math.Abs(upTo-float64(next)/n) > bound {
			return true
		}
		i = next
	}
	return false
}
