package stops

import (
	"errors"
	"fmt"

	"github.com/restockd/restock/importer/report"
)

// ErrNoCapacity says that neither the options nor the sheet give a capacity.
var ErrNoCapacity = errors.New("give the vehicle's capacity with --capacity, or in a column headed capacity")

// setCapacity takes the option's capacity, else the one in the route's rows, else the
// one in the shared rows.
func (s *sheet) setCapacity(g *group, shared []*row) error {
	if g.capacity = s.opts.Capacity; g.capacity > 0 {
		if s.Has(capacityColumn) {
			s.report.Warnf("%s: --capacity replaces the column %s", s.Name(), report.Quote(s.Header(capacityColumn)))
		}
		return nil
	}
	for _, rows := range [][]*row{g.own, shared} {
		var first *row
		for _, r := range rows {
			switch capacity, given := r.value(capacityColumn); {
			case !given:
			case capacity == 0:
				return s.errorf(r, capacityColumn, "the capacity must be above 0")
			case first == nil:
				first, g.capacity = r, capacity
			case capacity != g.capacity:
				return s.errorf(r, capacityColumn, "route %s has the capacity %s in row %d, and can have only one",
					report.Quote(g.id), report.Number(g.capacity), first.number)
			}
		}
		if first != nil {
			return nil
		}
	}
	return fmt.Errorf("%s: route %s: %w", s.At(g.own[0].number, capacityColumn), report.Quote(g.id), ErrNoCapacity)
}
