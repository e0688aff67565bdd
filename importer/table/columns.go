package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/report"
)

// Has reports whether the table has the column.
func (t *Table) Has(column *Column) bool {
	_, ok := t.position[column]
	return ok
}

// Missing returns the error for a column that the table must have and has not.
func (t *Table) Missing(column *Column, why string) error {
	return fmt.Errorf("%s: row %d: no column is headed %s, %s; name yours with --column %[3]s=HEADER",
		t.place, t.header.number, column.Name, why)
}

// Unit returns the one unit that the headers of these columns name, if any do.
func (t *Table) Unit(columns ...*Column) (string, error) {
	var first *Column
	for _, column := range columns {
		switch unit := t.units[column]; {
		case unit == "":
		case first == nil:
			first = column
		case !strings.EqualFold(unit, t.units[first]):
			return "", fmt.Errorf("%s: is in %s, but %s is in %s; convert one of them", t.At(t.header.number, column),
				report.Quote(unit), t.columnName(t.position[first]), report.Quote(t.units[first]))
		}
	}
	return t.units[first], nil
}

// Text returns a cell of this row. A column that the table lacks is empty.
func (t *Table) Text(column *Column) string {
	if i, ok := t.position[column]; ok {
		return t.Cell(i)
	}
	return ""
}

// Number returns a cell of this row, and whether it holds anything.
func (t *Table) Number(column *Column) (float64, bool, error) {
	i, ok := t.position[column]
	if !ok || t.Cell(i) == "" {
		return 0, false, nil
	}
	x, err := t.NumberAt(i)
	return x, err == nil, err
}

// Amount is Number for a column that cannot be negative.
func (t *Table) Amount(column *Column) (float64, bool, error) {
	const largest = 1e15 // far from overflow when squared and summed
	x, ok, err := t.Number(column)
	switch {
	case x < 0:
		return 0, false, t.Errorf(column, "%s is negative", report.Quote(t.Text(column)))
	case x > largest:
		return 0, false, t.Errorf(column, "%s is too large", report.Quote(t.Text(column)))
	}
	return x, ok, err
}

// At names a cell: file, row and column.
func (t *Table) At(row int, column *Column) string {
	if i, ok := t.position[column]; ok {
		return t.Place(row, i)
	}
	return fmt.Sprintf("%s: row %d", t.place, row)
}

// Errorf returns an error about a cell of this row.
func (t *Table) Errorf(column *Column, format string, args ...any) error {
	return fmt.Errorf("%s: %s", t.At(t.row, column), fmt.Sprintf(format, args...))
}

var totalWords = []string{"total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "totaal", "totale"}

// LooksLikeTotal reports whether this row is the word "Total" among numbers. A filling
// station could look the same, so the caller decides.
func (t *Table) LooksLikeTotal() bool {
	labelled := false
	for _, c := range t.cells {
		if c.Text == "" || parseNumeral(c.Text).valid() {
			continue
		}
		if labelled || !slices.Contains(totalWords, Key(c.Text)) {
			return false
		}
		labelled = true
	}
	return labelled
}

// Header returns a column's header as the file spells it.
func (t *Table) Header(column *Column) string {
	if i, ok := t.position[column]; ok {
		return t.headers[i]
	}
	return ""
}
