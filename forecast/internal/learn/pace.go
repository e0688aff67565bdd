package learn

import "math"

// paceSpread returns how far a day's level strays from its forecast. It shows in how
// the errors of different stops on one day go together.
func (l *learner) paceSpread(days []day) float64 {
	const guess, guessWeight = 0.1, 1
	type total struct{ miss, misses, expected, squares float64 }
	totals := make([]total, l.today)
	for _, s := range l.stops {
		for _, v := range s.visits {
			expected, t := v.expected*days[v.Day].expected/days[v.Day].level, &totals[v.Day]
			miss := v.Amount - expected
			*t = total{t.miss + miss, t.misses + miss*miss, t.expected + expected, t.squares + expected*expected}
		}
	}
	variance := average{guessWeight * guess * guess, guessWeight}
	for d, t := range totals {
		if pairs := t.expected*t.expected - t.squares; pairs > 0.2*t.squares {
			variance.add(min((t.miss*t.miss-t.misses)/pairs/days[d].doubt, 0.25), l.recency(d))
		}
	}
	return math.Sqrt(max(variance.value(), 0))
}

// Today is a visit of the day that is being forecast.
type Today struct {
	Amount float64
	*Outlook
}

// Pace returns the factor by which the day's visits so far suggest that the rest will
// exceed their forecast.
func (r *Result) Pace(visits []Today) float64 {
	// Any day may be an odd one, such as a holiday, however steady the past has been.
	const oddChance, oddSpread, step, most = 0.02, 0.5, 0.02, 5
	const leastNoise = 0.2 // a stop that has never varied still can
	var amount, expected, variance, squares float64
	for _, v := range visits {
		amount += r.believed(v)
		expected, variance, squares = expected+v.Mean, variance+v.Variance, squares+v.Mean*v.Mean
	}
	if expected == 0 {
		return 1
	}
	// Visits that disagree with each other say less of the day.
	var scatter float64
	for _, v := range visits {
		miss := r.believed(v) - v.Mean*amount/expected
		scatter += miss * miss / max(amount/expected, 1)
	}
	off, noise := amount/expected-1, max(variance, scatter, leastNoise*leastNoise*squares)/(expected*expected)
	chances, spreads := []float64{1 - oddChance, oddChance}, [2]float64{r.paceSpread, oddSpread}
	logs := make([]float64, len(spreads))
	for i, spread := range spreads {
		total := spread*spread + noise
		logs[i] = -(off*off/total + math.Log(total)) / 2
	}
	update(chances, logs)
	pace := 1.0
	for i, spread := range spreads {
		pace += chances[i] * off * spread * spread / (spread*spread + noise)
	}
	return min(max(1+math.Round((pace-1)/step)*step, 1.0/most), most)
}

// believed bounds a visit's amount, since one typo is not a trend.
func (r *Result) believed(v Today) float64 {
	return min(v.Amount, 2*max(v.Mean, r.typical/2)+3*math.Sqrt(v.Variance))
}
