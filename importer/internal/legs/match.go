package legs

import (
	"fmt"
	"slices"

	"github.com/restockd/restock/importer/internal/report"
)

const orderAdvice = "if the matrix follows the order of the stops, give --matrix-order rows"

// Match finds the places in the matrix: by its labels, else by its waypoints, else in
// order. A place stands in the list once for each time that the user's file lists it.
func (m *Matrix) Match(listed []*Place, out *report.Report) (Cost, error) {
	match := m.byOrder
	if m.Finds(listed) && m.from.labels != nil {
		match = m.byLabel
	} else if m.Finds(listed) {
		match = m.byLocation
	}
	cost, how, err := match(listed)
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

// Finds reports whether the matrix can find these places by label or by waypoint.
func (m *Matrix) Finds(places []*Place) bool {
	located := !slices.ContainsFunc(places, func(p *Place) bool { return p.Location == nil })
	return !m.inOrder && (m.from.labels != nil || m.from.waypoints != nil && m.to.waypoints != nil && located)
}

// ordered returns the places as the rows would follow them, or nil if the sizes differ.
func (m *Matrix) ordered(listed []*Place) []*Place {
	for _, order := range [][]*Place{listed, distinct(listed)} {
		if m.from.size == m.to.size && m.from.size == len(order) {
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
