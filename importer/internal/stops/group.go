package stops

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/cargo"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
)

// group is the rows of one route.
type group struct {
	routeKey
	id        string
	depot     *row // nil if the sheet has none
	sites     []*row
	customers []*row
	own       []*row // every row that names the route
	shared    []*row // those that serve all routes
	hold      cargo.Hold
}

// groups splits the sheet into routes, in the order in which they first appear.
func (s *sheet) groups() ([]*group, error) {
	if err := s.settleKeys(); err != nil {
		return nil, err
	}
	s.placeDepot()
	s.mergeRepeats()
	var groups []*group
	byKey, others := map[routeKey]*group{}, map[routeKey][]*row{}
	for _, r := range s.rows {
		switch {
		case !r.isCustomer():
			others[r.routeKey] = append(others[r.routeKey], r)
		case byKey[r.routeKey] == nil:
			byKey[r.routeKey] = &group{routeKey: r.routeKey}
			groups = append(groups, byKey[r.routeKey])
			fallthrough
		default:
			byKey[r.routeKey].own = append(byKey[r.routeKey].own, r)
		}
	}
	if err := s.share(groups, others); err != nil {
		return nil, err
	}
	groups, err := s.name(groups)
	if err != nil {
		return nil, err
	}
	s.warnOfLookalikes(groups)
	only := s.onlyDepot()
	for _, g := range groups {
		if err := s.arrange(g, only); err != nil {
			return nil, err
		}
	}
	return groups, nil
}

// share gives each route the depots and sites that serve it.
func (s *sheet) share(groups []*group, others map[routeKey][]*row) error {
	if groups[0].routeKey == (routeKey{}) && len(groups) == 1 {
		groups[0].own = s.rows
		return nil
	}
	served := map[routeKey]bool{}
	for _, g := range groups {
		for _, key := range g.wider() {
			if served[key] = true; key == (routeKey{}) {
				g.shared = others[key]
			} else {
				g.own = append(g.own, others[key]...)
			}
		}
		slices.SortStableFunc(g.own, func(a, b *row) int { return a.index - b.index })
	}
	for _, r := range s.rows {
		if !served[r.routeKey] {
			return r.errorf(routeColumn, "route %s has no stops; leave the cell empty for a depot or site that all routes share", report.Quote(join(r.route, r.block, r.day)))
		}
	}
	return nil
}

// name calls each route by its cell, with its block or day where that is needed to tell it apart.
// It returns the routes that are wanted.
func (s *sheet) name(groups []*group) ([]*group, error) {
	sharing, wanted := map[string]int{}, s.opts.GetRouteId()
	for _, g := range groups {
		sharing[g.route]++
	}
	for _, g := range groups {
		if g.id = g.route; sharing[g.route] > 1 || g.route == "" && len(groups) > 1 {
			g.id = join(g.route, g.block, g.day)
		}
	}
	switch i := slices.IndexFunc(groups, func(g *group) bool { return g.id == wanted }); {
	case len(groups) == 1 && groups[0].id == "":
		groups[0].id = cmp.Or(wanted, source.Stem(s.files.Sheet.Path))
	case wanted != "" && i < 0:
		return nil, fmt.Errorf("%s: no row is of the route %s; check --route-id", s.Name(), report.Quote(wanted))
	case wanted != "":
		return groups[i : i+1], nil
	}
	var split []string
	for _, g := range groups {
		if g.id = cmp.Or(g.id, source.Stem(s.files.Sheet.Path)); g.id != g.route && len(groups) > 1 {
			split = append(split, report.Quote(g.id))
		}
	}
	if split != nil {
		s.report.Notef("%s: each sheet, block or day is a route: %s", s.Name(), report.List(split))
	}
	return groups, nil
}

func (s *sheet) warnOfLookalikes(groups []*group) {
	seen := map[string]string{}
	for _, g := range groups {
		if other, ok := seen[strings.ToLower(g.id)]; ok {
			s.report.Warnf("%s: %s and %s differ only in case, and were taken for two routes",
				g.own[0].in.At(g.own[0].number, routeColumn), report.Quote(other), report.Quote(g.id))
		}
		seen[strings.ToLower(g.id)] = g.id
	}
}
