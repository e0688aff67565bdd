package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/units"
	"github.com/restockd/restock/importer/internal/words"
)

// measures is what a table knows of its numbers' units. A number takes the first unit that
// it has: its own, its row's, its header's, that of the headers beside it, or the title's.
type measures struct {
	// By position: where the unit of its row stands or else -1, and the unit of its header.
	unitAt     []int
	headerUnit []string
	areUnits   map[string]bool
	// formatsClash says that the cells' number formats cannot all be units.
	formatsClash bool
	// The first amount that has no unit, and a unit that some other cell was converted from.
	bare, converted string
}

func (t *Table) isUnit(text string) bool {
	known, ok := t.areUnits[text]
	if !ok {
		if known = units.Known(text); t.areUnits == nil {
			t.areUnits = map[string]bool{}
		}
		if len(t.areUnits) < 1000 {
			t.areUnits[strings.Clone(text)] = known
		}
	}
	return known
}

// UnitColumn holds the unit of each row's amounts. A table may have several.
var UnitColumn = &Column{Name: "unit", Also: []string{"amount unit", "delivery unit", "pickup unit"}, Optional: true}

// bindUnitColumns goes by the cells too, since "Unit" may be part of an address.
func (t *Table) bindUnitColumns() {
	if !t.Chosen(UnitColumn) && !t.Mostly(t.Position(UnitColumn), func(text string) bool { return t.isUnit(text) || t.isWord(text) }) {
		t.Drop(UnitColumn)
	}
	for _, i := range t.Unread() {
		headed := t.headers[i] == "" || words.Mentions(t.headers[i], "unit")
		// A column of single letters may be of codes.
		plain := t.Mostly(i, units.Physical) && slices.ContainsFunc(t.Sample(i), func(text string) bool { return len(text) > 1 })
		if (plain || headed && t.Mostly(i, t.isUnit)) && !t.opts.Renames.ignores(UnitColumn, "") {
			t.Bind(&Column{Name: UnitColumn.Name}, i, "")
		}
	}
}

var titleUnitForm = regexp.MustCompile(`(?i)(?:[(\[](?:in |en |em )?([^()\[\]]+)[)\]]|\b(?:in|en|em|unit:?) (\S+?)\.?$)`)

// titleUnit returns the unit in a title such as "Deliveries (t)" or "All weights in kg".
func (t *Table) titleUnit() string {
	labels := t.Labels()
	for _, label := range labels[:len(labels)-1] {
		if parts := titleUnitForm.FindStringSubmatch(label); parts != nil && units.Physical(parts[1]+parts[2]) {
			t.report.Notef("%s: the amounts are in %s, as %s says", t.place, parts[1]+parts[2], report.Quote(label))
			return parts[1] + parts[2]
		}
	}
	return ""
}

// findUnits is called once the columns are bound, and again whenever that changes.
func (t *Table) findUnits() {
	t.bindUnitColumns()
	title := sync.OnceValue(t.titleUnit)
	t.unitAt, t.headerUnit = make([]int, len(t.uses)), make([]string, len(t.uses))
	for i, u := range t.uses {
		if t.unitAt[i], t.headerUnit[i] = -1, u.unit; t.kinds[i] == Amount {
			t.unitAt[i] = t.unitColumn(i)
		}
		if u.unit != "" && (t.kinds[i] == Amount || t.kinds[i] == Capacity) {
			_, _ = t.opts.Amounts.Factor(u.unit) // even an empty column says what the unit is; a cell gets the error
		}
		if u.unit == "" && t.unitAt[i] < 0 && t.kinds[i] >= Amount {
			if t.headerUnit[i] = t.neighbourUnit(i); t.headerUnit[i] == "" && t.kinds[i] == Amount {
				t.headerUnit[i] = title()
			}
		}
	}
	t.checkFormats()
}

// unitColumn returns the column of units that names the same flow, else the next to the
// right, else the last.
func (t *Table) unitColumn(amount int) int {
	best := -1
	for i, u := range t.uses {
		if u.column == nil || u.column.Name != UnitColumn.Name || t.Mostly(i, units.OfLegs) {
			continue
		}
		own, _ := words.Translate(t.headers[i])
		if flow := slices.IndexFunc(own, func(m string) bool { return m == "delivery" || m == "pickup" }); flow >= 0 {
			if strings.HasPrefix(t.uses[amount].column.Name, own[flow]) {
				return i
			}
		} else if best < amount {
			best = i
		}
	}
	return best
}

