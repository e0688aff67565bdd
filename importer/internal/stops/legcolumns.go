package stops

import (
	"cmp"
	"slices"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
)

// bindSiteColumns finds each site's to_SITE and from_SITE, and reports whether there are any.
func (s *sheet) bindSiteColumns() bool {
	tried := map[string]bool{}
	for _, r := range s.rows {
		if r.role < site || tried[r.ID] || words.Key(r.ID) == "" {
			continue
		}
		tried[r.ID] = true
		for _, way := range []string{"to_", "from_"} {
			column := &table.Column{Name: way + r.ID, Kind: table.Leg}
			for _, t := range s.parts {
				if t.Add(column, column.Name, "distance "+column.Name, way+cmp.Or(r.Name, r.ID)) {
					s.siteColumns[column.Name] = column
				}
			}
		}
	}
	return len(s.siteColumns) > 0
}

// cell is where a leg may be written.
type cell struct {
	*row
	column *table.Column
}

// columnCost reads a route's legs from its rows. A way back that has no cell costs what the way
// out does.
func (s *sheet) columnCost(g *group) legs.Cost {
	rows, next := map[*legs.Place]*row{}, map[*row]*row{}
	for _, r := range slices.Concat(g.customers, g.sites, []*row{g.depot}) {
		rows[r.Place] = r
	}
	for i, r := range g.customers[1:] {
		next[g.customers[i]] = r
	}
	first, last := g.customers[0], g.customers[len(g.customers)-1]
	home, _ := last.value(toDepotColumn)
	if onward, given := last.value(toNextColumn); given && onward != home && onward != 0 {
		s.report.Warnf("%s: left out, since %s is the last stop; its way home is to_depot", last.in.At(last.number, toNextColumn), last.Place)
	}
	// The first cell is the one that an error names.
	cells := func(from, to *row) []cell {
		switch {
		case next[from] == to && !from.in.Has(toNextColumn) && to.in.Has(fromPreviousColumn):
			return []cell{{to, fromPreviousColumn}}
		case next[from] == to:
			return []cell{{from, toNextColumn}, {to, fromPreviousColumn}}
		case from == g.depot && to == first && g.depot.routeKey == to.routeKey && g.depot.index < to.index:
			return []cell{{to, fromDepotColumn}, {from, toNextColumn}, firstLeg(to), {to, toDepotColumn}}
		case from == g.depot && to == first:
			return []cell{{to, fromDepotColumn}, firstLeg(to), {to, toDepotColumn}}
		case from == g.depot:
			return []cell{{to, fromDepotColumn}, {from, s.siteColumns["to_"+to.ID]}, {to, toDepotColumn}}
		case to == g.depot:
			return []cell{{from, toDepotColumn}, {to, s.siteColumns["from_"+from.ID]}, {from, fromDepotColumn}, {to, s.siteColumns["to_"+from.ID]}}
		case !to.isCustomer():
			return []cell{{from, s.siteColumns["to_"+to.ID]}, {from, s.siteColumns["from_"+to.ID]}}
		case !from.isCustomer():
			return []cell{{to, s.siteColumns["from_"+from.ID]}, {to, s.siteColumns["to_"+from.ID]}}
		}
		return nil
	}
	return func(from, to *legs.Place) (float64, error) {
		all := cells(rows[from], rows[to])
		for _, c := range all {
			if x, given := c.value(c.column); given {
				return x, nil
			}
		}
		switch {
		case all == nil:
			return 0, legs.Missing(s.Name(), from, to, "the columns give only the legs along the route")
		case all[0].in.Has(all[0].column):
			return 0, legs.Missing(all[0].in.At(all[0].number, all[0].column), from, to, "the cell is empty")
		case all[0].column == nil:
			return 0, legs.Missing(all[0].Origin, from, to, "no column is headed to_"+to.ID)
		}
		return 0, legs.Missing(all[0].Origin, from, to, "no column is headed "+all[0].column.Name+"; name yours with --column "+all[0].column.Name+"=HEADER")
	}
}

// firstLeg is the way from the depot to the first stop, unless the cell is a 0 that only says
// that no stop comes before.
func firstLeg(first *row) cell {
	if x, _ := first.value(fromPreviousColumn); x == 0 {
		return cell{first, nil}
	}
	return cell{first, fromPreviousColumn}
}
