package stops

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/restockd/restock/importer/internal/report"
)

// order puts a route's stops in sequence, if the user asks. Otherwise a sequence column must
// agree with the rows.
func (s *sheet) order(g *group) error {
	if s.opts.GetOrder() == "rows" {
		return nil
	}
	bySequence := s.opts.GetOrder() == "sequence"
	if t := g.customers[0].in; bySequence && !t.Has(sequenceColumn) {
		return t.Missing(sequenceColumn, "to order the stops by")
	}
	turns, taken := map[*row]float64{}, map[float64]*row{}
	var previous *row
	for _, r := range g.customers {
		turn, err := strconv.ParseFloat(r.sequence, 64)
		switch {
		case !bySequence && (err != nil || turn > 100*float64(len(s.rows))):
			continue // the number of an order, perhaps
		case !bySequence && previous != nil && turn < turns[previous]:
			return r.errorf(sequenceColumn, "%s comes below %s, so this column and the rows give two visiting orders; choose with --order sequence or --order rows",
				r.sequence, previous.sequence)
		case err != nil:
			return r.errorf(sequenceColumn, "%s is not a place in the visiting order", report.Quote(r.sequence))
		case bySequence && taken[turn] != nil:
			return r.errorf(sequenceColumn, "%s is in row %d already", r.sequence, taken[turn].number)
		}
		turns[r], taken[turn], previous = turn, r, r
	}
	if bySequence {
		slices.SortFunc(g.customers, func(a, b *row) int { return cmp.Compare(turns[a], turns[b]) })
	}
	return nil
}
