package forecast

import (
	"math"
	"math/rand/v2"
)

// Flow is the direction of an amount.
type Flow int

// The two flows, in the order of a Visit.
const (
	Delivery Flow = iota
	Pickup
)

func (f Flow) String() string { return [...]string{"delivery", "pickup"}[f] }

// Visit holds the amount of each Flow. NaN is an amount that was not recorded.
type Visit [2]float64

// Tally sums up any number of one stop's visits in bounded memory. Means, spreads and
// extremes are exact; the shape of a law and the dependence come from a sample.
type Tally struct {
	Visits int

	flows  [2]moments
	sample []Visit
	room   int
	random rand.PCG // never seeded, so that an import is repeatable
}

// NewTally returns a tally for one of so many stops, which share a budget of memory.
func NewTally(stops int) *Tally {
	const budget, least, most = 2_000_000, 32, 4096
	return &Tally{room: min(max(budget/max(stops, 1), least), most)}
}

// Add counts a visit.
func (t *Tally) Add(visit Visit) {
	t.Visits++
	for flow, amount := range visit {
		t.flows[flow].add(amount)
	}
	if len(t.sample) < t.room {
		t.sample = append(t.sample, visit)
	} else if i := t.random.Uint64() % uint64(t.Visits); i < uint64(t.room) {
		t.sample[i] = visit
	}
}

// Recorded counts the visits that have an amount for the flow.
func (t *Tally) Recorded(flow Flow) int { return t.flows[flow].count() }

// moments describes the amounts above zero, and counts the others.
type moments struct {
	zeros, positives int
	mean, squares    float64 // Welford's running mean and sum of squared deviations
	highest          float64
	fractional       bool
}

func (m *moments) add(amount float64) {
	switch {
	case math.IsNaN(amount):
	case amount == 0:
		m.zeros++
	default:
		m.positives++
		off := amount - m.mean
		m.mean += off / float64(m.positives)
		m.squares += off * (amount - m.mean)
		m.highest = max(m.highest, amount)
		m.fractional = m.fractional || amount != math.Trunc(amount)
	}
}

func (m moments) count() int { return m.zeros + m.positives }

func (m moments) zeroShare() float64 { return float64(m.zeros) / float64(m.count()) }

func (m moments) variance() float64 { return m.squares / float64(max(m.positives-1, 1)) }
