package lookahead

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/products"
)

const (
	// boundSteps is how finely a compartment's bounds are told apart.
	boundSteps = 24
	// worthwhile is the share of a round trip that a special load must save, on average
	// over a stop's shortfalls, to be stored.
	worthwhile = 3e-4
	// maxSpecial is the most special loads that are tried at one stop.
	maxSpecial = 24
)

// trips is what happens when a stop is short. One trip takes the restock loads, scaled
// down to fit. For the common shortfalls of a divided compartment, it takes a special
// load instead if that is much better.
type trips struct {
	*solver
	stop    *model.Stop
	restock float64
	fresh   []int
	special map[shortfall][]int
	// bounds and scaled are those of the latest call to price.
	bounds []bound
	scaled []int
}

// shortfall is the bound, rounded down, of the one compartment that is short.
type shortfall struct {
	hold int
	bound
}

// planTrips finds the special loads for some short states at stop j.
func (s *solver) planTrips(j int, restock float64, fresh, states []int) trips {
	t := trips{s, &s.Route.Stops[j], restock, fresh, make(map[shortfall][]int), s.noBounds(), make([]int, len(fresh))}
	if !s.choosesLoads() {
		return t
	}
	costs := make(map[shortfall][]float64)
	for state := range slices.Chunk(states, len(fresh)) {
		_, onward := t.price(state)
		if only, ok := s.onlyShortfall(t.bounds); ok {
			costs[only] = append(costs[only], onward)
		}
	}
	common := slices.SortedFunc(maps.Keys(costs), func(a, b shortfall) int { return cmp.Or(len(costs[b])-len(costs[a]), a.compare(b)) })
	for _, only := range common[:min(len(common), maxSpecial)] {
		bounds := s.noBounds()
		bounds[only.hold] = only.bound
		loads, cost := s.bestLoads(j+1, bounds)
		saving := floats.Sum(costs[only]) - float64(len(costs[only]))*(t.stop.Direct+cost)
		if saving > worthwhile*t.stop.RoundTrip*float64(len(states)/len(fresh)) {
			t.special[only] = loads
		}
	}
	return t
}

// price returns the cost of a short state's round trips, and that of the day after them.
func (t trips) price(state []int) (roundTrips, onward float64) {
	count, loads := t.lastTrip(state, t.bounds), t.scaled
	copy(loads, t.fresh)
	for h, c := range t.holds {
		if b := t.bounds[h]; b.limit < c.n {
			c.fit(loads, b, int(math.Round(float64(c.load(t.fresh)*b.room)/float64(c.n))))
		}
	}
	if only, ok := t.onlyShortfall(t.bounds); ok && t.special[only] != nil {
		loads = t.special[only]
	}
	return float64(count) * t.stop.RoundTrip, min(t.stop.Direct+t.ahead.cost(loads), t.restock)
}

// prices sums up the cost of being short at stop j, from some sampled states. One mean
// serves for most. But where a single order can take much of a compartment, it matters
// how short the vehicle is, so that axis gets a curve.
func (t trips) prices(j int, states []int) prices {
	p := prices{direct: t.stop.Direct, restock: t.restock, short: t.stop.RoundTrip + min(t.stop.Direct+t.ahead.cost(t.fresh), t.restock)}
	large := func(k int) bool { return t.axes[k].hasLargeOrders(j) }
	sum, count := 0.0, 0
	for len(states) > 0 {
		state := states[:len(t.axes)]
		states = states[len(t.axes):]
		k := slices.IndexFunc(state, func(level int) bool { return level < 0 })
		if !large(k) || slices.ContainsFunc(state[k+1:], func(level int) bool { return level < 0 }) {
			roundTrips, onward := t.price(state)
			sum, count = sum+roundTrips+onward, count+1
		}
	}
	if count > 0 {
		p.short = sum / float64(count)
	}
	for k, a := range t.axes {
		if !large(k) {
			continue
		}
		state, curve := slices.Repeat([]int{math.MaxInt32}, len(t.axes)), depth{axis: k, extra: make([]float64, a.uses[j].High+1)}
		for below := range curve.extra {
			state[k] = -max(below, 1)
			roundTrips, onward := t.price(state)
			curve.extra[below] = roundTrips + onward - p.short
		}
		p.depths = append(p.depths, curve)
	}
	return p
}

// hasLargeOrders reports whether stop j takes over half of the axis's range more than rarely.
func (a *axis) hasLargeOrders(j int) bool {
	law := a.uses[j]
	return law.High > a.n/2 && floats.Sum(law.Masses()[max(a.n/2+1-law.Low, 0):]) > 0.02
}

// lastTrip counts the round trips that make a state good, and sets the bounds on the last.
func (s *solver) lastTrip(state []int, bounds []bound) (count int) {
	for _, c := range s.holds {
		owed, left := c.lacks(state)
		count = max(count, (max(owed, left)+c.n-1)/c.n)
	}
	for h, c := range s.holds {
		owed, left := c.lacks(state)
		moved := (count - 1) * c.n
		bounds[h] = bound{room: c.n - max(left-moved, 0), limit: c.n - max(owed-moved, left-moved, 0)}
	}
	return count
}

// lacks reads a state in which goods were counted as freeing space even if they were not there.
func (c hold) lacks(state []int) (owed, left int) {
	for _, level := range state[c.first:c.goodsEnd] {
		owed += max(-level, 0)
	}
	if c.collects() {
		left = max(owed-state[c.goodsEnd], 0)
	}
	return owed, left
}

// stride is how many levels of a bound are treated alike. A full compartment stands alone.
func (c hold) stride() int { return (c.n + boundSteps - 1) / boundSteps }

func (c hold) roundDown(level int) int {
	return max(c.n-products.RoundUp(c.n-level, c.stride()), 0)
}

func (s *solver) onlyShortfall(bounds []bound) (only shortfall, ok bool) {
	for h, c := range s.holds {
		if b := bounds[h]; b.limit < c.n {
			if ok || !c.divided() {
				return only, false
			}
			only, ok = shortfall{h, bound{c.roundDown(b.room), c.roundDown(b.limit)}}, true
		}
	}
	return only, ok
}

func (a shortfall) compare(b shortfall) int {
	return cmp.Or(a.hold-b.hold, a.room-b.room, a.limit-b.limit)
}
