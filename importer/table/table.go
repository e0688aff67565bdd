// Package table reads a table as people save it: CSV, TSV or xlsx, in any usual
// encoding, under a title, with numbers and dates in any usual spelling.
//
// Rows are streamed. A cell that can be read in two ways, such as 1,234 or
// 03/04/2026, costs one more pass over the file, to see whether other cells settle it.
package table

import (
	"fmt"

	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/source"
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

	header     row
	usualWidth int
	position   map[*Column]int
	units      map[*Column]string
	order      dateOrder
	dates      dateCache
	started    bool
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
	t := &Table{header: found.header, usualWidth: found.width, position: map[*Column]int{}, units: map[*Column]string{}, order: dateOrder(opts.DateOrder)}
	t.Grid = Grid{view: found.view, opts: opts, report: out, above: found.header.number, kinds: map[int]Kind{}}
	for _, c := range found.header.cells {
		t.headers = append(t.headers, c.Text)
	}
	if err := t.bind(newVocabulary(schema, opts.Renames)); err != nil {
		return nil, err
	}
	return t, t.start()
}
