package legs

import (
	"fmt"
	"math"
	"slices"

	"github.com/restockd/restock/internal/importer/report"
	"github.com/restockd/restock/internal/importer/table"
)

const orderAdvice = "if the matrix follows the order of the stops, give --matrix-order rows"

// Match finds the places in the matrix: by its labels, else by its waypoints, else in
// order. A place stands in the list once for each time that the user's file lists it.
func (m *Matrix) Match(listed []*Place, out *report.Report) (Cost, error) {
	located := !slices.ContainsFunc(listed, func(p *Place) bool { return p.Location == nil })
	var cost Cost
	var how string
	var err error
	switch {
	case !m.inOrder && m.from.labels != nil:
		cost, how, err = m.byLabel(listed)
	case !m.inOrder && m.from.waypoints != nil && m.to.waypoints != nil && located:
		cost, how, err = m.byLocation(listed)
	default:
		cost, how, err = m.byOrder(listed)
	}
	if err == nil {
		out.Notef("legs: %s, %s, %s", m.name, m.kind, how)
	}
	return cost, err
}

// AtIndexes prices legs for places that know their own row and column.
func (m *Matrix) AtIndexes(indexes map[*Place]int) Cost {
	positions := map[*Place]position{}
	for place, i := range indexes {
		at := position{i, i}
		if i >= m.from.size {
			at.row = -1
		}
		if i >= m.to.size {
			at.column = -1
		}
		positions[place] = at
	}
	return m.cost(positions, func(p *Place) string { return fmt.Sprintf("number %d: %s", indexes[p], m.shape()) })
}

// Describe says what the matrix is, for the report.
func (m *Matrix) Describe() string { return m.name + ", " + m.kind }

// Named reports whether the matrix can find places by label or waypoint.
func (m *Matrix) Named() bool { return !m.inOrder && (m.from.labels != nil || m.from.waypoints != nil) }

func (m *Matrix) byLabel(listed []*Place) (Cost, string, error) {
	rows, columns := table.NewIDs(firstOnly(m.from.labels)), table.NewIDs(firstOnly(m.to.labels))
	// Ids that are numbers could meet labels that only count the rows, so all places
	// go by id or all by name.
	var best map[*Place]position
	var how string
	most := 0
	for _, by := range []struct {
		word  string
		label func(*Place) string
	}{{"id", func(p *Place) string { return p.ID }}, {"name", func(p *Place) string { return p.Name }}} {
		positions, found := map[*Place]position{}, 0
		for _, place := range listed {
			at := position{find(rows, by.label(place)), find(columns, by.label(place))}
			if at.row >= 0 || at.column >= 0 {
				found++
			}
			positions[place] = at
		}
		if found > most {
			best, how, most = positions, by.word, found
		}
	}
	if best == nil {
		return nil, "", fmt.Errorf("%s: its labels (%s) are not the stops' ids or names; %s", m.name, report.List(m.from.labels), orderAdvice)
	}
	if err := m.checkLabels(best, listed); err != nil {
		return nil, "", err
	}
	return m.cost(best, func(p *Place) string { return "labelled with the " + how + " of " + p.String() }), "matched by " + how, nil
}

// firstOnly blanks a label's repeats: a depot is often listed at both ends.
func firstOnly(labels []string) []string {
	first, seen := make([]string, len(labels)), map[string]bool{}
	for i, label := range labels {
		if !seen[label] {
			first[i], seen[label] = label, true
		}
	}
	return first
}

func find(labels table.IDs, label string) int {
	if i, match := labels.Find(label); match != table.NoMatch {
		return i
	}
	return -1
}

// checkLabels refuses a label that two different places answer to.
func (m *Matrix) checkLabels(positions map[*Place]position, listed []*Place) error {
	owners := map[int]*Place{}
	for _, place := range listed {
		row := positions[place].row
		if other := owners[row]; row >= 0 && other != nil && !samePlace(other, place) {
			return fmt.Errorf("%s: the label %s fits both %s and %s; give them different ids, or, %s",
				m.name, report.Quote(m.from.labels[row]), other.Origin, place.Origin, orderAdvice)
		}
		owners[row] = place
	}
	return nil
}

