// Package table reads a table as people save it: CSV, TSV or xlsx, in any usual
// encoding, under a title, with headers, numbers and dates in any usual spelling.
//
// Rows are streamed. A cell that can be read in two ways, such as 1,234 or
// 03/04/2026, costs one more pass over the file, to see whether other cells settle it.
package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/units"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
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
	// Amounts and Legs bring the numbers of all tables to one unit each.
	Amounts, Legs *units.Scale
}

// OptionsOf returns the options that hold for every table of an import.
func OptionsOf(opts *restockv1.ImportOptions) Options {
	return Options{
		Encoding: opts.GetEncoding(), DateOrder: opts.GetDateOrder(), Decimal: map[string]byte{"point": '.', "comma": ','}[opts.GetDecimal()],
		Amounts: &units.Scale{Unit: opts.GetUnit()}, Legs: &units.Scale{},
	}
}

// In returns the options for a table in the sheet that a flag names.
func (o Options) In(flag, sheet string) Options {
	o.SheetFlag, o.Sheet = flag, sheet
	return o
}

// Table streams the rows below a header.
type Table struct {
	Grid

	path       string
	words      *vocabulary
	headerRows []row
	title      []row // the rows above the header
	sample     []row // the first rows below it
	usualWidth int

	position map[*Column]int
	chosen   map[*Column]bool // by the user
	twins    map[*Column]int  // a second header that fits as well
	uses     []use            // by position
	measures

	order   dateOrder
	dates   dateCache
	started bool
	headed  bool
	preview *restockv1.TablePreview
}

// OpenAll finds the table in a file, or one in each sheet that has its columns. What it has
// to say goes to the report. The tables need no closing once they are read to the end.
func OpenAll(file *source.File, schema Schema, opts Options, out *report.Report) ([]*Table, error) {
	opts.Amounts, opts.Legs = cmp.Or(opts.Amounts, &units.Scale{}), cmp.Or(opts.Legs, &units.Scale{})
	views, err := viewsOf(file, opts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Path, err)
	}
	words := newVocabulary(schema, opts.Renames)
	found, err := locate(file.Path, views, words)
	var tables []*Table
	for _, c := range found {
		t := newTable(c, opts, out)
		t.path, t.words = file.Path, words
		t.showTop()
		tables, err = append(tables, t), cmp.Or(err, t.bind())
	}
	if err != nil {
		return nil, err
	}
	var unread []string
	for _, v := range views {
		if v.sheet != "" && !slices.ContainsFunc(found, func(c candidate) bool { return c.sheet == v.sheet }) {
			unread = append(unread, report.Quote(v.sheet))
		}
	}
	if len(unread) > 0 {
		out.Notef("%s: sheets not read for the %s: %s", file.Path, cmp.Or(schema.Holds, "table"), report.List(unread))
	}
	return tables, nil
}

// Open is OpenAll for a file that must hold one table.
func Open(file *source.File, schema Schema, opts Options, out *report.Report) (*Table, error) {
	tables, err := OpenAll(file, schema, opts, out)
	if err != nil {
		return nil, err
	}
	if len(tables) > 1 {
		var names []string
		for _, t := range tables {
			names = append(names, t.sheet)
		}
		return nil, severalSheets(file.Path, names, opts)
	}
	return tables[0], nil
}

func newTable(c candidate, opts Options, out *report.Report) *Table {
	t := &Table{title: c.top[:c.first], headerRows: c.top[c.first : c.last+1], sample: c.top[c.last+1:], order: dateOrder(opts.DateOrder)}
	t.Grid = Grid{view: c.view, opts: opts, report: out, above: c.top[c.last].number, headers: c.headers}
	widths := make([]int, len(c.top))
	for i, r := range c.top {
		widths[i] = r.width
	}
	slices.Sort(widths)
	t.usualWidth = max(c.top[c.first].width, c.top[c.last].width, widths[len(widths)/2])
	return t
}

// Sheet returns the name of the table's sheet, in a workbook.
func (t *Table) Sheet() string { return t.sheet }

// Title returns the last row above the header, if there is one.
func (t *Table) Title() string {
	if len(t.title) == 0 {
		return ""
	}
	return strings.Join(t.title[len(t.title)-1].filled(), " ")
}

// Labels returns what the table is called, the closest first: its title, sheet and file.
func (t *Table) Labels() []string {
	var labels []string
	for _, r := range slices.Backward(t.title) {
		labels = append(labels, strings.Join(r.filled(), " "))
	}
	return append(labels, t.sheet, source.Stem(t.path))
}

// showTop adds the table to the report's previews, whose names are filled as columns are bound.
func (t *Table) showTop() {
	const tables, rows, columns, longest = 40, 10, 100, 100
	cut := func(texts []string) []string {
		texts = slices.Clone(texts[:min(len(texts), columns)])
		for i, text := range texts {
			texts[i] = strings.ToValidUTF8(text[:min(len(text), longest)], "")
		}
		return texts
	}
	t.preview = &restockv1.TablePreview{File: t.path, Sheet: t.sheet, Holds: t.words.schema.Holds, Choices: t.words.schema.names()}
	for _, header := range cut(t.headers) {
		t.preview.Columns = append(t.preview.Columns, &restockv1.PreviewColumn{Header: header})
	}
	for _, r := range t.sample[:min(len(t.sample), rows)] {
		t.preview.Rows = append(t.preview.Rows, &restockv1.PreviewRow{Number: uint32(r.number), Cells: cut(r.texts())})
	}
	if len(t.report.Tables) < tables {
		t.report.Tables = append(t.report.Tables, t.preview)
	}
}
