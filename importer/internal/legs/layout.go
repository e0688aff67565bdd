package legs

import (
	"fmt"
	"math"
	"slices"

	"github.com/restockd/restock/importer/internal/words"
)

// split parts the columns of legs from the one that labels the rows, if any, and says
// whether the top row labels the columns. Words settle it. Ids that are numbers show
// themselves by the shape of the rest, or by a corner that is no leg.
func (s *sheet) split() (legs []*column, side *column, top bool) {
	isWords := func(c *column) bool { return c.fault != nil }
	legs = slices.DeleteFunc(slices.Clone(s.columns), isWords)
	if i := slices.IndexFunc(s.columns, isWords); i >= 0 {
		side = s.columns[i]
	}
	if len(legs) < 2 {
		return legs, side, false
	}
	height, width, first := len(s.rows), len(legs), legs[0]
	top = slices.ContainsFunc(legs, func(c *column) bool { return c.topIsWord }) || height == width+1
	var numbered bool // whether the first column of numbers is of ids
	switch {
	case first.index != 0:
	case top:
		numbered = height == width
	case height+1 == width:
		numbered = true
	case height == width:
		// An empty corner may also be the start of an empty diagonal.
		numbered = math.IsNaN(s.at(0, first)) && !math.IsNaN(s.at(1, legs[1])) &&
			!slices.ContainsFunc(legs[1:], func(c *column) bool { return s.at(0, c) != math.Trunc(s.at(0, c)) })
		top = numbered
	}
	// The depot's word may be the only one among the rows' ids, and stand in the corner.
	if first.index == 0 && first.topIsWord && height+1 == width && !legs[1].topIsWord && s.at(0, legs[1]) == 0 {
		top, numbered = false, true
	}
	if numbered {
		return legs[1:], first, top
	}
	return legs, side, top
}

func (s *sheet) matrix() (*Matrix, error) {
	legs, side, top := s.split()
	if len(s.rows) < 2 || len(legs) < 2 {
		return nil, fmt.Errorf("%s: not a matrix: neither rows and columns of numbers, nor JSON that starts with {", s.grid.Name())
	}
	first := 0
	if top {
		first = 1
	}
	m := &Matrix{
		name: s.grid.Name(), kind: "a matrix, from rows to columns",
		from: axis{size: len(s.rows) - first}, to: axis{size: len(legs)},
		value: func(i, j int) float64 { return s.at(first+i, legs[j]) },
		where: func(i, j int) string { return s.grid.Place(s.rows[first+i], legs[j].index) },
	}
	if side != nil {
		side.texts[0] = side.top
		for i := first; i < len(s.rows); i++ {
			m.from.labels = append(m.from.labels, side.texts[i])
		}
	}
	if top {
		m.to.labels = s.topLabels(legs, side)
	}
	if top && side != nil && slices.Contains([]string{"tofrom", "destinationorigin"}, words.Key(side.top)) {
		m.transpose()
	}
	return m, m.shareLabels()
}

func (s *sheet) topLabels(legs []*column, side *column) []string {
	var labels []string
	for _, c := range legs {
		labels = append(labels, c.top)
	}
	// R, and spaces as separators, leave out the corner.
	if last := len(labels) - 1; side != nil && last >= 0 && labels[last] == "" && side.index == 0 && side.top == side.texts[1] {
		labels = slices.Insert(labels[:last], 0, side.top)
	}
	return labels
}

func (m *Matrix) transpose() {
	value, where := m.value, m.where
	m.kind, m.from, m.to = "a matrix, from columns to rows as its corner says", m.to, m.from
	m.value = func(i, j int) float64 { return value(j, i) }
	m.where = func(i, j int) string { return where(j, i) }
}

// shareLabels lets one set of labels serve both sides of a square.
func (m *Matrix) shareLabels() error {
	switch {
	case (m.from.labels == nil) == (m.to.labels == nil):
	case m.from.size != m.to.size:
		return fmt.Errorf("%s: %s; label both its rows and its columns with the stops' ids", m.name, m.shape())
	case m.from.labels == nil:
		m.from.labels = m.to.labels
	default:
		m.to.labels = m.from.labels
	}
	return nil
}

func (m *Matrix) shape() string {
	return fmt.Sprintf("the matrix is %d rows by %d columns", m.from.size, m.to.size)
}
