package recursion

import (
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/tables"
)

// ties says how to choose among loads that cost the same.
type ties struct {
	tolerance float64
	take      preference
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

// preference chooses as a dispatcher would: no goods if none will be asked for, a
// full load if no space will be, and otherwise the middle, which forgives a wrong
// forecast either way.
func (q quantities) preference(layout tables.Layout) preference {
	switch {
	case layout == tables.Space:
		return highest // the most space, so the fewest goods
	case !q.deliveries:
		return lowest
	case !q.pickups:
		return highest
	}
	return middle
}
