package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
)

// Next moves to the next row of data.
func (t *Table) Next() bool {
	t.headed = false
	for t.Grid.Next() {
		first := !t.started
		t.started = true
		switch {
		case t.isHeader():
			t.headed = true
		case first && t.takeUnits(), t.sheet != "" && t.onlyRepeats():
		case len(t.cells) > len(t.headers) && t.sheet == "":
			t.err = t.overflow()
			return false
		case t.width > t.usualWidth && t.separator == ',':
			t.err = t.splitNumber()
			return t.err == nil
		default:
			return true
		}
	}
	return false
}

// Headed reports whether the header is repeated above this row, as it is over a new block, or
// where exports were joined end to end.
func (t *Table) Headed() bool { return t.headed }

func (t *Table) isHeader() bool {
	for _, header := range t.headerRows {
		if slices.EqualFunc(t.cells, header.cells, func(a, b cell) bool { return a.Text == b.Text }) {
			return true
		}
	}
	if len(t.cells) < 2 || len(t.cells) > 100 || t.cells[0].Text == "" || !slices.Contains(t.headers, t.cells[0].Text) {
		return false
	}
	if !slices.ContainsFunc(t.cells, func(c cell) bool { return parseNumeral(c.Text).valid() }) {
		if _, score := t.words.score(row{cells: t.cells}.texts()); score > max(1, len(t.position)/2) {
			t.err = t.Errorf(nil, "this header differs from the one in row %d; give every block the same columns, or a sheet of its own", t.above)
		}
	}
	return t.err != nil
}

// onlyRepeats reports whether all that is read of the row is merged with the row above.
func (t *Table) onlyRepeats() (repeats bool) {
	for i, c := range t.cells[:min(len(t.cells), len(t.uses))] {
		if c.Text != "" && t.uses[i].column != nil && !c.Repeated {
			return false
		}
		repeats = repeats || c.Repeated
	}
	return repeats
}

func (t *Table) overflow() error {
	advice := "quote any cell that holds the separator, and give every column a header"
	if t.separator == ',' {
		advice = "a comma in a name or a number splits the cell unless it is in quotes; or else give this column a header"
	}
	return fmt.Errorf("%s: %s stands beyond the header's last column; %s",
		t.Place(t.row, len(t.cells)-1), report.Quote(t.cells[len(t.cells)-1].Text), advice)
}

// splitNumber looks for an unquoted 1,200 in a row that has a cell too many, though an
// empty one.
func (t *Table) splitNumber() error {
	for i := range t.cells {
		rest, _, _ := strings.Cut(t.Cell(i+1), ".")
		if kind := t.kind(i); kind >= Degrees && isDigits(t.Cell(i)) && isDigits(rest) {
			return fmt.Errorf("%s: the row has more cells than the others, and %s,%s may be one number; put it in quotes, or remove the comma at the end",
				t.Place(t.row, i), t.Cell(i), t.Cell(i+1))
		}
	}
	return nil
}

// Rewind goes back to the header.
func (t *Table) Rewind() {
	t.Close()
	t.err, t.read, t.started, t.marks, t.unitAt = nil, 0, false, nil, nil
}
