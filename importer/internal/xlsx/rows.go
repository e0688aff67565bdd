package xlsx

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

const maxColumns = 16384 // the format's own limit

// Cell is a cell as text. A date reads 2026-01-05.
type Cell struct {
	Text string
	// Number says that the cell holds a number, so that a point in Text is decimal.
	Number bool
	// Repeated says that the cell is merged with the one above, and repeats its value.
	Repeated bool
	// Across counts the cells to the right that are merged with this one.
	Across int
	// Shown is a whole number as its format shows it, if that adds text: C0007 for 7.
	Shown string
	// Suffix is a word that the format writes after a number.
	Suffix string
}

// Rows streams one sheet.
type Rows struct {
	// Hidden counts the rows so far that are hidden, by hand or by a filter.
	Hidden int

	book    *Workbook
	part    string
	closer  io.Closer
	decoder *xml.Decoder
	row     int
	cells   []Cell
	// The merged ranges that are still to come, and those that reach into this row.
	ahead, open []merge
}

type storedCell struct {
	Place   string   `xml:"r,attr"`
	Type    string   `xml:"t,attr"`
	Style   int      `xml:"s,attr"`
	Value   *string  `xml:"v"`
	Formula *string  `xml:"f"`
	Inline  richText `xml:"is"`
}

// Rows starts at the top of a sheet.
func (w *Workbook) Rows(sheet Sheet) (*Rows, error) {
	merges, err := w.merges(sheet.part)
	if err != nil {
		return nil, err
	}
	r, err := w.open(sheet.part)
	if err != nil {
		return nil, err
	}
	return &Rows{book: w, part: sheet.part, closer: r, decoder: xml.NewDecoder(r), ahead: merges}, nil
}

// Close releases the sheet.
func (r *Rows) Close() { _ = r.closer.Close() }

// Next returns a row's number and its cells, which are valid until the next call.
// After the last row it returns io.EOF.
func (r *Rows) Next() (int, []Cell, error) {
	start, err := seek(r.decoder, "row")
	if errors.Is(err, io.EOF) {
		return 0, nil, io.EOF
	}
	if err == nil {
		err = r.readRow(start)
		r.unmerge()
	}
	return r.row, r.cells, damaged(r.part, err)
}

func (r *Rows) readRow(start xml.StartElement) error {
	r.row, r.cells = r.row+1, r.cells[:0]
	for _, attr := range start.Attr {
		if n, err := strconv.Atoi(attr.Value); attr.Name.Local == "r" && err == nil {
			r.row = n
		} else if attr.Name.Local == "hidden" && (attr.Value == "1" || attr.Value == "true") {
			r.Hidden++
		}
	}
	for column := 0; ; {
		token, err := r.decoder.Token()
		if err != nil {
			return err
		}
		switch element := token.(type) {
		case xml.EndElement:
			return nil
		case xml.StartElement:
			if column, err = r.readCell(element, column); err != nil {
				return fmt.Errorf("row %d: %w", r.row, err)
			}
		}
	}
}

// readCell takes and returns the number of the last column that was read.
func (r *Rows) readCell(start xml.StartElement, last int) (int, error) {
	if start.Name.Local != "c" {
		return last, r.decoder.Skip()
	}
	var stored storedCell
	if err := r.decoder.DecodeElement(&stored, &start); err != nil {
		return 0, err
	}
	column := last + 1
	if stored.Place != "" {
		column = columnNumber(stored.Place)
	}
	if column <= last || column > maxColumns {
		return 0, fmt.Errorf("cell %.20q is out of place", stored.Place)
	}
	cell, err := r.book.cell(stored)
	if cell.Text != "" {
		r.cells = append(append(r.cells, make([]Cell, column-1-len(r.cells))...), cell)
	}
	return column, err
}

func (w *Workbook) cell(stored storedCell) (Cell, error) {
	value := *cmp.Or(stored.Value, new(string))
	switch {
	case stored.Type == "inlineStr":
		return Cell{Text: stored.Inline.String()}, nil
	case value == "" && stored.Formula != nil && (stored.Type != "str" || stored.Value == nil):
		// A formula that was never calculated must not pass for an empty cell.
		return Cell{Text: "=" + *stored.Formula}, nil
	case value == "":
		return Cell{}, nil
	case stored.Type == "s":
		i, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || i < 0 || i >= len(w.texts) {
			return Cell{}, fmt.Errorf("cell %.20q names a text that is not there", stored.Place)
		}
		return Cell{Text: w.texts[i]}, nil
	case stored.Type == "b":
		return Cell{Text: strings.ToUpper(strconv.FormatBool(value == "1"))}, nil
	case stored.Type == "" || stored.Type == "n":
		return w.number(value, stored.Style), nil
	}
	return Cell{Text: value}, nil
}

// columnNumber returns 28 for "AB7".
func columnNumber(place string) int {
	n := 0
	for _, letter := range strings.ToUpper(place) {
		if letter < 'A' || letter > 'Z' || n > maxColumns {
			break
		}
		n = n*26 + int(letter-'A') + 1
	}
	return n
}

// ColumnName returns "AB" for 28.
func ColumnName(n int) string {
	if n <= 0 {
		return ""
	}
	return ColumnName((n-1)/26) + string(rune('A'+(n-1)%26))
}
