package learn

import (
	"math"

	"github.com/restockd/restock/forecast/internal/fit"
	"github.com/restockd/restock/internal/laws"
)

// spread is how much a stop's amounts have strayed from their forecasts.
type spread struct {
	// dispersion is the variance over the scatter, and freedom the visits that it is worth.
	dispersion, freedom float64
	// nothing counts the empty visits among all.
	nothing average
}

func (l *learner) spreadOf(s *stop) spread {
	var dispersion, nothing average
	var squares float64
	for _, v := range s.visits {
		weight, miss := math.Sqrt(l.recency(v.Day)), v.Amount-v.expected
		nothing.add(float64(boolean(v.Amount == 0)), weight)
		weight /= v.doubt
		dispersion.add(miss*miss/v.doubt/l.scatter(max(v.expected, s.usual*v.exposure/2, (v.expected+v.Amount)/2*(1-1/v.doubt))), weight)
		squares += weight * weight
	}
	if squares == 0 {
		return spread{}
	}
	// Tails are longer than the normal law's, so a visit tells less of a variance.
	return spread{dispersion.value(), min(dispersion.weight*dispersion.weight/squares, dispersion.weight*2) / 2, nothing}
}

// chooseLaws gives each stop a law of its forecast mean: the written one scaled, if its
// spread has proved right, and else a smooth one; or the amounts that keep recurring.
func (l *learner) chooseLaws(outlooks []Outlook) {
	const (
		borrowedWeight = 6
		unchanged      = 0.02 // a written mean is kept if the forecast is this near
	)
	spreads, surprises := make([]spread, len(l.stops)), make([]float64, len(l.stops))
	var dispersion, nothing, surprise average
	for i := range l.stops {
		s, o := &l.stops[i], &outlooks[i]
		spreads[i], o.Mean = l.spreadOf(s), s.size*s.exposure
		dispersion.add(spreads[i].dispersion, spreads[i].freedom)
		nothing.sum, nothing.weight = nothing.sum+spreads[i].nothing.sum, nothing.weight+spreads[i].nothing.weight
		written, _ := laws.Moments(s.Written, l.Capacity)
		if s.Unwritten || written == 0 || o.Mean < written/100 {
			continue
		}
		if o.Factor = o.Mean / written; math.Abs(o.Factor-1) < unchanged {
			o.Factor = 1
		}
		o.Law = laws.Scale(s.Written, o.Factor, l.Capacity, l.whole)
		o.Mean, o.Variance = laws.Moments(o.Law, l.Capacity)
		if spreads[i].freedom > 0 {
			surprises[i] = chiScore(spreads[i].dispersion*l.scatter(o.Mean), o.Variance, spreads[i].freedom)
			surprise.add(min(surprises[i]*surprises[i], 9), 1)
		}
	}
	spreadsHold := surprise.value() < 1.3+2*math.Sqrt(2/surprise.weight)
	lent := dispersion.or(l.dispersion)

	for i := range l.stops {
		s, o, own := &l.stops[i], &outlooks[i], spreads[i]
		if !s.Unwritten && s.nothing() {
			o.Law, o.Factor = s.Written, 1
			continue
		}
		if o.Law != nil && spreadsHold && math.Abs(surprises[i]) < 3 {
			continue
		}
		// A law of next to nothing would only make the solver's grid finer.
		if o.Mean < max(l.typical/200, negligible*l.Capacity) {
			o.Law, o.Factor = nil, 0
			continue
		}
		o.Variance = (own.freedom*own.dispersion + borrowedWeight*lent) / (own.freedom + borrowedWeight) * l.scatter(o.Mean)
		if s.Unwritten {
			o.Variance += l.varianceOfSizes() * s.exposure * s.exposure / float64(1+len(s.visits)*len(s.visits))
		}
		zeros := (own.nothing.sum + 2*nothing.or(s.Written.GetZeroProbability())) / (own.nothing.weight + 2)
		o.Law, o.Factor = fit.Smooth(o.Mean, o.Variance, min(zeros, 0.95), l.Capacity, l.whole), 0
	}
	l.addRepeats(outlooks)
	for i := range outlooks {
		o := &outlooks[i]
		o.Mean, o.Variance = laws.Moments(o.Law, l.Capacity)
	}
}

// chiScore says by how many standard errors a sample's variance is above the stated one,
// by the cube root of Wilson and Hilferty.
func chiScore(sample, stated, freedom float64) float64 {
	if stated == 0 {
		return 100 * float64(boolean(sample > 1e-12))
	}
	variance := 2 / (9 * max(freedom, 0.5))
	return (math.Cbrt(sample/stated) - 1 + variance) / math.Sqrt(variance)
}

// varianceOfSizes is how much the stops differ, and so how little is known of a new one.
func (l *learner) varianceOfSizes() float64 {
	var mean, square average
	for _, s := range l.stops {
		if !s.Unwritten || len(s.visits) > 0 {
			mean.add(s.size, 1)
			square.add(s.size*s.size, 1)
		}
	}
	return max(square.value()-mean.value()*mean.value(), 0)
}
