package learn

import "math"

// learnGaps sets each exposure by the days since the stop's last visit, to the power
// that fits best: 0 where amounts do not depend on it, and 1 where they pile up.
func (l *learner) learnGaps() {
	const convincing = 9 // three standard errors, squared
	// gaps holds the logarithm of each gap over its stop's usual one, and then today's.
	gaps := make([][]float64, len(l.stops))
	var xy, xx, yy, n float64
	for i, s := range l.stops {
		if gaps[i] = make([]float64, len(s.visits)+1); len(s.visits) < 2 {
			continue
		}
		usual := float64(s.visits[len(s.visits)-1].Day-s.visits[0].Day) / float64(len(s.visits)-1)
		var mean average
		for j, v := range s.visits {
			day := l.today
			if j+1 < len(s.visits) {
				day = s.visits[j+1].Day
			}
			if gap := float64(day - v.Day); gap != usual {
				gaps[i][j+1] = math.Log(min(max(gap/usual, 0.25), 4))
			}
			mean.add(gaps[i][j], 1)
		}
		weight := s.usual * s.usual / l.scatter(s.usual)
		for j, v := range s.visits {
			x, y := gaps[i][j]-mean.value(), v.Amount/s.usual-1
			xy, xx, yy, n = xy+weight*x*y, xx+weight*x*x, yy+weight*y*y, n+1
		}
	}
	power := 0.0
	if evidence := n * xy * xy / (xx * yy); xy > 0 && evidence > convincing {
		power = min(xy/xx*(1-1/evidence), 1)
	}
	for i := range l.stops {
		s := &l.stops[i]
		s.exposure = math.Exp(power * gaps[i][len(s.visits)])
		for j := range s.visits {
			if power > 0 {
				s.visits[j].exposure = math.Exp(power * gaps[i][j])
			}
		}
	}
}
