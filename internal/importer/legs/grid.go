package legs

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/restockd/restock/internal/importer/report"
	"github.com/restockd/restock/internal/importer/source"
	"github.com/restockd/restock/internal/importer/table"
)

const maxPlaces = 6000

// noWay lists what programs write where there is no leg.
var noWay = []string{"", "-", "null", "none", "nan", "na", "n/a", "#n/a", "inf", "infinity"}

func isNoWay(text string) bool { return slices.Contains(noWay, strings.ToLower(text)) }

// sheet is a grid before it is known whether its first row and column are labels.
// Those are kept both as text and as numbers, with what stops them being numbers.
type sheet struct {
	grid      *table.Grid
	rows      []int
	values    [][]float64
	top, side []string
	topFault  error // in the first row, the corner aside
	sideFault error // in the first column, the corner aside
	width     int
}

func readGrid(file *source.File, opts Options, out *report.Report) (*Matrix, error) {
	grid, err := table.OpenGrid(file, opts.Table, out)
	if err != nil {
		return nil, err
	}
	defer grid.Close()
	s := &sheet{grid: grid}
	for grid.Next() {
		if len(s.rows) == 0 && isPairList(grid) {
			return readPairs(file, opts, out)
		}
		if err := s.addRow(); err != nil {
			return nil, err
		}
	}
	if err := grid.Err(); err != nil {
		return nil, err
	}
	return s.matrix()
}

func (s *sheet) addRow() error {
	g, first := s.grid, len(s.rows) == 0
	if len(s.rows) > maxPlaces || g.Len() > maxPlaces+1 {
		return fmt.Errorf("%s: more places than the limit of %d", g.Place(g.Row(), g.Len()-1), maxPlaces)
	}
	values := make([]float64, g.Len())
	for j := range values {
		var err error
		if values[j] = math.NaN(); g.IsNumber(j) || !isNoWay(g.Cell(j)) {
			values[j], err = g.NumberAt(j)
		}
		switch {
		case err == nil:
		case first && j == 0:
			values[j] = math.NaN()
		case first:
			s.topFault = err
		case j == 0:
			s.sideFault = err
		default:
			return err
		}
		if first {
			s.top = append(s.top, g.Cell(j))
		}
	}
	s.rows, s.values, s.side = append(s.rows, g.Row()), append(s.values, values), append(s.side, g.Cell(0))
	s.width = max(s.width, g.Len())
	return nil
}

// hasLabels decides for the first row and the first column. Words settle it. Ids that
// are numbers show themselves by a corner that is no leg, or by the diagonal: a label
// row alone pushes it down a row.
func (s *sheet) hasLabels() (top, side bool) {
	top, side = s.topFault != nil, s.sideFault != nil
	switch height := len(s.rows); {
	case top && side:
		return true, true
	case top:
		return true, height == s.width
	case side:
		return height == s.width, true
	case height == s.width+1:
		return true, false
	case height+1 == s.width:
		return false, true
	}
	// An empty corner may also be the start of an empty diagonal.
	labelled := math.IsNaN(s.values[0][0]) && !math.IsNaN(s.at(1, 1))
	return labelled, labelled
}

func (s *sheet) at(i, j int) float64 {
	if i >= len(s.values) || j >= len(s.values[i]) {
		return math.NaN()
	}
	return s.values[i][j]
}

func (s *sheet) matrix() (*Matrix, error) {
	top, side := s.hasLabels()
	var down, across int
	if top {
		down = 1
	}
	if side {
		across = 1
	}
	m := &Matrix{
		name: s.grid.Name(), kind: "a matrix, from rows to columns",
		from: axis{size: len(s.rows) - down}, to: axis{size: s.width - across},
		value: func(i, j int) float64 { return s.at(i+down, j+across) },
		where: func(i, j int) string { return s.grid.Place(s.rows[i+down], j+across) },
	}
	if side {
		m.from.labels = s.side[down:]
	}
	if top {
		// R, and spaces as separators, leave out the corner.
		if cornerless := side && len(s.top) == m.to.size && s.top[0] == s.side[min(1, len(s.side)-1)]; cornerless {
			m.to.labels = s.top
		} else {
			m.to.labels = append(s.top, make([]string, s.width-len(s.top))...)[across:]
		}
	}
	if corner := table.Key(s.top[0]); top && side && (corner == "tofrom" || corner == "destinationorigin") {
		m.transpose()
	}
	return m, m.shareLabels()
}

func (m *Matrix) transpose() {
	value, where := m.value, m.where
	m.kind, m.from, m.to = "a matrix, from columns to rows as its corner says", m.to, m.from
	m.value = func(i, j int) float64 { return value(j, i) }
	m.where = func(i, j int) string { return where(j, i) }
}

// shareLabels lets one set of labels serve both sides of a square.
func (m *Matrix) shareLabels() error {
	if (m.from.labels == nil) == (m.to.labels == nil) {
		return nil
	}
	if m.from.size != m.to.size {
		return fmt.Errorf("%s: %s; label both its rows and its columns with the stops' ids", m.name, m.shape())
	}
	if m.from.labels == nil {
		m.from.labels = m.to.labels
	}
	m.to.labels = m.from.labels
	return nil
}

func (m *Matrix) shape() string {
	return "the matrix has " + report.Count(m.from.size, "row") + " and " + strconv.Itoa(m.to.size) + " columns"
}
