// Package table reads a table as people save it: CSV, TSV or xlsx, in any usual
// encoding, under a title, with numbers and dates in any usual spelling.
//
// Rows are streamed. A cell that can be read in two ways, such as 1,234 or
// 03/04/2026, costs one more pass over the file, to see whether other cells settle it.
package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/internal/importer/report"
	"github.com/restockd/restock/internal/importer/source"
	"github.com/restockd/restock/internal/suggest"
)

const (
	// MaxBytes limits the size of a table's file.
	MaxBytes = 2 << 30
	maxRows  = 50_000_000
)

// Options settle what a file may leave open. The zero value settles nothing.
type Options struct {
	// Sheet names a workbook's sheet, and SheetFlag the flag that does so.
	Sheet, SheetFlag string
	// Encoding is the code page of text without a byte-order mark.
	Encoding string
	// Decimal is the decimal mark, '.' or ','.
	Decimal byte
	// DateOrder is "dmy", "mdy" or "ymd".
	DateOrder string
	Renames   *Renames
}

// Table streams the rows below a header.
type Table struct {
	Grid

	header   row
	position map[*Column]int
	units    map[*Column]string
	order    dateOrder
	lastDate struct {
		text string
		date Date
	}
	started bool
}

// Open finds the table in a file. What it has to say goes to the report.
func Open(file *source.File, schema Schema, opts Options, out *report.Report) (*Table, error) {
	views, err := viewsOf(file, opts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Path, err)
	}
	found, err := locate(file.Path, views, schema, opts)
	if err != nil {
		return nil, err
	}
	t := &Table{header: found.header, position: map[*Column]int{}, units: map[*Column]string{}, order: dateOrder(opts.DateOrder)}
	t.Grid = Grid{view: found.view, opts: opts, report: out, above: found.header.number, kinds: map[int]Kind{}}
	for _, c := range found.header.cells {
		t.headers = append(t.headers, c.Text)
	}
	if err := t.bind(newVocabulary(schema, opts.Renames)); err != nil {
		return nil, err
	}
	return t, t.start()
}

// bind gives each column the header that fits it best.
func (t *Table) bind(words vocabulary) error {
	ranks, twins := map[*Column]int{}, map[*Column]int{}
	for i, header := range t.headers {
		claim, ok := words.lookUp(header)
		if !ok {
			continue
		}
		if rank, taken := ranks[claim.column]; !taken || claim.rank < rank {
			ranks[claim.column], t.position[claim.column], t.units[claim.column] = claim.rank, i, claim.unit
			delete(twins, claim.column)
		} else if claim.rank == rank {
			twins[claim.column] = i
		}
	}
	for i, header := range t.headers {
		claim, _ := words.lookUp(header)
		if at, ok := t.position[claim.column]; !ok || at != i {
			continue
		}
		if twin, ok := twins[claim.column]; ok {
			return fmt.Errorf("%s: this and %s could both be %s; rename one, or choose with --column %[3]s=HEADER",
				t.Place(t.header.number, twin), t.columnName(i), claim.column.Name)
		}
		t.kinds[i] = claim.column.Kind
		t.opts.Renames.markUsed(claim.column.Name, header)
	}
	return nil
}

// Add binds a column that the table has not to a header that is not taken, and reports
// whether it found one.
func (t *Table) Add(column *Column, headers ...string) bool {
	if t.Has(column) || t.opts.Renames.ignores(column.Name) {
		return false
	}
	words := vocabulary{}
	for _, header := range headers {
		words[Key(header)] = claimed{column: column}
	}
	for i, header := range t.headers {
		_, taken := t.kinds[i]
		if claim, ok := words.lookUp(header); ok && !taken {
			t.position[column], t.units[column], t.kinds[i] = i, claim.unit, column.Kind
			return true
		}
	}
	return false
}

// Rewind goes back to the header. If that fails, Next and Err say so.
func (t *Table) Rewind() {
	stream, err := t.open()
	if t.err = err; err == nil {
		t.stream.Close()
		t.stream, t.read, t.started, t.marks = stream, 0, false, nil
	}
}

// Explain reports the headers that were taken for a column of another name, and
// those that were not read.
func (t *Table) Explain(schema Schema) {
	var renamed, unread, missing []string
	for _, column := range schema.Columns {
		if i, ok := t.position[column]; !ok {
			missing = append(missing, column.Name)
		} else if bare, _ := splitUnit(t.headers[i]); Key(bare) != Key(column.Name) && Key(t.headers[i]) != Key(column.Name) {
			renamed = append(renamed, report.Quote(t.headers[i])+" as "+column.Name)
		}
	}
	for i, header := range t.headers {
		if _, read := t.kinds[i]; read || header == "" {
			continue
		}
		unread = append(unread, report.Quote(header))
		const shortest = 6 // short names resemble each other by chance
		if near, ok := suggest.Nearest(strings.ToLower(header), missing); ok && len(near) >= shortest && !t.opts.Renames.ignores(near) {
			t.report.Warnf("%s: not read; if it is %s, say so with --column %[2]s=%s", t.Place(t.header.number, i), near, report.Quote(header))
		}
	}
	if len(renamed) > 0 {
		t.report.Notef("%s: read %s", t.place, strings.Join(renamed, ", "))
	}
	if len(unread) > 0 {
		t.report.Notef("%s: columns not read: %s", t.place, report.List(unread))
	}
}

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
