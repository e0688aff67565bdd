package simulate

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Shares is a [Rule] for a vehicle with compartments.
//
// The load first fills the compartments that only deliver, and what remains goes to
// those that also collect. Products that share a compartment, and the two buffers,
// are shared in proportion to the customers' mean amounts.
type Shares struct {
	Loads        map[string]float64 `json:"loads"`
	GoodsBuffers map[string]float64 `json:"goods_buffers"`
	SpaceBuffers map[string]float64 `json:"space_buffers"`
}

// sharedRule has loads and goods buffers by product, and space buffers by hold. Its
// buffers are a hair lower than the rule's.
type sharedRule struct{ loads, goods, space []float64 }

type sharer struct {
	*round
	// wanted is by product and collected by hold: the mean amounts of a day.
	wanted, collected []float64
	// whole marks the holds whose goods come in whole units.
	whole []bool
	// plain and mixed are the capacities for goods, in holds that do not collect and in those that do.
	plain, mixed float64
}

func newSharer(r *round) *sharer {
	s := &sharer{round: r, wanted: make([]float64, len(r.products)), collected: make([]float64, len(r.holds)), whole: make([]bool, len(r.holds))}
	if !r.Several() {
		s.wanted[0], s.collected[0] = 1, 1
		if deliveries, _ := r.Has(); deliveries {
			s.plain = r.Capacity
		}
		return s
	}
	for h, c := range r.holds {
		s.whole[h] = true
		for i := range r.Stops {
			s.collected[h] += r.Stops[i].Pickups[h].Mean()
			for k, law := range r.Stops[i].Deliveries[c.First:c.End] {
				s.wanted[c.first+k] += law.Mean()
				s.whole[h] = s.whole[h] && !law.Continuous() && law.High == math.Trunc(law.High)
			}
		}
		if c.First < c.End && c.Collects {
			s.mixed += c.Capacity
		} else if c.First < c.End {
			s.plain += c.Capacity
		}
	}
	return s
}

func (s *sharer) exactly(rule Rule) *sharedRule {
	shared := &sharedRule{make([]float64, len(s.products)), inProportion(rule.GoodsBuffer, s.wanted), inProportion(rule.SpaceBuffer, s.collected)}
	for h, c := range s.holds {
		load, among := min(rule.Load, s.plain), s.plain
		if c.Collects && s.Several() {
			load, among = min(rule.Load-load, s.mixed), s.mixed
		}
		if load == 0 {
			continue
		}
		loads, sum := shared.loads[c.first:c.end], 0.0
		for k, share := range inProportion(load*(c.Capacity/among), s.wanted[c.first:c.end]) {
			if sum += share; s.whole[h] {
				share = min(math.Round(sum), math.Floor(c.Capacity)) - floats.Sum(loads)
			}
			loads[k] = share
		}
	}
	return shared
}

func (s *sharer) share(rule Rule) *sharedRule {
	shared := s.exactly(rule)
	for h, c := range s.holds {
		shared.space[h] -= hair * c.Capacity
		floats.AddConst(-hair*c.Capacity, shared.goods[c.first:c.end])
	}
	return shared
}

// describe returns nil for a route without compartments.
func (s *sharer) describe(rule Rule) *Shares {
	if !s.named() {
		return nil
	}
	shared := s.exactly(rule)
	return &Shares{s.byProduct(shared.loads), s.byProduct(shared.goods), s.byHold(shared.space)}
}

func inProportion(total float64, weights []float64) []float64 {
	shares, all := make([]float64, len(weights)), floats.Sum(weights)
	for i, weight := range weights {
		if weight > 0 {
			shares[i] = total * (weight / all)
		}
	}
	return shares
}
