package roads

import (
	"fmt"
	"maps"
	"slices"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/suggest"
)

// maxCost is the solver's bound on any number.
const maxCost = 1e15

// readMatrix checks the route's legs, and gives each of their places its row.
func (m *Map) readMatrix() error {
	legs := m.route.GetLegs()
	if legs == nil {
		return nil
	}
	m.free = true
	n := len(legs.Places)
	switch {
	case n == 0:
		return fault.InvalidRoute.Fieldf("legs.places", "is required: the ids that the matrix's rows stand for")
	case len(legs.Costs) != n*n:
		return fault.InvalidRoute.Fieldf("legs.costs", "there are %d, and %d places need %d, row after row", len(legs.Costs), n, n*n)
	}
	for row, id := range legs.Places {
		if err := m.setRow(id, row); err != nil {
			return fault.InvalidRoute.Fieldf(fmt.Sprintf("legs.places[%d]", row), "%v", err)
		}
	}
	for i, cost := range legs.Costs {
		if !(cost >= 0 && cost <= maxCost) {
			return fault.InvalidRoute.Fieldf(fmt.Sprintf("legs.costs[%d]", i),
				"the leg from %q to %q must be from 0 to %v, not %v", legs.Places[i/n], legs.Places[i%n], maxCost, cost)
		}
	}
	return nil
}

func (m *Map) setRow(id string, row int) error {
	at, known := m.Find(id)
	_, isSite := m.sites[id]
	switch {
	case !known:
		ids := slices.AppendSeq(slices.Collect(maps.Keys(m.sites)), maps.Keys(m.customers))
		slices.Sort(ids)
		if nearest, ok := suggest.Nearest(id, ids); ok {
			return fmt.Errorf("%.140q is not the depot, a site or a customer; did you mean %q?", id, nearest)
		}
		return fmt.Errorf("%.140q is not the depot, a site or a customer", id)
	case isSite && m.Customer(at) != nil:
		return fmt.Errorf("%q is both a site and a customer; give one of them another id", id)
	case m.places[at].row >= 0:
		return fmt.Errorf("%q is already places[%d]", id, m.places[at].row)
	}
	m.places[at].row = row
	return nil
}
