package history

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/table"
)

// closeness ranks how well a row fits a stop; the lower, the closer. A stop takes only
// its closest rows, so that customer 7 never passes for 007 while 007 is in the log, nor
// another route's stop 1 for this route's.
type closeness int

const (
	otherRoute closeness = 2 // added to a table.Match
	unseen     closeness = 4
)

// matcher finds the stops that a row is a visit of.
type matcher struct {
	stops     []Stop
	ids       table.IDs
	sharing   [][]int // for each distinct id, the stops that have it
	routes    table.IDs
	routeOf   []int
	hasRoutes bool

	best    []closeness
	taken   []int
	outdone int      // rows that closer ones displaced
	foreign []string // for each stop, the other route that its rows name
	mixed   map[string]bool

	strangers    []string
	strangerRows int
	matches      []match
}

type match struct {
	stop   int
	closer bool // than the rows that the stop took before
}

func newMatcher(stops []Stop, hasRoutes bool) *matcher {
	m := &matcher{
		stops: stops, mixed: map[string]bool{},
		best: slices.Repeat([]closeness{unseen}, len(stops)), taken: make([]int, len(stops)), foreign: make([]string, len(stops)),
	}
	var ids, routes []string
	idIndex, routeIndex := map[string]int{}, map[string]int{}
	for i, stop := range stops {
		if _, known := idIndex[stop.ID]; !known {
			idIndex[stop.ID], ids, m.sharing = len(ids), append(ids, stop.ID), append(m.sharing, nil)
		}
		if _, known := routeIndex[stop.Route]; !known {
			routeIndex[stop.Route], routes = len(routes), append(routes, stop.Route)
		}
		m.sharing[idIndex[stop.ID]] = append(m.sharing[idIndex[stop.ID]], i)
		m.routeOf = append(m.routeOf, routeIndex[stop.Route])
	}
	// Where no two routes of a fleet share an id, a visit is its stop's whoever made it.
	m.hasRoutes = hasRoutes && (len(routes) == 1 || len(ids) < len(stops))
	m.ids, m.routes = table.NewIDs(ids), table.NewIDs(routes)
	return m
}

// match returns the stops that take the row. The slice is valid until the next call.
func (m *matcher) match(id, route string) []match {
	m.matches = m.matches[:0]
	i, spelling := m.ids.Find(id)
	if spelling == table.NoMatch {
		return nil
	}
	named, routeSpelling := m.routes.Find(route)
	for _, stop := range m.sharing[i] {
		rank := closeness(spelling)
		if m.hasRoutes && (routeSpelling == table.NoMatch || named != m.routeOf[stop]) {
			if len(m.sharing[i]) > 1 && route != "" {
				continue
			}
			rank += otherRoute
		}
		if rank > m.best[stop] {
			continue
		}
		closer := rank < m.best[stop]
		if closer {
			m.outdone += m.taken[stop]
			m.best[stop], m.taken[stop], m.foreign[stop] = rank, 0, strings.Clone(route)
			delete(m.mixed, m.stops[stop].ID)
		} else if rank >= otherRoute && route != m.foreign[stop] {
			m.mixed[m.stops[stop].ID] = true
		}
		m.taken[stop]++
		m.matches = append(m.matches, match{stop, closer})
	}
	return m.matches
}

// noteStranger counts a row that no stop took.
func (m *matcher) noteStranger(id string) {
	const named = 5
	if _, spelling := m.ids.Find(id); spelling != table.NoMatch {
		m.outdone++
		return
	}
	m.strangerRows++
	if quoted := report.Quote(id); len(m.strangers) < named && !slices.Contains(m.strangers, quoted) {
		m.strangers = append(m.strangers, quoted)
	}
}

func (m *matcher) explain(file string, out *report.Report) error {
	if slices.Max(m.taken) == 0 {
		if m.strangerRows+m.outdone == 0 {
			return fmt.Errorf("%s: there are no visits below the header", file)
		}
		return fmt.Errorf("%s: no row is a visit of these stops; it has ids like %s, and they like %s; name the column of stops with --column id=HEADER",
			file, strings.Join(m.strangers, ", "), report.Quote(m.stops[0].ID))
	}
	if m.strangerRows > 0 {
		out.Warnf("%s: left out %s of other stops, such as %s", file, report.Count(m.strangerRows, "row"), strings.Join(m.strangers, ", "))
	}
	if m.outdone > 0 {
		out.Warnf("%s: left out %s with a stop's id under another route or with other leading zeros; to go by id alone, give --column route=",
			file, report.Count(m.outdone, "row"))
	}
	var unpadded, mixed []string
	for i, stop := range m.stops {
		if m.best[i] != unseen && m.best[i]%otherRoute == closeness(table.SameButZeros) {
			unpadded = append(unpadded, report.Quote(stop.ID))
		}
		if m.mixed[stop.ID] {
			mixed = append(mixed, report.Quote(stop.ID))
		}
	}
	if len(unpadded) > 0 {
		out.Notef("%s: matched without regard to leading zeros: %s", file, report.List(unpadded))
	}
	if len(mixed) > 0 {
		out.Warnf("%s: the visits of %s stand under several routes, and all were taken; to take one route's, give the route that id", file, report.List(mixed))
	}
	return nil
}
