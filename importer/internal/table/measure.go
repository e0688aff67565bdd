package table

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/words"
)

// Gap is what stands in a cell instead of a number.
type Gap int

// The zero Gap is a number.
const (
	Empty Gap = iota + 1
	Dash
	// Unknown is a word such as "n/a", and Closed one that says that there was no visit.
	Unknown
	Closed
)

// Measure reads a cell of this row that cannot be negative, and converts it to the unit of
// its kind. A column that the table lacks is Empty.
func (t *Table) Measure(column *Column) (float64, Gap, error) {
	const largest = 1e15 // far from overflow when squared and summed
	i, ok := t.position[column]
	if !ok || t.Cell(i) == "" {
		return 0, Empty, nil
	}
	if t.unitAt == nil {
		t.findUnits()
	}
	c := &t.cells[i]
	if c.Repeated && column.Kind == Amount || c.Across > 0 && i+1 < len(t.kinds) && t.kinds[i+1].measured() && !t.isWord(c.Text) {
		return 0, 0, t.Errorf(column, "%s is merged over several cells, and could be the amount of each or of all together; unmerge them", report.Quote(c.Text))
	}
	x, unit, gap, err := t.measureAt(i)
	switch {
	case gap != 0 || err != nil:
		return 0, gap, err
	case x < 0:
		return 0, 0, t.Errorf(column, "%s is negative", report.Quote(c.Text))
	case x > largest:
		return 0, 0, t.Errorf(column, "%s is too large", report.Quote(c.Text))
	}
	x, err = t.convert(x, i, unit)
	return x, 0, err
}

func (t *Table) isWord(text string) bool { return !strings.ContainsAny(text, "0123456789") }

func (t *Table) measureAt(i int) (x float64, unit string, gap Gap, err error) {
	c := &t.cells[i]
	if c.Number {
		x, err = t.NumberAt(i)
		return x, t.formatUnit(c), 0, err
	}
	if n, plain := parsePlain(c.Text); plain {
		x, err = t.resolve(n, i, c.Text)
		return x, "", 0, err
	}
	if minutes, ok := parseClock(c.Text); ok && t.kinds[i] == Leg {
		if strings.HasSuffix(t.uses[i].unit, "m:ss") && !strings.Contains(t.uses[i].unit, "h") {
			minutes /= 60
		}
		return minutes, "min", 0, nil
	}
	digits, unit := cutUnit(c.Text)
	if n := parseNumeral(digits); n.valid() && (unit == "" || t.isUnit(unit)) {
		x, err = t.resolve(n, i, digits)
		return x, unit, 0, err
	}
	switch {
	case isFailure(c.Text):
		return 0, "", 0, t.Failed(t.uses[i].column)
	case strings.Trim(digits, "-–—−./ ") == "" && (unit == "" || digits != "" && t.isUnit(unit)):
		return 0, "", Dash, nil
	case strings.Trim(c.Text, "?") == "" || words.Is(c.Text, words.Unknown):
		return 0, "", Unknown, nil
	case t.isWord(c.Text) && words.In(c.Text, words.Closed):
		return 0, "", Closed, nil
	}
	return 0, "", 0, fmt.Errorf("%s: %s is not a number", t.Place(t.row, i), report.Quote(c.Text))
}

// cutUnit parts "126.4 kg", "126.4kg" and "kg 126.4". An exponent stays with its number.
func cutUnit(text string) (digits, unit string) {
	at := strings.IndexFunc(text, unicode.IsLetter)
	switch last := strings.LastIndexByte(text, ' '); {
	case at < 0 || parseNumeral(text).valid():
		return text, ""
	case at == 0 && last > 0:
		return text[last+1:], text[:last]
	}
	return strings.TrimSpace(text[:at]), strings.TrimSuffix(text[at:], ".")
}

var clockForm = regexp.MustCompile(`(?i)^(\d{1,3})(?::| ?h(?:rs?)? ?)(\d\d?)(?::(\d\d)| ?m(?:ins?)?| ?h)?$`)

// parseClock reads 1:05, 01:05:30, 1h05 and 1 h 5 min as minutes.
func parseClock(text string) (float64, bool) {
	parts := clockForm.FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	hours, _ := strconv.Atoi(parts[1])
	minutes, _ := strconv.Atoi(parts[2])
	seconds, _ := strconv.Atoi(parts[3])
	return float64(3600*hours+60*minutes+seconds) / 60, minutes < 60 && seconds < 60
}
