package table

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
)

// NumberAt reads this row's cell i as a number.
func (g *Grid) NumberAt(i int) (float64, error) {
	text := g.Cell(i)
	if text != "" && g.cells[i].Number {
		return strconv.ParseFloat(text, 64)
	}
	if g.kind(i) == Degrees {
		return g.degreesAt(i)
	}
	n := parseNumeral(text)
	if !n.valid() && g.kind(i) == Leg {
		if minutes, ok := parseClock(text); ok {
			return minutes, nil
		}
	}
	return g.resolve(n, i, text)
}

// resolve chooses between the readings of the text in cell i.
func (g *Grid) resolve(n numeral, i int, text string) (float64, error) {
	mark := g.opts.Decimal
	switch {
	case !n.valid():
		return 0, fmt.Errorf("%s: %s is not a number", g.Place(g.row, i), report.Quote(text))
	case mark != 0 && math.IsNaN(n.with(mark)):
		return 0, fmt.Errorf("%s: %s is not a number with a decimal %s; check --decimal", g.Place(g.row, i), report.Quote(text), markName(mark))
	case mark != 0:
		return n.with(mark), nil
	case !n.ambiguous():
		return n.with(n.mark()), nil
	}
	if g.marks == nil {
		var err error
		if g.marks, err = surveyMarks(g); err != nil {
			return 0, err
		}
	}
	if mark = g.marks.settle(g.group(i), g.separator, text); mark == 0 {
		return 0, fmt.Errorf("%s: %s could be %s or %s, and the file's other numbers do not settle it; give --decimal point or --decimal comma",
			g.Place(g.row, i), report.Quote(text), report.Number(n.point), report.Number(n.comma))
	}
	return n.with(mark), nil
}

// IsNumber reports whether this row's cell i can be read as a leg.
func (g *Grid) IsNumber(i int) bool { return isNumber(g.Cell(i)) }

func isNumber(text string) bool {
	if parseNumeral(text).valid() {
		return true
	}
	_, ok := parseClock(text)
	return ok
}

// group returns the column whose cells are first asked about cell i.
func (g *Grid) group(i int) int {
	if g.kinds == nil {
		return 0
	}
	return i
}

func markName(mark byte) string {
	if mark == ',' {
		return "comma"
	}
	return "point"
}

// evidence is what some cells show of their decimal mark.
type evidence struct {
	point, comma bool
	bareWhole    bool // 950 beside 1.200 suggests twelve hundred
}

func (e *evidence) add(n numeral) {
	e.point = e.point || n.mark() == '.'
	e.comma = e.comma || n.mark() == ','
	e.bareWhole = e.bareWhole || n.point == n.comma && n.point != 0
}

type markSurvey struct {
	columns          map[int]*evidence
	amounts, degrees evidence
}

func surveyMarks(g *Grid) (*markSurvey, error) {
	all := g.again()
	survey := &markSurvey{columns: map[int]*evidence{}}
	for all.Next() {
		for i, c := range all.cells {
			switch kind := all.kind(i); {
			case c.Number:
			case kind == Degrees:
				survey.degrees.add(parseNumeral(c.Text))
			case kind.numeric():
				digits, _ := cutUnit(c.Text)
				n := parseNumeral(digits)
				if survey.columns[all.group(i)] == nil {
					survey.columns[all.group(i)] = &evidence{}
				}
				survey.columns[all.group(i)].add(n)
				survey.amounts.add(n)
			}
		}
	}
	return survey, all.Err()
}

// settle returns the decimal mark of an ambiguous text, or 0. The nearest cells that
// show a mark decide, provided that they agree.
func (s *markSurvey) settle(column int, separator byte, text string) byte {
	var own evidence
	if e := s.columns[column]; e != nil {
		own = *e
	}
	witnesses := []evidence{own, s.amounts}
	// Coordinates are pasted from maps, points and all, into sheets that write a
	// decimal comma. Their points count only where nothing hints at such a sheet.
	if separator == ',' || s.degrees.comma || separator != ';' && !own.bareWhole {
		witnesses = append(witnesses, s.degrees)
	}
	for _, e := range witnesses {
		switch {
		case e.point && e.comma:
			return 0
		case e.point:
			return '.'
		case e.comma:
			return ','
		}
	}
	if separator == ',' && strings.Contains(text, ".") && !own.bareWhole {
		return '.'
	}
	return 0
}