// neighbourUnit returns the unit of an sd's mean, or else the one that the headers of the
// same kind agree on. If they do not agree it returns "?".
func (t *Table) neighbourUnit(at int) (unit string) {
	for i, u := range t.uses {
		switch {
		case u.unit == "" || t.kinds[i] != t.kinds[at]:
		case u.column.SD == t.uses[at].column:
			return u.unit
		case unit == "":
			unit = u.unit
		default:
			if factor, _ := units.Factor(u.unit, unit); factor != 1 {
				unit = "?"
			}
		}
	}
	return unit
}

// checkFormats distrusts number formats that write units of different things, as formats
// that were copied from elsewhere do.
func (t *Table) checkFormats() {
	var first string
	for _, r := range t.sample {
		for i, c := range r.cells[:min(len(r.cells), len(t.kinds))] {
			if t.kinds[i] != Amount || !t.isUnit(c.Suffix) || t.formatsClash {
				continue
			}
			first = cmp.Or(first, c.Suffix)
			if _, err := units.Factor(c.Suffix, first); err != nil {
				t.formatsClash = true
				t.report.Warnf("%s: the cell's format shows %s, and another's %s; the formats were set aside, and the bare numbers read",
					t.Place(r.number, i), report.Quote(c.Suffix), report.Quote(first))
			}
		}
	}
}

func (t *Table) formatUnit(c *cell) string {
	if c.Suffix == "" || t.formatsClash || !t.isUnit(c.Suffix) {
		return ""
	}
	return c.Suffix
}

// convert brings the number at position i, whose cell may name a unit, to the scale of its kind.
func (t *Table) convert(x float64, i int, unit string) (float64, error) {
	if at := t.unitAt[i]; unit == "" && at >= 0 {
		unit = t.Cell(at)
		if header := t.headerUnit[i]; unit != "" && header != "" && unit != header {
			if factor, _ := units.Factor(unit, header); factor != 1 {
				return 0, fmt.Errorf("%s: the header says %s, but the row says %s; correct one", t.Place(t.row, i), report.Quote(header), report.Quote(unit))
			}
		}
	}
	own, scale, factor := unit != "", t.opts.Amounts, 1.0
	if t.kinds[i] == Leg {
		scale = t.opts.Legs
	}
	switch unit = cmp.Or(unit, t.headerUnit[i]); {
	case x == 0 && (own || unit == "?"): // nothing is nothing in any unit
	case unit == "?" && !own:
		return 0, fmt.Errorf("%s: the header names no unit, and those beside it name several; add one", t.Place(t.above, i))
	case unit != "":
		var err error
		if factor, err = scale.Factor(unit); err != nil {
			return 0, fmt.Errorf("%s: %w", t.Place(t.row, i), err)
		}
		if own && factor != 1 && t.kinds[i] == Amount {
			t.converted = unit
		}
	case x != 0 && t.bare == "" && t.kinds[i] == Amount:
		t.bare = t.Place(t.row, i)
	}
	if t.bare != "" && t.converted != "" {
		return 0, fmt.Errorf("%s: the amount has no unit, and could be in %s like others or in %s; write its unit", t.bare, t.converted, t.opts.Amounts.Unit)
	}
	return units.Times(x, factor), nil
}

// takeUnits reads the row as a row of units, if words stand in it where numbers belong
// and it says nothing else.
func (t *Table) takeUnits() bool {
	found := map[int]string{}
	for i, u := range t.uses {
		text := strings.Trim(t.Cell(i), "()[]- ")
		switch {
		case u.column == nil || t.Cell(i) == "" || u.column.Kind == Dates && t.isWord(text):
		case u.column.Kind == Text && text == "":
		case u.column.Kind == Text || u.column.Kind == Dates || !t.isWord(text) && !units.Known(text) || isFailure(text):
			return false
		default:
			found[i] = text
		}
	}
	for i, unit := range found {
		if meanings, _ := words.Translate(unit); meanings != nil && !units.Known(unit) {
			t.err = fmt.Errorf("%s: %s looks like a second row of the header, but names no column together with the first; write one row of headers",
				t.Place(t.row, i), report.Quote(unit))
		}
		t.uses[i].unit, t.unitAt = cmp.Or(unit, t.uses[i].unit), nil
	}
	return len(found) > 0
}
