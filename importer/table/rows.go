package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/report"
)

// Next moves to the next row of data.
func (t *Table) Next() bool {
	for t.Grid.Next() {
		first := !t.started
		t.started = true
		switch {
		case slices.Equal(t.cells, t.header.cells): // exports that were joined end to end
		case first && t.takeUnits():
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
		if kind := t.kinds[i]; (kind == Number || kind == Degrees) && isDigits(t.Cell(i)) && isDigits(rest) {
			return fmt.Errorf("%s: the row has more cells than the others, and %s,%s may be one number; put it in quotes, or remove the comma at the end",
				t.Place(t.row, i), t.Cell(i), t.Cell(i+1))
		}
	}
	return nil
}

// takeUnits reads the row as a row of units, if words stand in it where numbers belong
// and it says nothing else.
func (t *Table) takeUnits() bool {
	units := map[*Column]string{}
	for column, i := range t.position {
		text := strings.Trim(t.Cell(i), "()[]- ")
		switch {
		case t.Cell(i) == "" || column.Kind == Dates && !strings.ContainsAny(text, "0123456789"):
		case column.Kind == Text && text == "":
		case column.Kind == Text || column.Kind == Dates || strings.ContainsAny(strings.TrimPrefix(text, "m3"), "0123456789#"):
			return false
		default:
			units[column] = text
		}
	}
	for column, unit := range units {
		if unit != "" {
			t.units[column] = unit
		}
	}
	return len(units) > 0
}

// Rewind goes back to the header. If that fails, Next and Err say so.
func (t *Table) Rewind() {
	stream, err := t.open()
	if t.err = err; err == nil {
		t.stream.Close()
		t.stream, t.read, t.started, t.marks = stream, 0, false, nil
	}
}
