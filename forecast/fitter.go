package forecast

import (
	"errors"
	"math"
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	// FewVisits is the number of amounts above zero under which a stop borrows its spread.
	FewVisits = 8
	// borrowedWeight is how many of a stop's own visits the borrowed spread counts for.
	borrowedWeight = 6
	// largestCount is the mean above which whole amounts are weights that were rounded.
	largestCount = 100
)

// ErrNoSpread says that a stop has one amount, and that no other has a spread to lend.
var ErrNoSpread = errors.New("no stop has two amounts to show how they vary")

// Fitter fits the stops of one history, which lend each other their spread.
type Fitter struct {
	spread Spread
	flows  [2]pool
}

// pool is the spread of all stops together.
type pool struct {
	fractional bool
	// Weights scale with their mean, and counts with its root.
	relative, dispersion, freedom float64
}

// Fitted is a stop's demand, and the flows whose spread was borrowed.
type Fitted struct {
	Demand
	Borrowed [2]bool
}

// NewFitter pools the tallies. A given spread is lent in place of the pool's.
func NewFitter(tallies []*Tally, spread Spread) *Fitter {
	f := &Fitter{spread: spread}
	for _, tally := range tallies {
		for flow, m := range tally.flows {
			p := &f.flows[flow]
			p.fractional = p.fractional || m.fractional
			if m.positives > 1 {
				freedom := float64(min(m.positives-1, 50)) // no one stop speaks for all
				p.relative += freedom * m.variance() / m.mean / m.mean
				p.dispersion += freedom * m.variance() / m.mean
				p.freedom += freedom
			}
		}
	}
	return f
}

// Fit returns the demand of one stop, for a vehicle of that capacity. Calls may overlap.
func (f *Fitter) Fit(tally *Tally, capacity float64) (Fitted, error) {
	var fitted Fitted
	var laws [2]*restockv1.Law
	for flow, m := range tally.flows {
		if m.positives == 0 {
			continue
		}
		few := m.positives < FewVisits
		o := observed{
			moments: m, variance: m.variance(), capacity: capacity, sample: tally.sorted(Flow(flow)),
			// A few weights may all be whole by chance; the other stops then show it.
			whole: !m.fractional && m.mean <= largestCount && (!few || !f.flows[flow].fractional),
		}
		if few {
			lent, ok := f.lend(Flow(flow), o)
			if !ok {
				return Fitted{}, ErrNoSpread
			}
			o.variance = (m.squares + borrowedWeight*lent) / float64(m.positives-1+borrowedWeight)
			o.borrowed, fitted.Borrowed[flow] = true, true
		}
		laws[flow] = o.law()
	}
	fitted.Demand = Demand{Delivery: laws[Delivery], Pickup: laws[Pickup]}
	if fitted.Delivery != nil && fitted.Pickup != nil {
		fitted.Correlation = copulaParameter(tally.sample)
	}
	return fitted, nil
}

// lend returns the variance that the pool suggests for a stop.
func (f *Fitter) lend(flow Flow, o observed) (float64, bool) {
	p := f.flows[flow]
	if p.freedom == 0 {
		p = f.flows[1-flow]
	}
	switch {
	case f.spread.Poisson:
		return o.mean, true
	case f.spread.CV > 0:
		return f.spread.CV * f.spread.CV * o.mean * o.mean, true
	case p.freedom == 0:
		return 0, false
	case o.whole:
		return p.dispersion / p.freedom * o.mean, true
	}
	return p.relative / p.freedom * o.mean * o.mean, true
}

// sorted returns the sample's recorded amounts of a flow, in order.
func (t *Tally) sorted(flow Flow) []float64 {
	amounts := make([]float64, 0, len(t.sample))
	for _, visit := range t.sample {
		if !math.IsNaN(visit[flow]) {
			amounts = append(amounts, visit[flow])
		}
	}
	slices.Sort(amounts)
	return amounts
}
