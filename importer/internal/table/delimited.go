package table

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
)

// maxRowBytes limits one row of text, so that a stray quote cannot take in a whole file.
const maxRowBytes = 1 << 20

// delimited splits text into cells as a spreadsheet does. Unlike encoding/csv it
// takes a lone CR for a line end, and allows a quote inside a cell (5" pipe) without
// letting an unclosed one swallow the rows below.
type delimited struct {
	lines     *bufio.Scanner
	separator string
	line      int
	cells     []cell
}

func newDelimited(text io.Reader, separator byte) *delimited {
	lines := bufio.NewScanner(filling{text})
	lines.Buffer(make([]byte, 64<<10), maxRowBytes)
	lines.Split(splitLines)
	return &delimited{lines: lines, separator: string(rune(separator))}
}

// filling fills each buffer. A scanner searches a long line anew after every read, and a
// decoder's reads are short.
type filling struct{ io.Reader }

func (f filling) Read(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var more int
		more, err = f.Reader.Read(p[n:])
		n += more
	}
	return n, err
}

func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case end < 0, data[end] == '\r' && end == len(data)-1 && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

func (d *delimited) Close() {}

func (d *delimited) Next() (int, []cell, error) {
	rest, err := d.nextLine()
	if err != nil {
		return 0, nil, err
	}
	row := d.line
	d.cells = d.cells[:0]
	for more := true; more; {
		if d.separator == " " {
			rest = strings.Trim(rest, " ")
		}
		var quoted, plain string
		opened := d.line
		if inside, ok := strings.CutPrefix(strings.TrimLeft(rest, " "), `"`); ok {
			if quoted, rest, err = d.unquote(inside); err != nil {
				return 0, nil, d.unclosed(row, err)
			}
		}
		plain, rest, more = strings.Cut(rest, d.separator)
		if d.line != opened && strings.TrimSpace(plain) != "" {
			return 0, nil, d.unclosed(row, io.EOF)
		}
		d.cells = append(d.cells, cell{Text: quoted + plain})
	}
	return row, d.cells, nil
}

func (d *delimited) nextLine() (string, error) {
	if d.lines.Scan() {
		d.line++
		return d.lines.Text(), nil
	}
	if errors.Is(d.lines.Err(), bufio.ErrTooLong) {
		return "", fmt.Errorf("row %d is longer than the limit of 1 MiB", d.line+1)
	}
	return "", cmp.Or(d.lines.Err(), io.EOF)
}

// unquote reads up to the closing quote, which may be on a later line.
func (d *delimited) unquote(rest string) (text, after string, err error) {
	var whole strings.Builder
	for whole.Len() <= maxRowBytes {
		part, after, closed := strings.Cut(rest, `"`)
		whole.WriteString(part)
		switch {
		case !closed:
			whole.WriteByte('\n')
			if rest, err = d.nextLine(); err != nil {
				return "", "", err
			}
		case strings.HasPrefix(after, `"`):
			whole.WriteByte('"')
			rest = after[1:]
		default:
			return whole.String(), after, nil
		}
	}
	return "", "", io.EOF
}

func (d *delimited) unclosed(row int, err error) error {
	if !errors.Is(err, io.EOF) {
		return err
	}
	return fmt.Errorf("row %d, column %d: a quote opens here and is not closed", row, len(d.cells)+1)
}
