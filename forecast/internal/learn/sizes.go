package learn

import "slices"

// ownWay is the chance that a stop follows another kernel than the rest of its route.
const ownWay = 0.05

// learnSizes forecasts each stop's size. The route's visits together choose the
// kernels, and a stop departs from them where its own visits insist.
func (l *learner) learnSizes() {
	records := make([]record, len(l.stops))
	// A stop's first visit says nothing of its spread, so the written spreads count too.
	dispersion := average{l.dispersion * float64(len(l.stops)), float64(len(l.stops))}
	for i, s := range l.stops {
		l.try(s.visits, s.prior, &records[i])
		if len(s.visits) > 1 {
			dispersion.sum += slices.Min(records[i].squares[:]) / l.scatter(s.usual)
			dispersion.weight += records[i].visits - 1
		}
	}

	// Written laws may be right while a stop without one is unlike the rest.
	evidence, together := make([]byKernel, len(l.stops)), [2]byKernel{}
	for i, s := range l.stops {
		evidence[i] = records[i].evidence(dispersion.value()*l.scatter(s.usual), 3)
		best := slices.Max(evidence[i][:])
		for k, log := range evidence[i] {
			// No one stop speaks for all.
			together[boolean(s.Unwritten)][k] += max(log-best, -8)
		}
	}
	beliefs, open := [2]byKernel{firstBelief(l.trustInWritten()), firstBelief(0.01)}, firstBelief(0.01)
	for group := range beliefs {
		update(beliefs[group][:], together[group][:])
	}

	for i := range l.stops {
		s := &l.stops[i]
		belief := beliefs[boolean(s.Unwritten)]
		for k := range belief {
			belief[k] += ownWay * (open[k] - belief[k])
		}
		update(belief[:], evidence[i][:])
		weights, prior := l.weigh(s.visits, &belief)
		s.size, s.weights = prior*s.prior, weights
		for j, v := range s.visits {
			s.size += weights[j] * v.Amount
			s.weights[j] *= v.exposure
		}
		l.replay(s.visits, s.prior, &belief)
	}
}
