package lookahead

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver/internal/products"
)

const (
	// horizons is the most ends of a stretch that first guesses are made for.
	horizons = 24
	// A stretch whose mean needs lie more than this many deviations above the capacity is out of reach.
	farthest  = -1.5
	maxSweeps = 8
)

// bestLoads returns the best state in which to reach stop j from a site, and its cost.
//
// The cost has a dip for each stop that the stretch might aim to reach. So it tries a
// guess for each of those, and then improves the best by trades between two axes.
func (s *solver) bestLoads(j int) (best []int, cost float64) {
	stops := len(s.Route.Stops)
	best, _ = s.guess(j, stops)
	cost = s.ahead.cost(best)
	if !slices.ContainsFunc(s.holds, func(c hold) bool { return c.end-c.first > 1 }) {
		return best, cost
	}
	tolerance := products.TieTolerance * cost
	reach := 1
	for ; j+reach < stops; reach += 1 + reach/8 {
		if _, margin := s.guess(j, j+reach); margin < farthest {
			break
		}
	}
	for end := min(j+reach, stops); end > j; end -= 1 + reach/horizons {
		state, _ := s.guess(j, end)
		if c := s.ahead.cost(state); c < cost-tolerance {
			best, cost = state, c
		}
	}
	for range maxSweeps {
		before := cost
		for _, c := range s.holds {
			for a := c.first; a < c.end; a++ {
				for b := a + 1; b < c.end; b++ {
					cost = s.trade(best, a, b, cost, tolerance)
				}
			}
		}
		if cost == before {
			break
		}
	}
	return best, cost
}

// trade moves room between two axes of a state for as long as that lowers its cost.
func (s *solver) trade(state []int, a, b int, cost, tolerance float64) float64 {
	o := &s.ahead
	others := o.without(state, a, b)
	for _, step := range [...]int{1, -1, 4, -4, 1, -1} {
		for state[a]+step >= 0 && state[b]-step >= 0 {
			traded, rowA, rowB := o.constant, o.row(a, state[a]+step), o.row(b, state[b]-step)
			for i, other := range others {
				traded += other * rowA[i] * rowB[i]
			}
			if traded >= cost-tolerance {
				break
			}
			state[a], state[b], cost = state[a]+step, state[b]-step, traded
		}
	}
	return cost
}

// guess shares each compartment so that the stops from j up to end find all its axes
// equally likely to last. It also returns the least margin, in standard deviations.
func (s *solver) guess(j, end int) (state []int, margin float64) {
	state, margin = make([]int, len(s.axes)), math.Inf(1)
	for _, c := range s.holds {
		means, deviations := make([]float64, c.end-c.first), make([]float64, c.end-c.first)
		for i := range means {
			means[i], deviations[i] = s.axes[c.first+i].need(j, end)
		}
		if c.collects() && c.collected[end] == c.collected[j] {
			means[len(means)-1], deviations[len(means)-1] = 0, 0
		}
		if floats.Sum(deviations) > 0 {
			spare := (float64(c.n) - floats.Sum(means)) / floats.Sum(deviations)
			margin = min(margin, spare)
			floats.AddScaled(means, max(spare, 0), deviations)
		} else if c.collects() {
			means[len(means)-1] = 1
		}
		share(state[c.first:c.end], means, c.n)
	}
	return state, margin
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
