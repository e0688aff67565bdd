package fit

import (
	"math"

	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	// FewVisits is the number of amounts above zero under which a stop borrows its spread.
	FewVisits = 8
	// LargestCount is the mean above which whole amounts are weights that were rounded.
	LargestCount = 100
	// borrowedWeight is how many of a stop's own visits the borrowed spread counts for.
	borrowedWeight = 6
)

// Fitter fits the stops of one history, which lend each other what they lack.
type Fitter struct {
	spread laws.Spread
	flows  [2]pool
}

// pool is all stops together.
type pool struct {
	fractional bool
	// Weights scale with their mean, and counts with its root.
	relative, dispersion, freedom float64
	// stops has a stop's mean amount above zero for each stop that has one.
	stops moments
	// zeroShares adds up the share of empty visits over the recorded stops.
	zeroShares, recorded float64
}

// Stop is what was fitted for one stop.
type Stop struct {
	laws.Demand
	Visits int
	// Recorded counts the visits that have an amount for each flow.
	Recorded [2]int
	// FewVisits says that a spread was borrowed.
	FewVisits bool
	Typos     []float64
}

// New pools the tallies. A given spread is lent in place of the pool's.
func New(tallies []*Tally, spread laws.Spread) *Fitter {
	f := &Fitter{spread: spread}
	for _, tally := range tallies {
		for flow := range tally.flows {
			m, _ := tally.flows[flow].trusted(tally.Capacity)
			f.flows[flow].add(m)
		}
	}
	return f
}

func (p *pool) add(m moments) {
	if m.count() > 0 {
		p.zeroShares, p.recorded = p.zeroShares+m.zeroShare(), p.recorded+1
	}
	if m.positives > 0 {
		p.stops.add(m.mean)
	}
	p.fractional = p.fractional || m.fractional
	if m.positives > 1 {
		freedom := float64(min(m.positives-1, 50)) // no one stop speaks for all
		p.relative += freedom * m.variance() / m.mean / m.mean
		p.dispersion += freedom * m.variance() / m.mean
		p.freedom += freedom
	}
}

// Fit returns the demand of one stop, or false if it needs a spread and none can be
// lent. Calls may overlap.
func (f *Fitter) Fit(tally *Tally) (Stop, bool) {
	stop := Stop{Visits: tally.visits}
	for i, law := range []**restockv1.Law{&stop.Delivery, &stop.Pickup} {
		flow := laws.Flow(i)
		m, typo := tally.flows[flow].trusted(tally.Capacity)
		if stop.Recorded[flow] = m.count(); typo > 0 {
			stop.Recorded[flow]++
			stop.Typos = append(stop.Typos, typo)
		}
		if m.count() == 0 {
			*law = f.typical(flow, tally.Capacity)
		}
		if m.positives == 0 {
			continue
		}
		few := m.positives < FewVisits
		o := observed{
			moments: m, variance: m.variance(), capacity: tally.Capacity, sample: tally.sorted(flow, m.highest),
			// A few weights may all be whole by chance; the other stops then show it.
			whole: !m.fractional && m.mean <= LargestCount && (!few || !f.flows[flow].fractional),
		}
		if few {
			lent, ok := f.lend(flow, o.mean, o.whole)
			if !ok {
				return Stop{}, false
			}
			o.variance = (m.squares + borrowedWeight*lent) / float64(m.positives-1+borrowedWeight)
			o.borrowed, stop.FewVisits = true, true
		}
		*law = o.law()
	}
	if stop.Delivery != nil && stop.Pickup != nil {
		stop.Correlation = Correlation(tally.sample, 0)
	}
	return stop, true
}

// lend returns the variance that the other stops suggest for amounts of that mean.
func (f *Fitter) lend(flow laws.Flow, mean float64, whole bool) (variance float64, ok bool) {
	p := f.flows[flow]
	if p.freedom == 0 {
		p = f.flows[1-flow]
	}
	switch {
	case f.spread.Poisson:
		return mean, true
	case f.spread.CV > 0:
		return f.spread.CV * f.spread.CV * mean * mean, true
	case p.freedom == 0:
		return 0, false
	case whole:
		return p.dispersion / p.freedom * mean, true
	default:
		return p.relative / p.freedom * mean * mean, true
	}
}

// typical is the law of a stop with no record, which could be like any of the others.
func (f *Fitter) typical(flow laws.Flow, capacity float64) *restockv1.Law {
	p := f.flows[flow]
	if p.stops.positives == 0 {
		return nil
	}
	whole := !p.fractional && p.stops.mean <= LargestCount
	within, _ := f.lend(flow, p.stops.mean, whole)
	law := laws.Spread{Whole: whole}.Stated(laws.Round(p.stops.mean), laws.Round(math.Sqrt(within+p.stops.variance())), capacity)
	law.ZeroProbability = chance(p.zeroShares / p.recorded)
	return law
}

// Smooth returns the law of an amount whose shape is not known beyond its mean, its
// variance and, if it is measured and not counted, the chance that it is nothing.
func Smooth(mean, variance, nothing, capacity float64, whole bool) *restockv1.Law {
	if mean <= 0 {
		return nil
	}
	if whole {
		part := mean - math.Floor(mean) // whole amounts cannot vary less than this allows
		return laws.Counted(mean, max(variance, part*(1-part), 1e-4*mean), 0, 0).Uncut(capacity, 0)
	}
	const leastSpread = 0.02
	some := mean / (1 - chance(nothing))
	sd := math.Sqrt(max((variance+mean*mean)*some/mean-some*some, variance/4, leastSpread*leastSpread*some*some))
	law := laws.Gamma(laws.Round(some), laws.Round(sd)).Uncut(capacity, 0)
	law.ZeroProbability = chance(nothing)
	return law
}
