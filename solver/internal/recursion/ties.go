package recursion

import "github.com/restockd/restock/solver/internal/model"

// ties says how to choose among loads that cost the same.
type ties struct {
	tolerance float64
	take      preference
	// noGoods forbids any load, because nobody will ask for it. Goods could still
	// lower the cost, by making the vehicle short where a round trip is cheap.
	noGoods bool
}

type preference int

const (
	lowest preference = iota
	middle
	highest
)

// between picks from a run of tied levels.
func (p preference) between(first, last int) int {
	return first + (last-first)*int(p)/int(highest)
}

// quantities records what the rest of the route may ask for.
type quantities struct{ deliveries, pickups bool }

func (q *quantities) include(stop *model.Stop) {
	q.deliveries = q.deliveries || stop.Delivery.High > 0
	q.pickups = q.pickups || stop.Pickup.High > 0
}

// ties chooses as a dispatcher would: no goods if none will be asked for, a full
// load if no space will be, and otherwise the middle, which forgives a wrong
// forecast either way.
func (q quantities) ties(tolerance float64) ties {
	switch {
	case !q.deliveries:
		return ties{tolerance: tolerance, take: lowest, noGoods: true}
	case !q.pickups:
		return ties{tolerance: tolerance, take: highest}
	}
	return ties{tolerance: tolerance, take: middle}
}
