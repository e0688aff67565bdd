package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/words"
)

// Has reports whether the table has the column.
func (t *Table) Has(column *Column) bool {
	_, ok := t.position[column]
	return ok
}

// Missing returns the error for a column that the table must have and has not.
func (t *Table) Missing(column *Column, why string) error {
	return fmt.Errorf("%s: row %d: no column is headed %s, %s; name yours with --column %[3]s=HEADER",
		t.place, t.above, column.Name, why)
}

// Headers returns all headers as the file spells them.
func (t *Table) Headers() []string { return t.headers }

// Header returns a column's header.
func (t *Table) Header(column *Column) string {
	if i, ok := t.position[column]; ok {
		return t.headers[i]
	}
	return ""
}

// Position returns where a column stands, counted from 0, or else -1.
func (t *Table) Position(column *Column) int {
	if i, ok := t.position[column]; ok {
		return i
	}
	return -1
}

// Sample returns the texts at position i in the table's first rows, without the empty ones.
func (t *Table) Sample(i int) (texts []string) {
	for _, r := range t.sample {
		if i >= 0 && i < len(r.cells) && r.cells[i].Text != "" && r.cells[i].Text != t.headers[i] {
			texts = append(texts, r.cells[i].Text)
		}
	}
	return texts
}

// Mostly reports whether most of the Sample at position i passes a test.
func (t *Table) Mostly(i int, passes func(string) bool) bool {
	sample := t.Sample(i)
	all := len(sample)
	return 2*len(slices.DeleteFunc(sample, passes)) < all
}

// Text returns a cell of this row as the sheet shows it. A column that the table lacks is empty.
func (t *Table) Text(column *Column) string {
	i, ok := t.position[column]
	switch {
	case !ok || i >= len(t.cells):
		return ""
	case t.cells[i].Shown != "":
		return Clean(t.cells[i].Shown)
	}
	return t.cells[i].Text
}

// Failed returns an error if a cell of this row holds a formula's error, such as #N/A.
func (t *Table) Failed(columns ...*Column) error {
	for _, column := range columns {
		if text := t.Text(column); isFailure(text) {
			return t.Errorf(column, "%s is a spreadsheet's error, not a value; correct the cell", report.Quote(text))
		}
	}
	return nil
}

// failures are the errors of Excel and Calc, which they translate.
var failures = strings.Fields(`na nv nb nd ref rif bezug verw value wert valeur valor valore waarde div0 deel0 name nom nombre naam nome
	num zahl getal null nul nulo nullo leeg spill calc error`)

func isFailure(text string) bool {
	return len(text) > 2 && (text[0] == '#' && text == strings.ToUpper(text) && (slices.Contains(failures, words.Key(text)) || strings.Trim(text, "#") == "") ||
		strings.HasPrefix(text, "Err:5"))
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

// Filled returns the texts of this row's cells that hold any.
func (t *Table) Filled() []string { return row{cells: t.cells}.filled() }

// Lone returns the text of a row that has only one, or a date beside its label.
func (g *Grid) Lone() (string, bool) {
	last := g.cells[len(g.cells)-1].Text
	if len(g.cells) == 2 && len(last) >= len("1.1.26") && len(g.cells[0].Text) <= len("Datum:") && words.Is(g.cells[0].Text, words.DateFiller) && IsDate(last) {
		return last, true
	}
	return last, !slices.ContainsFunc(g.cells[:len(g.cells)-1], func(c cell) bool { return c.Text != "" })
}

// Digest is the same for rows whose cells are the same.
func (t *Table) Digest() uint32 {
	const prime = 16777619 // FNV-1a, which hash/fnv offers only for bytes
	sum := uint32(2166136261)
	for _, c := range t.cells {
		for i := range len(c.Text) {
			sum = (sum ^ uint32(c.Text[i])) * prime
		}
		sum *= prime
	}
	return sum
}

// HeaderRow returns the number of the header's row.
func (t *Table) HeaderRow() int { return t.above }

// SaysTotal reports whether a cell of this row has a word for a total or an average. A
// filling station may be called so too, so the caller decides.
func (t *Table) SaysTotal() bool {
	return slices.ContainsFunc(t.cells, func(c cell) bool {
		return c.Text != "" && !parseNumeral(c.Text).valid() && words.In(c.Text, words.Total, words.Average, words.Statistic)
	})
}
