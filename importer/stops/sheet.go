package stops

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/legs"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/table"
	"github.com/restockd/restock/importer/tour"
)

const (
	maxBytes = 256 << 20
	maxRows  = 500_000
)

// row is one row of the sheet.
type row struct {
	*legs.Place
	number   int
	role     role
	route    string
	sequence string
	numbers  []numberCell // those that are not empty
}

type numberCell struct {
	column *table.Column
	value  float64
}

func (r *row) value(column *table.Column) (float64, bool) {
	for _, c := range r.numbers {
		if c.column == column {
			return c.value, true
		}
	}
	return 0, false
}

// sheet is the whole table, read.
type sheet struct {
	*table.Table
	opts    Options
	report  *report.Report
	rows    []*row
	numeric []*table.Column
	// siteColumns holds the to_SITE and from_SITE columns, by name.
	siteColumns map[string]*table.Column
}

func readSheet(t *table.Table, opts Options, out *report.Report) (*sheet, error) {
	s := &sheet{Table: t, opts: opts, report: out, siteColumns: map[string]*table.Column{}}
	s.numeric = slices.Concat(amountColumns, legColumns, []*table.Column{correlationColumn, latColumn, lonColumn})
	if opts.Capacity > 0 { // the column may then be of anything, such as the size of a bin
		s.numeric = slices.DeleteFunc(s.numeric, func(c *table.Column) bool { return c == capacityColumn })
	}
	t.Add(nameColumn, "customer", "client", "location") // an id, unless there is a better one
	if err := s.readRows(); err != nil {
		return nil, err
	}
	// Only the rows say what the sites are called, and so which columns are their legs.
	if s.bindSiteColumns() {
		t.Rewind()
		if err := s.readRows(); err != nil {
			return nil, err
		}
	}
	t.Explain(Schema)
	if !slices.ContainsFunc(s.rows, func(r *row) bool { return r.role == customer }) {
		return nil, fmt.Errorf("%s: there are no stops below the header", t.Name())
	}
	return s, s.checkNamed()
}

func (s *sheet) readRows() error {
	s.rows = nil
	for s.Next() {
		if len(s.rows) == maxRows {
			return fmt.Errorf("%s: more stops than the limit of %d", s.At(s.Row(), nil), maxRows)
		}
		if s.Len() == 1 && strings.HasPrefix(s.Cell(0), "# ") {
			continue
		}
		r, err := s.readRow()
		if err != nil {
			return err
		}
		if s.LooksLikeTotal() && s.isSum(r) {
			s.report.Notef("%s: rows of totals were left out", s.Name())
			continue
		}
		if err := s.locate(r); err != nil {
			return err
		}
		s.rows = append(s.rows, r)
	}
	return s.Err()
}

func (s *sheet) readRow() (*row, error) {
	r := &row{number: s.Row(), route: s.Text(routeColumn), sequence: s.Text(sequenceColumn)}
	r.Place = &legs.Place{ID: s.Text(idColumn), Name: s.Text(nameColumn), Origin: s.At(r.number, nil)}
	if !s.Has(idColumn) {
		r.ID = r.Name
	}
	named := func(id string) bool { return strings.EqualFold(id, r.ID) }
	switch {
	case slices.ContainsFunc(s.opts.Depots, named) || named(tour.DepotID) || r.ID == "" && strings.EqualFold(r.Name, tour.DepotID):
		r.role = depot
	case slices.ContainsFunc(s.opts.Sites, named):
		r.role = site
	default:
		r.role = roles[table.Key(s.Text(typeColumn))]
	}
	if r.role == depot {
		r.ID = cmp.Or(r.ID, tour.DepotID)
	}
	for _, column := range s.numeric {
		read := s.Amount
		if column.Kind == table.Degrees || column == correlationColumn {
			read = s.Number
		}
		if text := s.Text(column); text == "-" || text == "–" || text == "—" {
			continue
		}
		x, given, err := read(column)
		if err != nil {
			return nil, err
		}
		if given {
			r.numbers = append(r.numbers, numberCell{column, x})
		}
	}
	return r, nil
}

// isSum reports whether a number in the row adds up the rows above: all of them, or
// those of the last route.
func (s *sheet) isSum(total *row) bool {
	for _, c := range total.numbers {
		sum, parts := 0.0, 0
		for i, r := range slices.Backward(s.rows) {
			if x, ok := r.value(c.column); ok {
				sum, parts = sum+x, parts+1
			}
			if (i == 0 || s.rows[i-1].route != r.route) && parts > 0 && sum != 0 && math.Abs(sum-c.value) <= 1e-3*math.Abs(sum) {
				return true
			}
		}
	}
	return false
}

// checkNamed refuses a --depot or --site that names no row.
func (s *sheet) checkNamed() error {
	for _, id := range slices.Concat(s.opts.Depots, s.opts.Sites) {
		if !slices.ContainsFunc(s.rows, func(r *row) bool { return strings.EqualFold(r.ID, id) }) {
			return fmt.Errorf("%s: no row has the id %s, which --depot or --site names", s.Name(), report.Quote(id))
		}
	}
	return nil
}

// filled reports whether any row has a number in the column.
func (s *sheet) filled(column *table.Column) bool {
	return s.Has(column) && slices.ContainsFunc(s.rows, func(r *row) bool { _, ok := r.value(column); return ok })
}

// present returns the column if the sheet has it, else nil.
func (s *sheet) present(column *table.Column) *table.Column {
	if s.Has(column) {
		return column
	}
	return nil
}

func (s *sheet) errorf(r *row, column *table.Column, format string, args ...any) error {
	return fmt.Errorf("%s: %s", s.At(r.number, column), fmt.Sprintf(format, args...))
}
