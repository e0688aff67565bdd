package stops

import (
	"github.com/restockd/restock/importer/internal/report"
)

func (s *sheet) checkCapacities(groups []*group) error {
	for _, g := range groups {
		if err := s.setCapacity(g); err != nil {
			return err
		}
	}
	return nil
}

// setCapacity takes the options' capacity, else the one in the route's rows, else the
// one in the shared rows.
func (s *sheet) setCapacity(g *group) error {
	if g.hold = s.hold; g.hold.Capacity > 0 || g.hold.Split() {
		if t := g.customers[0].in; t.Has(capacityColumn) {
			s.report.Warnf("%s: the column %s was not read; --capacity or --compartment replaces it", t.Name(), report.Quote(t.Header(capacityColumn)))
		}
		return nil
	}
	for _, rows := range [][]*row{g.own, g.shared} {
		var first *row
		for _, r := range rows {
			switch capacity, given := r.value(capacityColumn); {
			case !given:
			case capacity == 0:
				return r.errorf(capacityColumn, "the capacity must be above 0")
			case first == nil:
				first, g.hold.Capacity = r, capacity
			case capacity != g.hold.Capacity:
				return r.errorf(capacityColumn, "route %s has the capacity %s in row %d, and can have only one; if the column is not the vehicle's, give --capacity",
					report.Quote(g.id), report.Number(g.hold.Capacity), first.number)
			}
		}
		if first != nil {
			return nil
		}
	}
	return report.Usage(g.customers[0].errorf(capacityColumn, "nothing says what the vehicle of route %s holds; give --capacity, or a column headed capacity", report.Quote(g.id)))
}
