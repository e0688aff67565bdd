package search

import "github.com/restockd/restock/planner/internal/estimate"

// mostPrices bounds a walker's memory of rounds, which then starts afresh.
const mostPrices = 1 << 16

// prices remembers rounds, since a walk meets the same ones again and again.
type prices struct {
	problem *Problem
	pricer  estimate.Pricer
	known   map[uint64]price
}

type price struct {
	cost, duration float64
	restocks       []int
}

// Screener is a pricer that is slow, and can say quickly what a round hardly costs less than.
type Screener interface {
	Screen(round []int) float64
}

func newPrices(p *Problem, pricer estimate.Pricer) *prices {
	return &prices{problem: p, pricer: pricer, known: map[uint64]price{}}
}

func (p *prices) of(round []int) price {
	if len(round) == 0 {
		return price{}
	}
	key := Key(round)
	priced, ok := p.known[key]
	if !ok {
		if len(p.known) == mostPrices {
			clear(p.known)
		}
		priced.cost, priced.restocks = p.pricer.Price(round, nil)
		priced.duration = p.problem.duration(round, priced.cost, len(priced.restocks))
		p.known[key] = priced
	}
	return priced
}

// Key is a hash of a round. It is the same in every run, so that even a collision repeats.
func Key(round []int) uint64 {
	key := uint64(len(round))
	for _, c := range round {
		key = (key + uint64(c) + 1) * 0x9e3779b97f4a7c15
		key ^= key >> 29
	}
	return key
}
