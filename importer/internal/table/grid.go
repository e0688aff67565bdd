package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/xlsx"
	"github.com/restockd/restock/internal/textfile"
)

// Grid streams rows of cells by position, and skips the empty ones.
type Grid struct {
	view
	opts   Options
	report *report.Report

	above   int      // the rows up to this one hold no data
	headers []string // empty in a bare grid
	kinds   []Kind   // nil in a bare grid, which is all numbers
	marks   *markSurvey

	stream rows
	read   int
	row    int
	cells  []cell
	width  int // of this row, the empty cells at the end included
	err    error
}

// OpenGrid opens a file of numbers that need have no header, such as a matrix. It
// starts below any title.
func OpenGrid(file *source.File, opts Options, out *report.Report) (*Grid, error) {
	views, err := viewsOf(file, opts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Path, err)
	}
	var best *Grid
	var most int
	var sheets []string
	failure := fmt.Errorf("%s: in rows 1 to %d, there is no table of numbers", file.Path, headerDepth)
	for _, v := range views {
		top, err := v.top(headerDepth)
		if err != nil {
			failure = readError(v, err)
		}
		numbers, above := measure(top)
		if numbers > 0 && v.sheet != "" {
			sheets = append(sheets, v.sheet)
		}
		// Split at commas, 1,5;2,5 also gives numbers, so a comma never beats the
		// separators that are tried before it.
		if numbers > 0 && (best == nil || v.separator == ' ' && best.separator == ',' && numbers > most) {
			best, most = &Grid{view: v, opts: opts, report: out, above: above}, numbers
		}
	}
	switch {
	case best == nil:
		return nil, failure
	case len(sheets) > 1:
		return nil, severalSheets(file.Path, sheets, opts)
	}
	return best, nil
}

// measure counts the numbers in rows of several cells, and finds where a title ends.
func measure(top []row) (numbers, above int) {
	widest := 0
	for _, r := range top {
		widest = max(widest, len(r.cells))
	}
	inTitle := true
	for _, r := range top {
		inRow := 0
		for _, c := range r.cells {
			if isNumber(c.Text) {
				inRow++
			}
		}
		if inTitle = inTitle && inRow == 0 && len(r.cells) < max(2, widest-1); inTitle {
			above = r.number
		} else if len(r.cells) > 1 {
			numbers += inRow
		}
	}
	return numbers, above
}

// again returns a second reader of the same rows.
func (g *Grid) again() *Grid {
	return &Grid{view: g.view, opts: g.opts, report: &report.Report{}, above: g.above, headers: g.headers, kinds: g.kinds}
}

func (g *Grid) kind(i int) Kind {
	switch {
	case g.kinds == nil:
		return Leg
	case i < len(g.kinds):
		return g.kinds[i]
	}
	return Text
}

// Next moves to the next row that holds anything. When it returns false, see Err.
func (g *Grid) Next() bool {
	for g.err == nil {
		var err error
		if g.stream == nil {
			if g.stream, err = g.open(); err != nil {
				g.stream, g.err = nil, readError(g.view, err)
				return false
			}
		}
		g.row, g.cells, err = g.stream.Next()
		g.width = len(g.cells)
		if limit := cmp.Or(g.file.MaxRows, maxRows); err == nil && g.read == limit {
			err = fmt.Errorf("row %d: more rows than the limit of %d", g.row, limit)
		}
		if g.read++; g.read%64 == 0 {
			err = cmp.Or(err, g.file.Err())
		}
		if err != nil {
			g.finish(err)
		} else if g.cells = tidy(g.cells); g.row > g.above && !isFiller(g.cells) {
			return true
		}
	}
	return false
}

func (g *Grid) finish(err error) {
	defer g.Close()
	if !errors.Is(err, io.EOF) {
		g.err = readError(g.view, err)
		return
	}
	g.err = io.EOF
	if g.guessed != nil && *g.guessed {
		g.report.Warnf("%s: not UTF-8, so read as Windows-1252; if names look wrong, give --encoding", g.place)
	}
	if sheet, ok := g.stream.(*xlsx.Rows); ok && sheet.Hidden > 0 {
		g.report.Warnf("%s: hidden or filtered rows were read like the others (%d)", g.place, sheet.Hidden)
	}
}

func readError(v view, err error) error {
	if _, ok := errors.AsType[*textfile.EncodingError](err); ok {
		return fmt.Errorf("%s: %w; or name its code page with --encoding", v.place, err)
	}
	return fmt.Errorf("%s: %w", v.place, err)
}

// Err returns what ended the rows, if it was not their end.
func (g *Grid) Err() error {
	if errors.Is(g.err, io.EOF) {
		return nil
	}
	return g.err
}

// Close releases the rows, though not the file.
func (g *Grid) Close() {
	if g.stream != nil {
		g.stream.Close()
		g.stream = nil
	}
}

// Name returns the file, and the sheet if it has sheets.
func (g *Grid) Name() string { return g.place }

// Row returns this row's number, as an editor or a spreadsheet shows it.
func (g *Grid) Row() int { return g.row }

// Len counts this row's cells, up to the last that holds anything.
func (g *Grid) Len() int { return len(g.cells) }

// Cell returns the text of this row's cell i, counted from 0.
func (g *Grid) Cell(i int) string {
	if i >= len(g.cells) {
		return ""
	}
	return g.cells[i].Text
}

// Place names cell i of a row: file, row and column.
func (g *Grid) Place(row, i int) string {
	return fmt.Sprintf("%s: row %d, %s", g.place, row, g.columnName(i))
}

func (g *Grid) columnName(i int) string {
	name := "column " + strconv.Itoa(i+1)
	if g.sheet != "" {
		name = "column " + xlsx.ColumnName(i+1)
	}
	if i < len(g.headers) && g.headers[i] != "" {
		name += " (" + g.headers[i] + ")"
	}
	return name
}
