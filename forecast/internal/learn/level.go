package learn

// usualDay is how far a day's level is taken to stray, until the recorded days show it.
const usualDay = 0.08

// day is a recorded day's level, as a multiple of the mean over all days.
type day struct {
	// level is what the day's amounts came to, less what chance added.
	level float64
	// expected is what the earlier days predicted, and doubt as for a visit.
	expected, doubt float64
}

// learnLevel forecasts the level that the stops share, and puts each day's into the exposures.
func (l *learner) learnLevel() []day {
	totals := make([]average, l.today)
	var written average // amounts over their priors
	for _, s := range l.stops {
		for _, v := range s.visits {
			totals[v.Day].add(v.Amount/(s.usual*v.exposure), s.usual*v.exposure)
			written.sum, written.weight = written.sum+v.Amount, written.weight+s.prior*v.exposure
		}
	}
	// Priors, like sizes, are for a day of the mean level.
	scale := max(written.or(1), 0.01)
	var mean average
	var seen []visit
	for d, total := range totals {
		if total.weight > 0 {
			seen = append(seen, visit{Visit: Visit{Day: d, Amount: total.value()}, exposure: 1})
			mean.sum, mean.weight = mean.sum+total.sum, mean.weight+total.weight
		}
	}
	norm := max(mean.or(1), 0.01)
	for i := range seen {
		seen[i].Amount /= norm
	}
	noise, trust := l.dayNoise(totals, seen)
	noise /= norm * norm

	var r record
	l.try(seen, 1/scale, &r)
	belief, evidence := firstBelief(l.trustInWritten()), r.evidence(noise+usualDay*usualDay, 6)
	update(belief[:], evidence[:])
	weights, prior := l.weigh(seen, &belief)
	l.replay(seen, 1/scale, &belief)

	days, level := make([]day, l.today), prior/scale
	for i, v := range seen {
		days[v.Day] = day{level: max(1+trust*(v.Amount-1), 0.05), expected: 1 + trust*(v.expected-1), doubt: v.doubt}
		level += weights[i] * days[v.Day].level
	}
	for i := range l.stops {
		s := &l.stops[i]
		s.prior, s.usual, s.exposure = s.prior*scale, s.usual*norm, s.exposure*level
		for j := range s.visits {
			s.visits[j].exposure *= days[s.visits[j].Day].level
		}
	}
	return days
}

// dayNoise returns the variance that single stops add to a day's level by chance, and
// the share of the variance between days that this does not explain.
func (l *learner) dayNoise(totals []average, seen []visit) (noise, trust float64) {
	squares, counts := make([]float64, l.today), make([]float64, l.today)
	for _, s := range l.stops {
		for _, v := range s.visits {
			miss := v.Amount - s.usual*v.exposure*totals[v.Day].value()
			squares[v.Day], counts[v.Day] = squares[v.Day]+miss*miss, counts[v.Day]+1
		}
	}
	var chance, between average
	for _, v := range seen {
		if n, total := counts[v.Day], totals[v.Day].weight; n > 1 {
			chance.add(squares[v.Day]/(total*total)*n/(n-1), 1)
			between.add((v.Amount-1)*(v.Amount-1), 1)
		}
	}
	if between.value() <= chance.value() {
		return chance.value(), 0
	}
	return chance.value(), 1 - chance.value()/between.value()
}

// trustInWritten is the chance, before any evidence, that the written laws are right.
func (l *learner) trustInWritten() float64 {
	for _, s := range l.stops {
		if !s.Unwritten && s.Written != nil {
			return 0.6
		}
	}
	return 0.01
}
