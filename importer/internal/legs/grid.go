package legs

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/table"
)

const maxPlaces = 6000

// noWay lists what programs write where there is no leg.
var noWay = []string{"", "-", "null", "none", "nan", "na", "n/a", "#n/a", "inf", "infinity"}

func isNoWay(text string) bool { return slices.Contains(noWay, strings.ToLower(text)) }

// sheet is a grid before it is known which of its cells are labels.
type sheet struct {
	grid    *table.Grid
	rows    []int
	values  [][]float64
	columns []*column
}

// column is what the cells of one column are, besides their values.
type column struct {
	index     int
	top       string
	topIsWord bool
	// The rest is of the cells below the top one.
	texts   map[int]string // by row: all of the first column's, and the others' words
	numbers int
	fault   error // why its first word is not a number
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
	g, i := s.grid, len(s.rows)
	if i > maxPlaces || g.Len() > maxPlaces+1 {
		return fmt.Errorf("%s: more places than the limit of %d", g.Place(g.Row(), g.Len()-1), maxPlaces)
	}
	for len(s.columns) < g.Len() {
		s.columns = append(s.columns, &column{index: len(s.columns), texts: map[int]string{}})
	}
	values := slices.Repeat([]float64{math.NaN()}, g.Len())
	for j, c := range s.columns[:g.Len()] {
		text, isNumber := g.Cell(j), g.IsNumber(j)
		isWord := !isNumber && !isNoWay(text)
		if i == 0 {
			c.top, c.topIsWord = text, isWord
		} else if j == 0 || isWord {
			c.texts[i] = strings.Clone(text)
		}
		var err error
		switch {
		case isNumber:
			if values[j], err = g.NumberAt(j); err != nil {
				return err
			}
			c.numbers += min(i, 1)
		case isWord && i > 0 && c.fault == nil:
			_, c.fault = g.NumberAt(j)
		}
		if j > 0 && c.numbers > 0 && c.fault != nil {
			return c.fault
		}
	}
	s.rows, s.values = append(s.rows, g.Row()), append(s.values, values)
	return nil
}

func (s *sheet) at(i int, c *column) float64 {
	if i >= len(s.values) || c.index >= len(s.values[i]) {
		return math.NaN()
	}
	return s.values[i][c.index]
}