func samePlace(a, b *Place) bool {
	if a.Location != nil && b.Location != nil {
		return a.ID == b.ID && Kilometres(a.Location, b.Location) == 0
	}
	return a.ID == b.ID && a.Name == b.Name
}

// ordered returns the places as the rows would follow them, or nil if the sizes differ.
func (m *Matrix) ordered(listed []*Place) []*Place {
	for _, order := range [][]*Place{listed, distinct(listed)} {
		if len(order) == m.from.size && len(order) == m.to.size {
			return order
		}
	}
	return nil
}

func distinct(places []*Place) []*Place {
	seen := map[*Place]bool{}
	return slices.DeleteFunc(slices.Clone(places), func(p *Place) bool {
		again := seen[p]
		seen[p] = true
		return again
	})
}

func (m *Matrix) byOrder(listed []*Place) (Cost, string, error) {
	order := m.ordered(listed)
	if m.from.size != m.to.size {
		return nil, "", fmt.Errorf("%s: %s, so it is not square, and cannot hold every leg in the stops' order", m.name, m.shape())
	}
	if order == nil {
		return nil, "", fmt.Errorf("%s: %s, but there are %d places, the depot included, and nothing else to match them by",
			m.name, m.shape(), len(distinct(listed)))
	}
	indexes := map[*Place]int{}
	for i, place := range slices.Backward(order) {
		indexes[place] = i
		if x := m.value(i, i); x > 0 && !m.inOrder {
			return nil, "", fmt.Errorf("%s: the leg from %s to itself is %s, not 0, so rows and columns may be different places; %s",
				m.where(i, i), place, report.Number(x), orderAdvice)
		}
	}
	return m.AtIndexes(indexes), "matched in the order of the stops", nil
}

// Distances in kilometres. An engine moves each point to the nearest road.
const (
	usualSnap   = 0.5
	longestSnap = 5.0
	sameSpot    = 0.025
)

func (m *Matrix) byLocation(listed []*Place) (Cost, string, error) {
	if order := m.ordered(listed); order != nil && m.from.follows(order) && m.to.follows(order) {
		cost, _, err := m.byOrder(listed)
		return cost, "matched in the order of the stops, which its waypoints confirm", err
	}
	positions := map[*Place]position{}
	for _, place := range listed {
		positions[place] = position{m.from.locate(place), m.to.locate(place)}
	}
	return m.cost(positions, func(p *Place) string {
		_, away := m.from.nearest(p)
		if _, swapped := m.from.nearest(&Place{Location: Swapped(p.Location)}); swapped < usualSnap && away > longestSnap {
			return "at " + p.String() + ", but one is if latitude and longitude are swapped; OSRM takes longitude first"
		}
		if m.from.size != m.to.size {
			return "clearly at " + p.String() + "; " + m.shape() + ", so ask OSRM for all places as both sources and destinations"
		}
		return fmt.Sprintf("clearly at %s (the nearest waypoint is %.2f km away); %s", p, away, orderAdvice)
	}), "matched by coordinates", nil
}

// follows reports whether each waypoint is, give or take a door, the nearest to its place.
func (a axis) follows(order []*Place) bool {
	for i, place := range order {
		own := Kilometres(place.Location, a.waypoints[i].location)
		if own <= sameSpot || math.Abs(own-a.waypoints[i].snapped) <= sameSpot/10 {
			continue
		}
		if _, least := a.nearest(place); own > longestSnap+a.waypoints[i].snapped || own > least+sameSpot {
			return false
		}
	}
	return true
}

func (a axis) nearest(place *Place) (index int, away float64) {
	away = math.Inf(1)
	for i, w := range a.waypoints {
		if d := Kilometres(place.Location, w.location); d < away {
			index, away = i, d
		}
	}
	return index, away
}

// locate returns the one waypoint that can be the place, or -1.
func (a axis) locate(place *Place) int {
	index, away := a.nearest(place)
	if len(a.waypoints) == 0 || away > usualSnap+a.waypoints[index].snapped {
		return -1
	}
	for _, rival := range a.waypoints {
		if Kilometres(place.Location, rival.location) < 2*away && Kilometres(a.waypoints[index].location, rival.location) > 2*sameSpot {
			return -1
		}
	}
	return index
}
