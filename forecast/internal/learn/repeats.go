package learn

import (
	"math"
	"slices"

	"github.com/restockd/restock/internal/laws"
)

// repeatShares are the chances tried that an amount is one that the stop has had before.
var repeatShares = [...]float64{0, 0.3, 0.6, 0.8, 0.95}

// addRepeats mixes a stop's past amounts into its law where those recur more often than
// the law explains, as when a stop has either two bins or four.
func (l *learner) addRepeats(outlooks []Outlook) {
	const worthwhile = 0.2
	type repeats struct {
		past, law laws.Table
		evidence  [len(repeatShares)]float64
	}
	all := make([]repeats, len(l.stops))
	var together [len(repeatShares)]float64
	for i := range l.stops {
		s, r, law := &l.stops[i], &all[i], outlooks[i].Law
		if law == nil || !recurs(s.visits) {
			continue
		}
		weights, freedom := l.shapeWeights(s)
		amounts := make([]float64, len(s.visits))
		for j, v := range s.visits {
			amounts[j] = v.Amount
		}
		r.past, r.law = laws.NewTable(amounts, weights), laws.List(law, l.Capacity)
		for j, amount := range amounts {
			if weights[j] < 0.002 {
				continue
			}
			// Each visit is predicted from all the others.
			repeated, fresh := max(r.past.Chance(amount)-weights[j], 0)/(1-weights[j]), r.law.Chance(amount)
			if laws.Continuous(law) && amount > 0 {
				fresh = 0.3 / max(math.Sqrt(outlooks[i].Variance), 1) // as if it were rounded to a whole unit
			}
			for k, share := range repeatShares {
				r.evidence[k] += freedom * weights[j] * math.Log(share*repeated+(1-share)*fresh+1e-4)
			}
		}
		for k, log := range r.evidence {
			together[k] += min(max(log-r.evidence[0], -4), 4+log/100)
		}
	}
	usual := [len(repeatShares)]float64{0.96, 0.01, 0.01, 0.01, 0.01}
	update(usual[:], together[:])
	for i, r := range all {
		if r.past.Values == nil {
			continue
		}
		belief, share := usual, 0.0
		for k := range belief {
			belief[k] += ownWay * (1/float64(len(belief)) - belief[k])
		}
		update(belief[:], r.evidence[:])
		for k, chance := range belief {
			share += chance * repeatShares[k]
		}
		if o := &outlooks[i]; share > worthwhile {
			o.Law, o.Factor = r.law.Mix(r.past, share).Tilt(o.Mean).Law(), 0
		}
	}
}

// recurs reports whether a third of the latest amounts repeat an earlier one of them.
func recurs(visits []visit) bool {
	visits, repeats := visits[max(len(visits)-30, 0):], 0
	for i, v := range visits {
		if slices.ContainsFunc(visits[:i], func(earlier visit) bool { return earlier.Amount == v.Amount }) {
			repeats++
		}
	}
	return len(visits) >= 3 && 3*repeats >= len(visits)
}

// shapeWeights returns the visits' weights in the shape of a law, which add up to 1, and
// how many visits they are worth.
func (l *learner) shapeWeights(s *stop) (weights []float64, freedom float64) {
	var own, recent float64
	for j, v := range s.visits {
		own, recent = own+s.weights[j], recent+l.recency(v.Day)
	}
	// A mean can rest on few visits, or on the prior, but a shape needs more.
	rest := max(1-own, 0) + 0.1
	weights = make([]float64, len(s.visits))
	for j, v := range s.visits {
		weights[j] = (s.weights[j] + rest*l.recency(v.Day)/recent) / (own + rest)
		freedom += weights[j] * weights[j]
	}
	return weights, 1 / freedom
}
