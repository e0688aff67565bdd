package history

import (
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
	"github.com/restockd/restock/internal/laws"
)

// What a row has for an amount that it gives no number for.
const (
	absent = -1.0 // no cell
	blank  = -2.0 // a cell without a number
)

// meanings remembers what the words in a table's cells mean, since a few fill all rows.
type meanings map[string]meaning

type meaning struct {
	flow    laws.Flow
	product int
	closed  bool
}

func (r *reader) meaningOf(column *table.Column) meaning {
	const most = 1000
	text := r.Text(column)
	m, known := r.meanings[text]
	if !known {
		if r.meanings == nil || len(r.meanings) == most {
			r.meanings = meanings{}
		}
		m = meaning{FlowOf(text), r.productOf(text), words.In(text, words.Closed)}
		r.meanings[strings.Clone(text)] = m
	}
	return m
}

// readAmounts fills a group's amounts by slot, and reports whether they are of a visit.
func (r *reader) readAmounts(g *group, amounts []float64) (visited bool, err error) {
	for i := range amounts {
		amounts[i] = absent
	}
	blanks := r.log.Options.GetBlankAmounts()
	closed := r.Has(statusColumn) && r.meaningOf(statusColumn).closed
	var numbers, moved bool
	var dashes []int
	for _, f := range g.fields {
		x, gap, err := r.Measure(f.column)
		if err != nil && blanks == "unknown" && r.Failed(f.column) != nil {
			gap, err = table.Unknown, nil
		}
		if err != nil {
			return false, err
		}
		if x == 0 && r.Has(movementColumn) && r.meaningOf(movementColumn).closed {
			closed = true
			continue
		}
		slot, err := r.slotOf(f, x)
		if slot < 0 {
			return false, err
		}
		r.slots[slot], closed = true, closed || gap == table.Closed
		switch {
		case gap == 0:
			amounts[slot], numbers, moved = max(amounts[slot], 0)+x, true, moved || x > 0
		case amounts[slot] == absent:
			if amounts[slot] = blank; gap == table.Dash {
				dashes = append(dashes, slot)
			}
		}
	}
	switch {
	case blanks == "zero":
	case closed && !moved:
		r.log.report.Warnf("%s: a stop that was closed or skipped was left out, and not counted as a visit with nothing to move", r.At(r.Row(), nil))
		return false, nil
	case !numbers && r.wide:
		return false, nil
	case numbers && dashes != nil && blanks == "":
		r.log.report.Warnf("%s: a dash beside another amount was read as 0; if it was not recorded, give --blank-amounts unknown", r.Name())
		for _, slot := range dashes {
			amounts[slot] = 0
		}
	}
	return true, nil
}

// slotOf returns where a field's amount belongs on this row, or -1 if the row is left out.
func (r *reader) slotOf(f field, amount float64) (int, error) {
	products := r.log.Schema.products
	if f.flow == anyFlow {
		if f.flow = r.flow; r.Has(movementColumn) {
			f.flow = r.meaningOf(movementColumn).flow
		}
		if f.flow == anyFlow {
			return -1, r.Errorf(movementColumn, "%s is neither a delivery nor a pickup", report.Quote(r.Text(movementColumn)))
		}
	}
	switch name := r.Text(productColumn); {
	case f.product == anyProduct && r.Has(productColumn):
		if f.product = r.meaningOf(productColumn).product; f.product == anyProduct {
			r.log.report.Warnf("%s: left out the rows of %s, which no compartment carries", r.Name(), report.Quote(name))
			return -1, nil
		}
	case f.product == anyProduct:
		f.product = r.product
	case name != "" && products[0].Name == "" && name != r.firstProduct:
		if r.firstProduct == "" {
			r.firstProduct = name
		} else if !r.mixesProducts {
			r.mixesProducts = true
			r.log.report.Warnf("%s: %s and %s were added up as one product; to keep them apart, give --compartment for each",
				r.At(r.Row(), productColumn), report.Quote(r.firstProduct), report.Quote(name))
		}
	}
	if product := products[f.product]; !product.Flows[f.flow] && amount > 0 {
		return -1, r.Errorf(f.column, "the vehicle has no room for %s: goods go by product, and collected material by compartment", product.Label(f.flow))
	}
	return slot(f.product, f.flow), nil
}
