package stops

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restockd/restock/importer/report"
)

// group is the rows of one route.
type group struct {
	id        string
	depot     *row // nil if the sheet has none
	sites     []*row
	customers []*row
	own       []*row // every row that names the route
	capacity  float64
}

// groups splits the sheet into routes, in the order in which they first appear.
func (s *sheet) groups(defaultID string) ([]*group, error) {
	s.mergeRepeats()
	routed := slices.ContainsFunc(s.rows, func(r *row) bool { return r.role == customer && r.route != "" })
	var groups []*group
	var shared []*row
	byID := map[string]*group{}
	for _, r := range s.rows {
		id := r.route
		switch {
		case !routed:
			id = defaultID
		case id == "" && r.role == customer:
			return nil, s.errorf(r, routeColumn, "%s has no route; fill the route in on every row", r.Place)
		case id == "":
			shared = append(shared, r)
			continue
		}
		if byID[id] == nil {
			byID[id] = &group{id: id}
			groups = append(groups, byID[id])
		}
		byID[id].own = append(byID[id].own, r)
	}
	if s.opts.RouteID != "" && routed {
		if byID[s.opts.RouteID] == nil {
			return nil, fmt.Errorf("%s: no row is of the route %s, which --route-id names", s.Name(), report.Quote(s.opts.RouteID))
		}
		groups = []*group{byID[s.opts.RouteID]}
	}
	s.warnOfLookalikes(groups)
	only := s.onlyDepot()
	for _, g := range groups {
		if err := s.arrange(g, shared, only); err != nil {
			return nil, err
		}
	}
	return groups, nil
}

func (s *sheet) warnOfLookalikes(groups []*group) {
	seen := map[string]string{}
	for _, g := range groups {
		if other, ok := seen[strings.ToLower(g.id)]; ok {
			s.report.Warnf("%s: %s and %s differ only in case, and were taken for two routes",
				s.At(g.own[0].number, routeColumn), report.Quote(other), report.Quote(g.id))
		}
		seen[strings.ToLower(g.id)] = g.id
	}
}

// arrange sorts a route's rows, and those that all routes share, by role.
func (s *sheet) arrange(g *group, shared []*row, onlyDepot *row) error {
	ownDepot := slices.ContainsFunc(g.own, func(r *row) bool { return r.role == depot })
	ids := map[string]*row{}
	var reload *row // a depot row with stops above it
	for _, r := range slices.Concat(shared, g.own) {
		if r.role == customer && !s.Has(idColumn) && !s.Has(nameColumn) {
			r.ID = strconv.Itoa(len(g.customers) + 1)
		}
		earlier := ids[r.ID]
		switch {
		case r.role == depot && ownDepot && r.route == "" && len(shared) > 0:
		case r.role == depot && g.depot != nil && !sameSpot(g.depot, r):
			return s.errorf(r, idColumn, "route %s has its depot in row %d already; give any other place to reload at the type \"site\"",
				report.Quote(g.id), g.depot.number)
		case r.role == depot:
			if g.depot = cmp.Or(g.depot, r); len(g.customers) > 0 {
				reload = r
			}
		case r.ID == "":
			return s.errorf(r, cmp.Or(s.present(idColumn), nameColumn), "the cell is empty, and every stop needs an id")
		case earlier != nil && earlier.Place != r.Place:
			return s.errorf(r, cmp.Or(s.present(idColumn), nameColumn), "%s is in row %d already, and the ids of a route must differ", report.Quote(r.ID), earlier.number)
		case earlier != nil:
		case r.role == site:
			ids[r.ID], g.sites = r, append(g.sites, r)
		default:
			ids[r.ID], g.customers = r, append(g.customers, r)
			if reload != nil && reload != g.depot {
				s.report.Warnf("%s: the visit to the depot between two stops was left out, since the policy chooses when to reload", s.At(reload.number, nil))
			}
			reload = nil
		}
	}
	if g.depot = cmp.Or(g.depot, onlyDepot); len(g.customers) == 0 {
		return s.errorf(g.own[0], routeColumn, "route %s has no stops; leave the cell empty for a depot or site that all routes share", report.Quote(g.id))
	}
	return cmp.Or(s.order(g), s.setCapacity(g, shared), s.checkLocations(slices.Concat(g.customers, g.sites, []*row{g.depot})))
}
