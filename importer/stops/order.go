package stops

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/restockd/restock/importer/report"
)

// Order says what gives the visiting order.
type Order string

// Without an Order, a sequence column must agree with the rows.
const (
	ByRows     Order = "rows"
	BySequence Order = "sequence"
)

func (s *sheet) order(g *group) error {
	if s.opts.Order == ByRows {
		return nil
	}
	if s.opts.Order == BySequence && !s.Has(sequenceColumn) {
		return s.Missing(sequenceColumn, "which --order sequence needs")
	}
	turns, taken := map[*row]float64{}, map[float64]*row{}
	var previous *row
	for _, r := range g.customers {
		turn, err := strconv.ParseFloat(r.sequence, 64)
		switch {
		case s.opts.Order != BySequence && (err != nil || turn > 100*float64(len(s.rows))):
			continue // the number of an order, perhaps
		case s.opts.Order != BySequence && previous != nil && turn < turns[previous]:
			return s.errorf(r, sequenceColumn, "%s comes below %s, so this column and the rows give two visiting orders; choose with --order %s or --order %s",
				r.sequence, previous.sequence, BySequence, ByRows)
		case err != nil:
			return s.errorf(r, sequenceColumn, "%s is not a place in the visiting order", report.Quote(r.sequence))
		case s.opts.Order == BySequence && taken[turn] != nil:
			return s.errorf(r, sequenceColumn, "%s is in row %d already", r.sequence, taken[turn].number)
		}
		turns[r], taken[turn], previous = turn, r, r
	}
	if s.opts.Order == BySequence {
		slices.SortFunc(g.customers, func(a, b *row) int { return cmp.Compare(turns[a], turns[b]) })
	}
	return nil
}
