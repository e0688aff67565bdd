package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/words"
	"github.com/restockd/restock/internal/suggest"
)

// use is what the cells at one position are read as.
type use struct {
	column *Column // nil if they are not read
	unit   string  // as the header names it
	// barred says that the user wants them left unread.
	barred bool
}

// bind gives each column the header that fits it best.
func (t *Table) bind() error {
	t.position, t.chosen, t.twins = map[*Column]int{}, map[*Column]bool{}, map[*Column]int{}
	t.uses, t.kinds = make([]use, len(t.headers)), make([]Kind, len(t.headers))
	claims := make([]claimed, len(t.headers))
	for i, header := range t.headers {
		claims[i] = t.words.lookUp(header)
		if name, ok := t.opts.Renames.at(t.path, i); ok {
			claims[i], t.uses[i].barred = chosen(t.words.schema.named(name), byNumber, header), name == ""
		} else if i > 0 && claims[i].rank >= 0 && claims[i-1].column != nil && claims[i-1].column.SD != nil && isPlainSD(header) {
			claims[i] = chosen(claims[i-1].column.SD, 0, header)
		}
	}
	for i, claim := range claims {
		rival, taken := t.position[claim.column]
		switch {
		case claim.column == nil:
		case !taken || claim.rank < claims[rival].rank:
			t.Drop(claim.column)
			t.Bind(claim.column, i, claim.unit)
			t.chosen[claim.column] = claim.rank < 0
		case claim.rank == claims[rival].rank:
			t.twins[claim.column] = i
		}
	}
	for i, u := range t.uses {
		if u.column == nil {
			continue
		}
		if err := t.Sure(u.column); err != nil && !u.column.Optional {
			return err
		}
		t.opts.Renames.markUsed(u.column, t.headers[i])
	}
	return nil
}

func isPlainSD(header string) bool {
	name, _ := SplitUnit(header)
	meanings, unknown := words.Translate(name)
	return unknown == nil && slices.Equal(meanings, []string{"sd"})
}

// Sure returns an error if two headers fit a column equally well.
func (t *Table) Sure(column *Column) error {
	twin, ok := t.twins[column]
	if !ok {
		return nil
	}
	advice := ""
	if column.Kind == Amount && column.product == "" {
		advice = "; if they are products, give --compartment for each"
	}
	return fmt.Errorf("%s: this and %s could both be %s; rename one, or choose with --column %[3]s=HEADER%s",
		t.Place(t.above, twin), t.columnName(t.position[column]), column.Name, advice)
}

// Bind reads the cells at position i as a column, in the unit that its header names.
func (t *Table) Bind(column *Column, i int, unit string) {
	t.position[column], t.uses[i], t.kinds[i] = i, use{column: column, unit: unit}, column.Kind
	t.show(i, column.Name)
}

// Drop leaves a column unread.
func (t *Table) Drop(column *Column) {
	if i, ok := t.position[column]; ok {
		t.uses[i], t.kinds[i] = use{}, Text
		t.show(i, "")
		delete(t.position, column)
		delete(t.twins, column)
	}
}

func (t *Table) show(i int, name string) {
	if i < len(t.preview.Columns) {
		t.preview.Columns[i].Name = name
	}
}

// Unread returns the positions of the headers that no column has, and that may have one.
func (t *Table) Unread() (positions []int) {
	for i, u := range t.uses {
		if u.column == nil && !u.barred && !t.opts.Renames.ignores(&Column{}, t.headers[i]) {
			positions = append(positions, i)
		}
	}
	return positions
}

// Find binds a column that the table has not to the first unread position that fits, and
// reports whether there was one.
func (t *Table) Find(column *Column, fits func(i int) bool) bool {
	unread := t.Unread()
	i := slices.IndexFunc(unread, fits)
	if i < 0 || t.Has(column) || t.opts.Renames.ignores(column, "") {
		return false
	}
	t.Bind(column, unread[i], chosen(column, byKey, t.headers[unread[i]]).unit)
	return true
}

// Add is Find for a position with one of these headers.
func (t *Table) Add(column *Column, headers ...string) bool {
	v := newVocabulary(Schema{Columns: []*Column{{Name: headers[0], Kind: column.Kind, Also: headers[1:]}}}, nil)
	return t.Find(column, func(i int) bool { return v.lookUp(t.headers[i]).column != nil })
}

// Chosen reports whether the user chose the column's header.
func (t *Table) Chosen(column *Column) bool { return t.chosen[column] }

// Explain reports the headers that were taken for a column of another name, and
// those that were not read.
func (t *Table) Explain() {
	var renamed, unread, missing []string
	for _, column := range t.words.schema.Columns {
		header := t.Header(column)
		bare, _ := SplitUnit(header)
		if !t.Has(column) && !t.opts.Renames.ignores(column, "") && !column.Optional {
			missing = append(missing, column.Name)
		} else if t.Has(column) && words.Key(bare) != words.Key(column.Name) && words.Key(header) != words.Key(column.Name) {
			renamed = append(renamed, report.Quote(header)+" as "+column.Name)
		}
	}
	t.findUnits()
	for i, header := range t.headers {
		if t.uses[i].column != nil || header == "" {
			continue
		}
		unread = append(unread, report.Quote(header))
		const shortest = 6 // short names resemble each other by chance
		if near, ok := suggest.Nearest(strings.ToLower(header), missing); ok && len(near) >= shortest && !t.uses[i].barred {
			t.report.Warnf("%s: not read, though it may be %s; if so, give --column %[2]s=%s", t.Place(t.above, i), near, report.Quote(header))
		}
	}
	if len(renamed) > 0 {
		t.report.Notef("%s: read %s", t.place, strings.Join(renamed, ", "))
	}
	if len(unread) > 0 {
		t.report.Notef("%s: columns not read: %s", t.place, report.List(unread))
	}
}
