package lookahead

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver/internal/products"
)

const (
	// horizons is the most ends of a stretch that first guesses are made for.
	horizons = 24
	// A stretch whose mean needs lie more than this many deviations above the capacity is out of reach.
	farthest  = -1.5
	maxSweeps = 8
	// coarseTrades is how many ways to share between two axes a first look tries.
	coarseTrades = 32
)

// bound is what a shortfall leaves of a compartment: room beside the collected
// material, and a limit on the goods within that.
type bound struct{ room, limit int }

func (s *solver) noBounds() []bound {
	bounds := make([]bound, len(s.holds))
	for h, c := range s.holds {
		bounds[h] = bound{c.n, c.n}
	}
	return bounds
}

// bestLoads returns the best state, within some bounds, in which to reach stop j from a site, and its cost.
//
// The cost has a dip for each stop that the stretch might aim to reach. So it tries a
// guess for each of those, and then improves the best by trades between two axes.
func (s *solver) bestLoads(j int, bounds []bound) (best []int, cost float64) {
	stops := len(s.Route.Stops)
	best, _ = s.guess(j, stops, bounds)
	cost = s.ahead.cost(best)
	if !s.choosesLoads() {
		return best, cost
	}
	tolerance := products.TieTolerance * cost
	reach := 1
	for ; j+reach < stops; reach += 1 + reach/8 {
		if _, margin := s.guess(j, j+reach, bounds); margin < farthest {
			break
		}
	}
	for end := min(j+reach, stops); end > j; end -= 1 + reach/horizons {
		state, _ := s.guess(j, end, bounds)
		if c := s.ahead.cost(state); c < cost-tolerance {
			best, cost = state, c
		}
	}
	for range maxSweeps {
		before := cost
		for h, c := range s.holds {
			for a := c.first; a < c.end; a++ {
				for b := a + 1; b < c.end; b++ {
					least := 0
					if b == c.goodsEnd {
						least = bounds[h].room - bounds[h].limit
					}
					cost = s.trade(best, a, b, least, cost, tolerance)
				}
			}
		}
		if cost == before {
			break
		}
	}
	return best, cost
}

// trade finds the best way to share what two axes of a state have, leaving b at least some.
// Lumpy amounts give the cost several dips, so it first looks over the whole range.
func (s *solver) trade(state []int, a, b, least int, cost, tolerance float64) float64 {
	o, both := &s.ahead, state[a]+state[b]
	others := o.without(state, a, b)
	try := func(level int) bool {
		if level < 0 || both-level < least {
			return false
		}
		traded, rowA, rowB := o.constant, o.row(a, level), o.row(b, both-level)
		for i, other := range others {
			traded += other * rowA[i] * rowB[i]
		}
		if traded >= cost-tolerance {
			return false
		}
		state[a], state[b], cost = level, both-level, traded
		return true
	}
	for level := 0; level <= both; level += 1 + both/coarseTrades {
		try(level)
	}
	for better := true; better; {
		better = try(state[a]+1) || try(state[a]-1)
	}
	return cost
}

// guess shares each compartment so that the stops from j up to end find all its axes
// equally likely to last. It also returns the least margin, in standard deviations.
func (s *solver) guess(j, end int, bounds []bound) (state []int, margin float64) {
	state, margin = make([]int, len(s.axes)), math.Inf(1)
	for h, c := range s.holds {
		means, deviations := make([]float64, c.end-c.first), make([]float64, c.end-c.first)
		for i := range means {
			means[i], deviations[i] = s.axes[c.first+i].need(j, end)
		}
		if c.collects() && c.collected[end] == c.collected[j] {
			means[len(means)-1], deviations[len(means)-1] = 0, 0
		}
		if floats.Sum(deviations) > 0 {
			spare := (float64(bounds[h].room) - floats.Sum(means)) / floats.Sum(deviations)
			margin = min(margin, spare)
			floats.AddScaled(means, max(spare, 0), deviations)
		} else if c.collects() {
			means[len(means)-1] = 1
		}
		share(state[c.first:c.end], means, bounds[h].room)
		c.fit(state, bounds[h], c.load(state))
	}
	return state, margin
}

func (c hold) load(state []int) (total int) {
	for _, level := range state[c.first:c.goodsEnd] {
		total += level
	}
	return total
}

// fit scales a state's goods down to a total, or further to the limit, and gives its space the rest.
func (c hold) fit(state []int, b bound, total int) {
	weights := make([]float64, c.goodsEnd-c.first)
	for i := range weights {
		weights[i] = float64(state[c.first+i])
	}
	if share(state[c.first:c.goodsEnd], weights, min(total, b.limit)); c.collects() {
		state[c.goodsEnd] = b.room - c.load(state)
	}
}

// need returns the mean and the deviation of what the stops from j up to end take from
// an axis. Space is also given back on the way, so it is needed where the sum peaks.
func (a *axis) need(j, end int) (mean, deviation float64) {
	for i := end; i > j; i-- {
		m := a.mean[i] - a.mean[j]
		// A little of the mean gives fixed amounts their share of spare room.
		d := math.Sqrt(max(a.variance[i]-a.variance[j], 0)) + max(m, 0)/20
		if m+d > mean+deviation {
			mean, deviation = m, d
		}
	}
	if mean < 0 {
		return 0, mean + deviation
	}
	return mean, deviation
}

// share divides a total into whole parts, in proportion to some weights. If all are 0, so are the parts.
func share(parts []int, weights []float64, total int) {
	all, sum, given := floats.Sum(weights), 0.0, 0
	for i, weight := range weights {
		if sum += weight; all > 0 {
			parts[i] = int(math.Round(sum/all*float64(total))) - given
			given += parts[i]
		} else {
			parts[i] = 0
		}
	}
}
