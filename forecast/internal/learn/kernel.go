package learn

import (
	"math"
	"slices"
	"time"
)

// A kernel is one way to weigh the past. There is one for each choice from these three
// lists, and a last one, asWritten, that gives the past no weight.
var (
	// halfLives are in recorded days.
	halfLives = [...]float64{3, 8, 24, math.Inf(1)}
	// otherWeekdays is the weight of a day that falls on another weekday.
	otherWeekdays = [...]float64{1, 0.25, 0.05, 0.01}
	// priorWeights is how many visits the prior counts for.
	priorWeights = [...]float64{0.04, 0.25, 1.5, 6, 24}
)

const (
	asWritten = len(halfLives) * len(otherWeekdays) * len(priorWeights)
	kernels   = asWritten + 1
)

type kernel int

func (k kernel) parts() (halfLife int, otherWeekday, priorWeight float64) {
	rest, prior := int(k)/len(priorWeights), int(k)%len(priorWeights)
	return rest / len(otherWeekdays), otherWeekdays[rest%len(otherWeekdays)], priorWeights[prior]
}

// byKernel holds a number for each kernel.
type byKernel [kernels]float64

// calendar knows the recorded days, and the day to forecast, which is the last.
type calendar struct {
	weekdays []time.Weekday
	today    int
	// fade is the weight of a day by its half-life and age.
	fade [len(halfLives)][]float64
}

func newCalendar(weekdays []time.Weekday) *calendar {
	c := &calendar{weekdays: weekdays, today: len(weekdays) - 1}
	for h, halfLife := range halfLives {
		c.fade[h] = make([]float64, len(weekdays))
		for age := range weekdays {
			c.fade[h][age] = math.Exp2(-float64(age) / halfLife)
		}
	}
	return c
}

// recency is the weight of a day in what changes slowly, such as a spread.
func (c *calendar) recency(day int) float64 { return c.fade[2][c.today-day] }

// sums adds up amounts and exposures as one half-life weighs them, by weekday and in all.
// Later days get larger weights, so nothing has to be faded as the days pass.
type sums struct {
	all       average
	byWeekday [7]average
}

// before returns the sums so far as they weigh on a visit's day, and then adds the visit.
func (s *sums) before(v visit, weekday time.Weekday, fade float64) (same, other average) {
	day := &s.byWeekday[weekday]
	same = average{day.sum * fade, day.weight * fade}
	other = average{s.all.sum*fade - same.sum, s.all.weight*fade - same.weight}
	amount, exposure := v.Amount/fade, v.exposure/fade
	*day, s.all = average{day.sum + amount, day.weight + exposure}, average{s.all.sum + amount, s.all.weight + exposure}
	return same, other
}

// record says how well each kernel predicted some visits, each from those before it.
type record struct {
	// squares adds up the squared errors, each divided by its doubt.
	squares byKernel
	// doubts adds up the logarithms of the doubts.
	doubts byKernel
	visits float64
}

// scoredVisits is how many of the latest visits choose the kernels.
const scoredVisits = 48

// try scores every kernel on some visits. This is where a forecast spends its time.
func (c *calendar) try(visits []visit, prior float64, r *record) {
	var products byKernel
	for k := range products {
		products[k] = 1 // of at most scoredVisits doubts, none above 26, so it cannot overflow
	}
	var past [len(halfLives)]sums
	for i, v := range visits {
		k, scored := 0, i >= len(visits)-scoredVisits
		for h := range past {
			same, other := past[h].before(v, c.weekdays[v.Day], c.fade[h][v.Day])
			if !scored {
				continue
			}
			for _, share := range &otherWeekdays {
				sum, weight := same.sum+share*other.sum, same.weight+share*other.weight
				for _, priorWeight := range &priorWeights {
					total := weight + priorWeight
					miss, inverse := v.Amount*total-v.exposure*(sum+priorWeight*prior), 1/(total*(total+1))
					r.squares[k] += miss * miss * inverse
					products[k] *= (total + 1) * (total + 1) * inverse
					k++
				}
			}
		}
		if miss := v.Amount - v.exposure*prior; scored {
			r.squares[asWritten] += miss * miss
			r.visits++
		}
	}
	for k, product := range products {
		r.doubts[k] = math.Log(product)
	}
}

// evidence returns the log-likelihood of each kernel. The variance of the errors is
// unknown, but for a guess that is worth some visits.
func (r *record) evidence(variance, guessWeight float64) (logs byKernel) {
	for k := range logs {
		logs[k] = -((r.visits+guessWeight)*math.Log(r.squares[k]+guessWeight*variance) + r.doubts[k]) / 2
	}
	return logs
}

// firstBelief is the chance of each kernel before any evidence.
func firstBelief(written float64) (belief byKernel) {
	// Half of the rest goes to the kernels that treat all weekdays alike.
	const alike = asWritten / len(otherWeekdays)
	for k := range kernel(asWritten) {
		if _, share, _ := k.parts(); share == 1 {
			belief[k] = (1 - written) / 2 / float64(alike)
		} else {
			belief[k] = (1 - written) / 2 / float64(asWritten-alike)
		}
	}
	belief[asWritten] = written
	return belief
}

// update turns chances into those after the evidence, by Bayes' rule.
func update(chances, logs []float64) {
	best, total := slices.Max(logs), 0.0
	for k := range chances {
		chances[k] *= math.Exp(max(logs[k]-best, -50))
		total += chances[k]
	}
	for k := range chances {
		chances[k] /= total
	}
}

// weigh returns each visit's weight in today's forecast under a belief, and the prior's.
// The forecast is the sum of each amount, and the prior, times its weight.
func (c *calendar) weigh(visits []visit, belief *byKernel) (weights []float64, prior float64) {
	weights, prior = make([]float64, len(visits)), belief[asWritten]
	for h := range halfLives {
		var exposures [2]float64 // on other weekdays, and on today's
		for _, v := range visits {
			exposures[c.sameWeekday(v)] += c.fade[h][c.today-v.Day] * v.exposure
		}
		var factors [2]float64
		for k := h * asWritten / len(halfLives); k < (h+1)*asWritten/len(halfLives); k++ {
			_, share, priorWeight := kernel(k).parts()
			part := belief[k] / (share*exposures[0] + exposures[1] + priorWeight)
			factors[0], factors[1], prior = factors[0]+part*share, factors[1]+part, prior+part*priorWeight
		}
		for i, v := range visits {
			weights[i] += factors[c.sameWeekday(v)] * c.fade[h][c.today-v.Day]
		}
	}
	return weights, prior
}

func (c *calendar) sameWeekday(v visit) int {
	if c.weekdays[v.Day] == c.weekdays[c.today] {
		return 1
	}
	return 0
}

// replay notes on each visit what the likeliest kernel expected of it.
func (c *calendar) replay(visits []visit, prior float64, belief *byKernel) {
	best := kernel(slices.Index(belief[:], slices.Max(belief[:])))
	h, share, priorWeight := best.parts()
	var past sums
	for i := range visits {
		v := &visits[i]
		if v.expected, v.doubt = v.exposure*prior, 1; best == kernel(asWritten) {
			continue
		}
		same, other := past.before(*v, c.weekdays[v.Day], c.fade[h][v.Day])
		total := same.weight + share*other.weight + priorWeight
		v.expected, v.doubt = v.exposure*(same.sum+share*other.sum+priorWeight*prior)/total, 1+1/total
	}
}
