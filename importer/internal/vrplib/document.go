package vrplib

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/restockd/restock/importer/internal/report"
)

// line is one line of a file, without its comment.
type line struct {
	path   string
	number int
	text   string
}

func splitLines(path string, text []byte) []line {
	var lines []line
	number := 0
	for text := range strings.Lines(string(text)) {
		number++
		if text = strings.TrimSpace(text); text != "" && text[0] != '#' {
			lines = append(lines, line{path, number, text})
		}
	}
	return lines
}

func (l line) String() string { return fmt.Sprintf("%s: line %d", l.path, l.number) }

func (l line) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %s", l, fmt.Sprintf(format, args...))
}

// columnf returns an error about the i-th word of the line, counted from 0.
func (l line) columnf(i int, format string, args ...any) error {
	return fmt.Errorf("%s, column %d: %s", l, i+1, fmt.Sprintf(format, args...))
}

func (l line) numbers() ([]float64, error) {
	text, _, _ := strings.Cut(l.text, "#")
	var numbers []float64
	for word := range strings.FieldsSeq(text) {
		x, err := strconv.ParseFloat(word, 64)
		if err != nil || !(math.Abs(x) < 1e100) || strings.ContainsAny(word, "_xX") {
			return nil, l.columnf(len(numbers), "%s is not a number", report.Quote(word))
		}
		numbers = append(numbers, x)
	}
	return numbers, nil
}

// document is a file in TSPLIB's form: keywords with a value, and sections of numbers.
type document struct {
	path    string
	entries map[string]*entry
	order   []string
}

// entry is a keyword. Its line holds only its value; a section has a body.
type entry struct {
	line
	name string
	body []line
}

func parseDocument(path string, lines []line) (*document, error) {
	d := &document{path: path, entries: map[string]*entry{}}
	var section *entry
	for _, l := range lines {
		if !unicode.IsLetter([]rune(l.text[:min(len(l.text), 4)])[0]) {
			if section == nil {
				return nil, l.errorf("%s stands outside any section; is this a VRPLIB file?", report.Quote(l.text))
			}
			section.body = append(section.body, l)
			continue
		}
		e := parseKeyword(l)
		if e.name == "EOF" {
			break
		}
		isSection := strings.HasSuffix(e.name, "_SECTION")
		if section != nil && !isSection && !strings.ContainsAny(l.text, ":=") && !slices.Contains(understood, e.name) {
			return nil, l.columnf(0, "%s is neither a number nor a keyword", report.Quote(strings.Fields(l.text)[0]))
		}
		if section = nil; isSection {
			if section = e; e.text != "" {
				e.body = []line{e.line}
			}
		}
		if err := d.add(e); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func parseKeyword(l line) *entry {
	const delimiters = " \t\u00a0:="
	end := strings.IndexAny(l.text+" ", delimiters)
	name := strings.ToUpper(strings.ReplaceAll(l.text[:end], "-", "_"))
	l.text = strings.Trim(strings.TrimLeft(l.text[end:], delimiters), `"`)
	return &entry{line: l, name: name}
}

func (d *document) add(e *entry) error {
	switch first := d.entries[e.name]; {
	case first == nil:
		d.entries[e.name], d.order = e, append(d.order, e.name)
	case e.name == "COMMENT":
		first.text += " " + e.text
	case e.text != first.text || strings.HasSuffix(e.name, "_SECTION"):
		return e.errorf("%s is on line %d already", e.name, first.number)
	}
	return nil
}

// word returns the first word of a keyword's value, in capitals.
func (d *document) word(name string) string {
	if e := d.entries[name]; e != nil {
		word, _, _ := strings.Cut(strings.Join(strings.Fields(e.text), " "), " ")
		return strings.ToUpper(word)
	}
	return ""
}

// number returns a keyword's value, or 0 if it is absent.
func (d *document) number(name string) (float64, error) {
	e := d.entries[name]
	if e == nil {
		return 0, nil
	}
	numbers, err := e.numbers()
	if err != nil || len(numbers) != 1 || numbers[0] < 0 {
		return 0, e.errorf("%s must be one number, 0 or more, not %s", name, report.Quote(e.text))
	}
	return numbers[0], nil
}
