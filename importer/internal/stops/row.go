package stops

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/restockd/restock/importer/internal/history"
	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/internal/laws"
)

// row is one row of the sheet.
type row struct {
	*legs.Place
	in     *table.Table
	number int
	index  int // among the sheet's rows
	role   role
	// What its cells say.
	routeKey
	kind, does, sequence string
	numbers              []numberCell // those that are not empty

	// Until the row is known to be no title and no total, a fault in it is only kept.
	fault     error
	texts     []string // of a row that has no more than a title would
	width     int
	headed    bool
	saysTotal bool
}

type numberCell struct {
	column *table.Column
	value  float64
}

func (s *sheet) readRow(t *table.Table, numeric []*table.Column) *row {
	const titleCells = 2
	filled := t.Filled()
	r := &row{
		in: t, number: t.Row(), routeKey: routeKey{route: t.Text(routeColumn), day: t.Text(dayColumn)},
		kind: t.Text(typeColumn), does: t.Text(doesColumn), sequence: t.Text(sequenceColumn),
		width: len(filled), headed: t.Headed(), saysTotal: t.SaysTotal(),
		fault: t.Failed(idColumn, routeColumn, typeColumn, dayColumn),
	}
	r.Place = &legs.Place{ID: t.Text(idColumn), Name: t.Text(nameColumn), Origin: t.At(r.number, nil)}
	if len(filled) <= titleCells {
		r.texts = filled
	}
	switch err := t.Failed(nameColumn); {
	case !t.Has(idColumn):
		r.ID, r.fault = r.Name, cmp.Or(r.fault, err)
	case err != nil:
		r.Name = ""
		s.report.Warnf("%s: the name is a spreadsheet's error, and was left out", t.At(r.number, nameColumn))
	}
	for _, column := range numeric {
		r.fault = cmp.Or(r.fault, s.readNumber(r, column))
	}
	r.fault = cmp.Or(r.fault, s.readPoint(r))
	s.turnPickup(r)
	return r
}

func (s *sheet) readNumber(r *row, column *table.Column) error {
	text := r.in.Text(column)
	if column.Kind < table.Capacity {
		if strings.Trim(text, "-–—") == "" {
			return nil
		}
		x, _, err := r.in.Number(column)
		if err == nil {
			r.numbers = append(r.numbers, numberCell{column, x})
		}
		return err
	}
	x, gap, err := r.in.Measure(column)
	switch {
	case err != nil:
		return err
	case gap == 0:
		r.numbers = append(r.numbers, numberCell{column, x})
	case gap > table.Dash:
		s.report.Warnf("%s: %s was read as an empty cell", r.in.At(r.number, column), report.Quote(text))
	}
	if column == capacityColumn && !s.capacityHasUnit {
		_, unit := table.SplitUnit(r.in.Header(column))
		s.capacityHasUnit = unit != "" || gap == 0 && strings.ContainsFunc(text, unicode.IsLetter)
	}
	return nil
}

func isFlow(text string) bool { return history.FlowOf(text) <= laws.Pickup }

// turnPickup makes pickups of the amounts on a row of that type, in a sheet that has no
// column for them.
func (s *sheet) turnPickup(r *row) {
	if s.hold.Split() || r.kind == "" {
		return
	}
	delivery, pickup := s.schema.amounts[laws.Delivery], s.schema.amounts[laws.Pickup]
	if r.in.Has(pickup.mean) || r.in.Chosen(delivery.mean) || history.FlowOf(r.kind) != laws.Pickup {
		return
	}
	for i, c := range r.numbers {
		if other, ok := map[*table.Column]*table.Column{delivery.mean: pickup.mean, delivery.sd: pickup.sd}[c.column]; ok {
			r.numbers[i].column = other
			s.report.Notef("%s: on a row of the type %s, the amount is a pickup", s.Name(), report.Quote(r.kind))
		}
	}
}

func (r *row) value(column *table.Column) (float64, bool) {
	for _, c := range r.numbers {
		if c.column == column {
			return c.value, true
		}
	}
	return 0, false
}

func (r *row) isCustomer() bool { return r.role == customer }

// unnamed reports whether the row's table has neither ids nor names.
func (r *row) unnamed() bool { return !r.in.Has(idColumn) && !r.in.Has(nameColumn) }

// isCalled reports whether a flag's value means this row.
func (r *row) isCalled(id string) bool {
	if r.unnamed() {
		return id == strconv.Itoa(r.index+1)
	}
	return strings.EqualFold(id, r.ID) || strings.EqualFold(id, r.Name) && id != ""
}

// idColumn returns the column that the row's id comes from.
func (r *row) idColumn() *table.Column {
	if r.in.Has(idColumn) {
		return idColumn
	}
	return nameColumn
}

func (r *row) errorf(column *table.Column, format string, args ...any) error {
	return fmt.Errorf("%s: %s", r.in.At(r.number, column), fmt.Sprintf(format, args...))
}
