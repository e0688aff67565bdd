package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/xlsx"
	"github.com/restockd/restock/internal/textfile"
)

type cell = xlsx.Cell

// rows is a stream of numbered rows that ends with io.EOF.
type rows interface {
	Next() (int, []cell, error)
	Close()
}

// A view is one way to see rows in a file: a sheet of a workbook, or text split at
// one separator.
type view struct {
	place     string // the file, and the sheet if it has sheets
	sheet     string
	separator byte
	open      func() (rows, error)
	file      *source.File
	guessed   *bool // whether the text read so far was taken for Windows-1252
}

func viewsOf(file *source.File, opts Options) ([]view, error) {
	switch head := file.Head(8); {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return sheetViews(file, opts)
	case bytes.HasPrefix(head, []byte("\xD0\xCF\x11\xE0")):
		return nil, errors.New("an xls workbook, or one with a password; save it as plain xlsx or CSV")
	case bytes.HasPrefix(head, []byte("\x1F\x8B")):
		return nil, errors.New("compressed with gzip; unpack it first")
	}
	return textViews(file, opts)
}

func sheetViews(file *source.File, opts Options) ([]view, error) {
	content := file.Reader()
	book, err := xlsx.Open(content, content.Size(), cmp.Or(file.MaxUnpacked, xlsx.MaxUnpacked))
	if err != nil {
		return nil, err
	}
	var views []view
	var names []string
	for _, sheet := range book.Sheets {
		names = append(names, report.Quote(sheet.Name))
		if opts.Sheet == "" && !sheet.Hidden || strings.EqualFold(opts.Sheet, sheet.Name) {
			views = append(views, view{
				place: fmt.Sprintf("%s, sheet %s", file.Path, report.Quote(sheet.Name)),
				sheet: sheet.Name, file: file,
				open: func() (rows, error) { return book.Rows(sheet) },
			})
		}
	}
	if len(views) == 0 {
		return nil, fmt.Errorf("the workbook's sheets are %s; %s must name one of them", report.List(names), opts.SheetFlag)
	}
	return views, nil
}

func textViews(file *source.File, opts Options) ([]view, error) {
	guessed := new(bool)
	decode := func() io.Reader { return guessWatcher{textfile.NewReader(file.Reader()), guessed} }
	if opts.Encoding != "" && !hasByteOrderMark(file.Head(3)) {
		named, err := htmlindex.Get(opts.Encoding)
		if err != nil {
			return nil, fmt.Errorf("the code page %q is not known; give --encoding a name like windows-1250 or shift_jis", opts.Encoding)
		}
		decode = func() io.Reader { return named.NewDecoder().Reader(file.Reader()) }
	}
	// The first wins a tie. A comma is the likeliest to stand in a cell unquoted.
	separators := []byte("\t;|, ")
	head, _ := io.ReadAll(io.LimitReader(decode(), 8)) // a failure comes back with the rows
	if declared, ok := bytes.CutPrefix(bytes.ToLower(bytes.TrimPrefix(head, []byte(`"`))), []byte("sep=")); ok && len(declared) > 0 {
		separators = declared[:1]
	}
	var views []view
	for _, separator := range separators {
		views = append(views, view{
			place: file.Path, separator: separator, guessed: guessed, file: file,
			open: func() (rows, error) { return newDelimited(decode(), separator), nil },
		})
	}
	return views, nil
}

func hasByteOrderMark(head []byte) bool {
	return string(head) == "\xEF\xBB\xBF" || bytes.HasPrefix(head, []byte("\xFF\xFE")) || bytes.HasPrefix(head, []byte("\xFE\xFF"))
}

type guessWatcher struct {
	text    *textfile.Reader
	guessed *bool
}

func (w guessWatcher) Read(p []byte) (int, error) {
	n, err := w.text.Read(p)
	*w.guessed = *w.guessed || w.text.Guessed()
	return n, err
}

// row is a row that is kept.
type row struct {
	number int
	cells  []cell
	width  int // the empty cells at the end included
}

func (r row) texts() []string {
	texts := make([]string, len(r.cells))
	for i, c := range r.cells {
		texts[i] = cmp.Or(Clean(c.Shown), c.Text)
	}
	return texts
}

func (r row) filled() []string {
	return slices.DeleteFunc(r.texts(), func(text string) bool { return text == "" })
}

func (r row) numbers() (n int) {
	for _, c := range r.cells {
		if parseNumeral(c.Text).valid() {
			n++
		}
	}
	return n
}

// top returns the first rows that hold anything, and the error that cut them short.
func (v view) top(n int) ([]row, error) {
	stream, err := v.open()
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	var top []row
	for read := 0; len(top) < n && read < maxRows; read++ {
		number, cells, err := stream.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return top, err
		}
		if kept := tidy(cells); !isFiller(kept) {
			top = append(top, row{number, slices.Clone(kept), len(cells)})
		}
	}
	return top, nil
}
