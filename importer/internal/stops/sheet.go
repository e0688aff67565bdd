package stops

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/cargo"
	"github.com/restockd/restock/importer/internal/history"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// The limits on the places of a sheet on disk, and of one in memory.
const maxRows, maxRowsInMemory = 500_000, 20_000

// sheet is the whole list of stops, which a workbook may spread over several tables.
type sheet struct {
	files  Files
	opts   *restockv1.ImportOptions
	report *report.Report
	hold   cargo.Hold
	schema schema
	tables table.Options

	parts []*table.Table
	rows  []*row
	// siteColumns holds the to_SITE and from_SITE columns, by name.
	siteColumns     map[string]*table.Column
	capacityHasUnit bool
	hasTips         bool
	log             *history.Log
}

func (s *sheet) readSheet() (err error) {
	if s.parts, err = table.OpenAll(s.files.Sheet, s.schema.Schema, s.tables.In("--sheet", s.opts.GetSheet()), s.report); err != nil {
		return err
	}
	s.siteColumns = map[string]*table.Column{}
	for _, t := range s.parts {
		s.findColumns(t)
		defer t.Explain()
	}
	err = s.readRows()
	// Only the rows say what the sites are called, and so which columns are their legs.
	if err == nil && s.bindSiteColumns() {
		err = s.readRows()
	}
	if err == nil && !slices.ContainsFunc(s.rows, (*row).isCustomer) {
		return fmt.Errorf("%s: there are no stops below the header", s.Name())
	}
	return cmp.Or(err, s.checkNamed())
}

// findColumns binds the columns that a header alone does not give away.
func (s *sheet) findColumns(t *table.Table) {
	s.findPoints(t)
	t.Add(nameColumn, "customer", "client", "location", "stop") // an id, unless there is a better one
	if !t.Has(nameColumn) && s.files.History != nil {
		t.Find(idColumn, func(i int) bool { return history.IDHeader.MatchString(t.Headers()[i]) })
	}
	if !t.Chosen(doesColumn) && !t.Mostly(t.Position(doesColumn), func(text string) bool { return words.Is(text, words.Unload, words.Load, words.Both) }) {
		t.Drop(doesColumn)
	}
	// Where a row's type says whether it delivers or picks up, the header need not.
	if first := s.schema.amounts[0]; !s.hold.Split() && !t.Has(s.schema.amounts[1].mean) && t.Mostly(t.Position(typeColumn), isFlow) {
		t.Add(first.mean, "amount", "mean amount")
	}
}

func (s *sheet) readRows() error {
	s.rows = nil
	limit := maxRows
	if s.files.Sheet.Content != nil {
		limit = maxRowsInMemory
	}
	for _, t := range s.parts {
		t.Rewind()
		var rows []*row
		columns := s.numericColumns(t)
		for t.Next() {
			if len(s.rows)+len(rows) == limit {
				return fmt.Errorf("%s: more stops than the limit of %d", t.At(t.Row(), nil), limit)
			}
			if t.Len() > 1 || !strings.HasPrefix(t.Cell(0), "# ") {
				rows = append(rows, s.readRow(t, columns))
			}
		}
		rows = s.withoutTotals(s.cutBlocks(t, rows))
		for _, r := range rows {
			if err := cmp.Or(r.fault, s.locate(r)); err != nil {
				return err
			}
		}
		if s.rows = append(s.rows, rows...); t.Err() != nil {
			return t.Err()
		}
	}
	s.findRoles()
	return nil
}

func (s *sheet) numericColumns(t *table.Table) []*table.Column {
	columns := slices.DeleteFunc(slices.Clone(s.schema.Columns), func(c *table.Column) bool {
		// With a capacity given, the column may be of anything, such as the size of a bin.
		return c.Kind == table.Text || c == capacityColumn && (s.hold.Capacity > 0 || s.hold.Split())
	})
	for _, name := range slices.Sorted(maps.Keys(s.siteColumns)) {
		columns = append(columns, s.siteColumns[name])
	}
	return slices.DeleteFunc(columns, func(c *table.Column) bool { return !t.Has(c) })
}

// Name returns the file, and the sheet if it has the only table.
func (s *sheet) Name() string {
	if len(s.parts) == 1 {
		return s.parts[0].Name()
	}
	return s.files.Sheet.Path
}

func (s *sheet) close() {
	for _, t := range s.parts {
		t.Close()
	}
	if s.log != nil {
		s.log.Close()
	}
}

// checkNamed refuses a flag that names no row.
func (s *sheet) checkNamed() error {
	for _, id := range slices.Concat(s.opts.GetDepots(), s.opts.GetSites(), s.opts.GetTips()) {
		if !slices.ContainsFunc(s.rows, func(r *row) bool { return r.isCalled(id) }) {
			return fmt.Errorf("%s: no row has the id %s; check --depot, --site and --tip", s.Name(), report.Quote(id))
		}
	}
	return nil
}

// has reports whether any of the tables has the column.
func (s *sheet) has(column *table.Column) bool {
	return slices.ContainsFunc(s.parts, func(t *table.Table) bool { return t.Has(column) })
}

// filled reports whether any row has a number in the column.
func (s *sheet) filled(column *table.Column) bool {
	return s.has(column) && slices.ContainsFunc(s.rows, func(r *row) bool { _, ok := r.value(column); return ok })
}
