package stops

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/words"
)

// arrange sorts a route's rows, and those that all routes share, by role.
func (s *sheet) arrange(g *group, onlyDepot *row) error {
	s.numberStops(g)
	ownDepot := slices.ContainsFunc(g.own, func(r *row) bool { return r.role == depot })
	ids := map[string]*row{}
	var reload *row // a depot row with stops above it
	for i, r := range slices.Concat(g.shared, g.own) {
		earlier := ids[r.ID]
		switch {
		case r.role == depot && ownDepot && i < len(g.shared):
		case r.role == depot && g.depot != nil && !sameSpot(g.depot, r):
			return r.errorf(idColumn, "route %s has its depot in row %d already; give any other place to reload at the type \"site\"",
				report.Quote(g.id), g.depot.number)
		case r.role == depot:
			if g.depot = cmp.Or(g.depot, r); len(g.customers) > 0 {
				reload = r
			}
		case r.ID == "":
			return r.errorf(r.idColumn(), "the cell is empty, and every stop needs an id")
		case earlier != nil && earlier.Place != r.Place:
			return r.errorf(r.idColumn(), "%s is in row %d already, and the ids of a route must differ; to number the stops instead, give --column id=",
				report.Quote(r.ID), earlier.number)
		case earlier != nil:
		case !r.isCustomer():
			ids[r.ID], g.sites = r, append(g.sites, r)
		default:
			ids[r.ID], g.customers = r, append(g.customers, r)
			if reload != nil && reload != g.depot {
				s.report.Warnf("%s: the visit to the depot between two stops was left out, since the policy chooses when to reload", reload.in.At(reload.number, nil))
			}
			reload = nil
		}
	}
	g.depot = cmp.Or(g.depot, onlyDepot)
	return cmp.Or(s.order(g), s.checkLocations(slices.Concat(g.customers, g.sites, []*row{g.depot})))
}

// numberStops gives a route's stops their positions for ids, where they have only names
// that repeat, or none.
func (s *sheet) numberStops(g *group) {
	customers := slices.DeleteFunc(slices.Clone(g.own), func(r *row) bool { return !r.isCustomer() })
	t := customers[0].in
	// A column headed "Customer" holds ids or names.
	meanings, _ := words.Translate(t.Header(idColumn))
	onlyNames := !t.Has(idColumn) || !t.Has(nameColumn) && !t.Chosen(idColumn) && slices.Equal(meanings, []string{"customer"})
	seen := map[string]*row{}
	var twin *row
	for _, r := range customers {
		if seen[r.ID] != nil && r.ID != "" && twin == nil {
			twin = r
		}
		seen[r.ID] = cmp.Or(seen[r.ID], r)
	}
	if twin != nil && onlyNames {
		s.report.Warnf("%s: %s is in row %d too; they were taken for two stops, and the route's stops have their positions for ids",
			t.At(twin.number, twin.idColumn()), twin.Place, seen[twin.ID].number)
	} else if !customers[0].unnamed() || customers[0].ID != "" {
		return
	}
	for i, r := range customers {
		r.Name, r.ID = r.ID, strconv.Itoa(i+1)
	}
}
