package table

import (
	"fmt"
	"strings"

	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/internal/suggest"
)

// bind gives each column the header that fits it best.
func (t *Table) bind(words vocabulary) error {
	ranks, twins := map[*Column]int{}, map[*Column]int{}
	for i, header := range t.headers {
		claim, ok := words.lookUp(header)
		if !ok {
			continue
		}
		if rank, taken := ranks[claim.column]; !taken || claim.rank < rank {
			ranks[claim.column], t.position[claim.column], t.units[claim.column] = claim.rank, i, claim.unit
			delete(twins, claim.column)
		} else if claim.rank == rank {
			twins[claim.column] = i
		}
	}
	for i, header := range t.headers {
		claim, _ := words.lookUp(header)
		if at, ok := t.position[claim.column]; !ok || at != i {
			continue
		}
		if twin, ok := twins[claim.column]; ok {
			return fmt.Errorf("%s: this and %s could both be %s; rename one, or choose with --column %[3]s=HEADER",
				t.Place(t.header.number, twin), t.columnName(i), claim.column.Name)
		}
		t.kinds[i] = claim.column.Kind
		t.opts.Renames.markUsed(claim.column.Name, header)
	}
	return nil
}

// Add binds a column that the table has not to a header that is not taken, and reports
// whether it found one.
func (t *Table) Add(column *Column, headers ...string) bool {
	if t.Has(column) || t.opts.Renames.ignores(column.Name) {
		return false
	}
	words := vocabulary{}
	for _, header := range headers {
		words[Key(header)] = claimed{column: column}
	}
	for i, header := range t.headers {
		_, taken := t.kinds[i]
		if claim, ok := words.lookUp(header); ok && !taken {
			t.position[column], t.units[column], t.kinds[i] = i, claim.unit, column.Kind
			return true
		}
	}
	return false
}

// Explain reports the headers that were taken for a column of another name, and
// those that were not read.
func (t *Table) Explain(schema Schema) {
	var renamed, unread, missing []string
	for _, column := range schema.Columns {
		if i, ok := t.position[column]; !ok {
			missing = append(missing, column.Name)
		} else if bare, _ := splitUnit(t.headers[i]); Key(bare) != Key(column.Name) && Key(t.headers[i]) != Key(column.Name) {
			renamed = append(renamed, report.Quote(t.headers[i])+" as "+column.Name)
		}
	}
	for i, header := range t.headers {
		if _, read := t.kinds[i]; read || header == "" {
			continue
		}
		unread = append(unread, report.Quote(header))
		const shortest = 6 // short names resemble each other by chance
		if near, ok := suggest.Nearest(strings.ToLower(header), missing); ok && len(near) >= shortest && !t.opts.Renames.ignores(near) {
			t.report.Warnf("%s: not read; if it is %s, say so with --column %[2]s=%s", t.Place(t.header.number, i), near, report.Quote(header))
		}
	}
	if len(renamed) > 0 {
		t.report.Notef("%s: read %s", t.place, strings.Join(renamed, ", "))
	}
	if len(unread) > 0 {
		t.report.Notef("%s: columns not read: %s", t.place, report.List(unread))
	}
}
