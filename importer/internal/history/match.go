package history

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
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
	stops   []Stop
	ids     table.IDs
	sharing [][]int // for each distinct id, the stops that have it
	names   names
	routes  table.IDs
	routeOf []int
	// needsRoutes is false where no two routes of a fleet share an id: a visit is then its
	// stop's, whoever made it.
	needsRoutes, hasRoutes bool

	best    []closeness
	taken   []int
	outdone int      // rows that closer ones displaced
	foreign []string // for each stop, the other route that its rows name
	mixed   map[string]bool

	strangers    []string
	strangerRows int
	totals       map[string]bool
	matches      []match
}

type match struct {
	stop int
	rank closeness
}

func newMatcher(stops []Stop) *matcher {
	m := &matcher{
		stops: stops, mixed: map[string]bool{}, totals: map[string]bool{}, names: newNames(stops),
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
	m.needsRoutes = len(routes) == 1 || len(ids) < len(stops)
	m.ids, m.routes = table.NewIDs(ids), table.NewIDs(routes)
	return m
}

// candidates returns the stops that have a text for their id, or else for their name.
func (m *matcher) candidates(text string, byName bool) ([]int, table.Match) {
	if i, spelling := m.ids.Find(text); spelling != table.NoMatch && (!byName || m.names.find(text) == nil) {
		return m.sharing[i], spelling
	}
	return m.names.find(text), table.Same
}

func (m *matcher) knows(text string) bool {
	stops, _ := m.candidates(text, false)
	return stops != nil
}

// find returns the stops that a row may be of. The slice is valid until the next call.
func (m *matcher) find(text, route string, byName bool) ([]match, error) {
	m.matches = m.matches[:0]
	stops, spelling := m.candidates(text, byName)
	named, routeSpelling := 0, table.NoMatch
	if m.hasRoutes && stops != nil {
		named, routeSpelling = m.routes.Find(route)
	}
	for _, stop := range stops {
		rank := closeness(spelling)
		if m.hasRoutes && m.stops[stop].Route != "" && (routeSpelling == table.NoMatch || named != m.routeOf[stop]) {
			if route != "" && slices.ContainsFunc(stops, func(other int) bool { return m.routeOf[other] != m.routeOf[stop] }) {
				continue
			}
			rank += otherRoute
		}
		if len(m.matches) > 0 && m.stops[stop].ID != m.stops[m.matches[0].stop].ID {
			return nil, fmt.Errorf("%s is the name of several stops; give the log a column of their ids", report.Quote(text))
		}
		m.matches = append(m.matches, match{stop, rank})
	}
	return m.matches, nil
}

// take reports whether a stop takes a row, and whether that is closer than its rows so far.
func (m *matcher) take(found match, route string) (taken, closer bool) {
	stop := found.stop
	if found.rank > m.best[stop] {
		m.outdone++
		return false, false
	}
	if closer = found.rank < m.best[stop]; closer {
		m.outdone += m.taken[stop]
		m.best[stop], m.taken[stop], m.foreign[stop] = found.rank, 0, strings.Clone(route)
		delete(m.mixed, m.stops[stop].ID)
	} else if found.rank >= otherRoute && route != m.foreign[stop] {
		m.mixed[m.stops[stop].ID] = true
	}
	m.taken[stop]++
	return true, closer
}

// isTotal reports whether what stands for a stop that is not known is a word for a total.
func (m *matcher) isTotal(id string) bool {
	const most = 1 << 16
	total, known := m.totals[id]
	if !known {
		if total = words.In(id, words.Total) || words.Is(id, words.Average); len(m.totals) < most {
			m.totals[strings.Clone(id)] = total
		}
	}
	return total
}

// noteStranger counts a row that no stop took.
func (m *matcher) noteStranger(id string) {
	const named = 5
	if m.knows(id) {
		m.outdone++
		return
	}
	if m.strangerRows++; len(m.strangers) < named && !slices.Contains(m.strangers, report.Quote(id)) {
		m.strangers = append(m.strangers, report.Quote(id))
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
