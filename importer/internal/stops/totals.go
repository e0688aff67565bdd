package stops

import (
	"math"
	"slices"

	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
)

// withoutTotals leaves out the rows that sum up others. A filling station may be called Total
// and a customer Max, so a row's numbers must bear its label out.
func (s *sheet) withoutTotals(rows []*row) []*row {
	suspect := func(r *row) bool { return r.saysTotal || r.ID == "" && r.Name == "" && r.kind == "" && !r.unnamed() }
	var all, run summary
	byRoute := map[routeKey]summary{}
	for _, r := range rows {
		if !suspect(r) {
			all = all.with(r)
		}
	}
	var above summary
	var kept []*row
	var last routeKey
	for i, r := range rows {
		footer := run == nil && kept != nil && r.width == 1 && r.numbers == nil && !words.In(r.ID, words.Yard, words.Tip) && i == len(rows)-1
		if footer || suspect(r) && r.sumsUp(all, above, run, byRoute[last]) || r.addsUp(run) {
			s.report.Notef("%s: rows of totals or averages were left out", s.Name())
			run = nil
			continue
		}
		if r.isLabel() && !r.hasPoint() {
			s.report.Warnf("%s: %s was taken for a stop, since its numbers do not sum up the rows above; if it is none, delete the row", r.Origin, r.Place)
		}
		if r.route != "" || r.day != "" || r.block != last.block {
			last = r.routeKey
		}
		kept, above, run, byRoute[last] = append(kept, r), above.with(r), run.with(r), byRoute[last].with(r)
	}
	return kept
}

// addsUp reports whether the row is nothing but the sums of several columns. Then it needs no label.
func (r *row) addsUp(set summary) bool {
	return len(r.numbers) > 2 && !slices.ContainsFunc(r.numbers, func(c numberCell) bool {
		f := set[c.column]
		return f == nil || f.count < 3 || f.sum == f.most || math.Abs(c.value-f.sum) > 1e-3*f.sum
	})
}

// isLabel reports whether the row is called by a word for a total and nothing more, or by none.
func (r *row) isLabel() bool {
	return r.saysTotal && (r.ID == "" && !r.unnamed() || words.Is(r.ID, words.Total, words.Average, words.Statistic))
}

func (r *row) hasPoint() bool {
	_, ok := r.value(latColumn)
	return ok
}

// sumsUp reports whether the row's numbers are statistics of one of those sets of rows.
func (r *row) sumsUp(sets ...summary) bool {
	located := sets[0][latColumn] != nil
	if words.Is(r.ID, words.Statistic) || r.saysTotal && !r.hasPoint() && (located || r.numbers == nil && len(sets[0]) > 0) && r.isLabel() {
		return true
	}
	for _, set := range sets {
		var numbers, sums, others int
		for _, c := range r.numbers {
			f := set[c.column]
			if c.value == 0 || f == nil {
				continue
			}
			switch numbers++; {
			case near(c.value, f.sum) && (f.count > 1 || r.saysTotal && !r.hasPoint()):
				sums++
			case c.column.Kind == table.Degrees:
				if math.Abs(c.value-f.sum/f.count) > 1e-4 {
					others -= len(r.numbers) // a place of its own
				}
				numbers--
			case near(c.value, f.sum/f.count) || near(c.value, f.sum/set.rows()) || r.isLabel() && (c.value == f.least || c.value == f.most):
				others++
			}
		}
		if sums > 0 && others >= 0 && (r.isLabel() || 2*sums > numbers || located && !r.hasPoint()) || r.saysTotal && 2*(sums+others) > numbers && (r.isLabel() || numbers > 1 || located) {
			return true
		}
	}
	return false
}

// near allows for the digits that a shown number has lost.
func near(shown, exact float64) bool {
	slack := 0.5
	for scaled := shown; slack > 1e-6 && math.Abs(scaled-math.Round(scaled)) > 1e-6; scaled *= 10 {
		slack /= 10
	}
	return math.Abs(shown-exact) <= max(min(slack, 0.05*math.Abs(exact)), 1e-3*math.Abs(exact))
}

// summary has the figures of some rows, by column.
type summary map[*table.Column]*figures

type figures struct{ count, sum, least, most float64 }

func (s summary) with(r *row) summary {
	if s == nil {
		s = summary{}
	}
	for _, c := range r.numbers {
		if s[c.column] == nil {
			s[c.column] = &figures{least: c.value, most: c.value}
		}
		f := s[c.column]
		f.count, f.sum, f.least, f.most = f.count+1, f.sum+c.value, min(f.least, c.value), max(f.most, c.value)
	}
	return s
}

// rows counts the rows of the fullest column, for an average that takes empty cells for 0.
func (s summary) rows() (most float64) {
	for _, f := range s {
		most = max(most, f.count)
	}
	return most
}
