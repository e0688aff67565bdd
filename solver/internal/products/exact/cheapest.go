package exact

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/products"
)

// findCheapest returns the cost of arriving with the best load, for each combination
// of the compartments' bounds. The last of them is a vehicle fresh from a site.
//
// It turns one compartment after another from states into bounds, by a running
// minimum over its total. Each stage is kept, so that bestLoads can walk back.
func (s *solver) findCheapest() []float64 {
	costs, outer := s.arriving, 1
	for h := range s.holds {
		c := &s.holds[h]
		if c.shared() {
			c.mergeLoads(costs, outer)
		} else {
			c.byTotal = costs
		}
		c.runMinimum(outer)
		costs, outer = c.cheapest, outer*c.bounds
	}
	return costs
}

// kept returns the costs of the rooms that bounds can have, from a row that has all rooms.
func (c *hold) kept(costs []float64, row int) []float64 {
	end := (row + 1) * c.rooms * c.inner
	return costs[end-c.keptRooms*c.inner : end]
}

// mergeLoads keeps the cheapest load of each total.
func (c *hold) mergeLoads(costs []float64, outer int) {
	c.merged = products.Sized(c.merged, outer*(c.n+1)*c.rooms*c.inner)
	c.byTotal = c.merged
	for o := range outer {
		for total, loads := range c.withTotal {
			least := c.kept(c.byTotal, o*(c.n+1)+total)
			copy(least, c.kept(costs, o*len(c.totals)+loads[0]))
			for _, load := range loads[1:] {
				kernel.Least(least, least, c.kept(costs, o*len(c.totals)+load))
			}
		}
	}
}

func (c *hold) runMinimum(outer int) {
	width, totals, lowest := c.keptRooms*c.inner, c.mostGoods+1, c.lowestLimit
	c.cheapest = products.Sized(c.cheapest, outer*c.bounds*c.inner)
	for o := range outer {
		rows := c.cheapest[o*c.bounds*c.inner:]
		if width == 1 {
			c.runSingly(rows, c.byTotal[(o*totals+1)*c.rooms-1:])
			continue
		}
		least := c.kept(c.byTotal, o*totals)
		copy(rows, least)
		for total := 1; total < totals; total++ {
			next := rows[max(total-lowest, 0)*width:][:width]
			kernel.Least(next, least, c.kept(c.byTotal, o*totals+total))
			least = next
		}
	}
}

// runSingly is the running minimum where a row is one cost, and not worth a call.
func (c *hold) runSingly(out, costs []float64) {
	least := costs[0]
	for total := range c.mostGoods + 1 {
		if cost := costs[total*c.rooms]; cost < least {
			least = cost
		}
		out[max(total-c.lowestLimit, 0)] = least
	}
}

// choice is a bound on one compartment, and then the best load within it.
type choice struct {
	limit, room int
	// outer numbers the bounds of the compartments before this one.
	outer       int
	total, load int
}

func (s *solver) freshLoads() []uint32 {
	choices, outer := make([]choice, len(s.holds)), 0
	for h := range s.holds {
		c := &s.holds[h]
		choices[h] = choice{limit: c.mostGoods, room: c.n, outer: outer}
		outer = outer*c.bounds + c.bound(c.n, c.n)
	}
	levels := make([]uint32, len(s.Route.Products))
	s.bestLoads(choices, levels)
	return levels
}

// bestLoads walks findCheapest backwards, and sets the level of each product.
func (s *solver) bestLoads(choices []choice, levels []uint32) {
	later := 0
	for h := len(s.holds) - 1; h >= 0; h-- {
		c, chosen, costs := &s.holds[h], &choices[h], s.arriving
		if h > 0 {
			costs = s.holds[h-1].cheapest
		}
		tied := c.cheapest[(chosen.outer*c.bounds+c.bound(chosen.limit, chosen.room))*c.inner+later] + s.tolerance
		later += min(chosen.room, c.rooms-1) * c.inner
		stride := c.rooms * c.inner
		chosen.total = c.bestTotal(c.byTotal[chosen.outer*(c.mostGoods+1)*stride+later:], chosen.limit, tied)
		chosen.load = chosen.total
		if c.shared() {
			chosen.load = c.bestMix(costs[chosen.outer*len(c.totals)*stride+later:], chosen.total, tied)
		}
		later += chosen.load * stride
		load := uint32(chosen.load)
		for k := c.End - 1; k > c.First; k-- {
			levels[k], load = load%uint32(c.n+1), load/uint32(c.n+1)
		}
		if c.First < c.End {
			levels[c.First] = load
		}
	}
}

// bestTotal breaks ties as a dispatcher would: it shares the compartment between
// goods and space in the proportions that the customers ahead will need.
func (c *hold) bestTotal(costs []float64, limit int, tied float64) int {
	usual, stride := min(c.usual, limit), c.rooms*c.inner
	for above, below := usual, usual; above <= limit || below >= 0; above, below = above+1, below-1 {
		if above <= limit && costs[above*stride] <= tied {
			return above
		}
		if below >= 0 && costs[below*stride] <= tied {
			return below
		}
	}
	return usual
}

// bestMix likewise takes, of the cheapest loads with a total, the one most like the demand ahead.
func (c *hold) bestMix(costs []float64, total int, tied float64) (best int) {
	wanted, nearest := floats.Sum(c.wanted), math.Inf(1)
	for _, load := range c.withTotal[total] {
		if costs[load*c.rooms*c.inner] > tied {
			continue
		}
		distance := 0.0
		for k, rest := len(c.wanted)-1, load; k >= 0; k, rest = k-1, rest/(c.n+1) {
			distance += math.Abs(float64(rest%(c.n+1))*wanted - float64(total)*c.wanted[k])
		}
		if distance < nearest*(1-products.TieTolerance) {
			best, nearest = load, distance
		}
	}
	return best
}
