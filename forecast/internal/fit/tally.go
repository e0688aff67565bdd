// Package fit chooses the law that describes one stop's recorded amounts. Imports
// use it on a whole history, and a day's forecast on the recent visits.
package fit

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/restockd/restock/internal/laws"
)

// Tally sums up any number of one stop's visits in bounded memory. Means, spreads and
// extremes are exact; the shape of a law and the dependence come from a sample.
type Tally struct {
	// Capacity is that of the vehicle, and Room the size of the sample.
	Capacity float64
	Room     int

	visits int
	flows  [2]tallied
	sample []laws.Visit
	random rand.PCG // never seeded, so that an import is repeatable
}

// Add counts a visit.
func (t *Tally) Add(visit laws.Visit) {
	t.visits++
	for flow, amount := range visit {
		t.flows[flow].add(amount)
	}
	if len(t.sample) < t.Room {
		t.sample = append(t.sample, visit)
	} else if i := t.random.Uint64() % uint64(t.visits); i < uint64(t.Room) {
		t.sample[i] = visit
	}
}

// sorted returns the sample's recorded amounts of a flow, up to highest, in order.
func (t *Tally) sorted(flow laws.Flow, highest float64) []float64 {
	amounts := make([]float64, 0, len(t.sample))
	for _, visit := range t.sample {
		if visit[flow] <= highest {
			amounts = append(amounts, visit[flow])
		}
	}
	slices.Sort(amounts)
	return amounts
}

// tallied keeps a flow's highest amount apart from the rest, since it may be a typo.
type tallied struct {
	rest moments
	top  float64
}

func (t *tallied) add(amount float64) {
	if amount > t.top {
		if amount, t.top = t.top, amount; amount == 0 {
			return
		}
	}
	t.rest.add(amount)
}

// trusted returns the moments of all amounts but a probable typo, and the typo or 0.
func (t tallied) trusted(capacity float64) (m moments, typo float64) {
	m = t.rest
	farOut := m.positives >= 4 && t.top > max(3*m.highest, 5*m.mean, m.mean+8*math.Sqrt(max(m.variance(), min(m.mean, 1))))
	if farOut || m.positives > 0 && t.top > max(capacity, 10*m.highest) {
		return m, t.top
	}
	if t.top > 0 {
		m.add(t.top)
	}
	return m, 0
}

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
