package history

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/words"
	"github.com/restockd/restock/internal/laws"
)

// group is the cells of a row that make one visit. Most logs have one. A log with a column
// for each date or each stop has one for each.
type group struct {
	reader *reader
	number int // among those of all tables
	fields []field
	// date and stop are set if the header gives them.
	date table.Date
	stop string
}

// layOut decides where a table has its dates, its stops and its amounts.
func (r *reader) layOut(spread *spreader) error {
	defer r.Explain()
	r.flow = anyFlow
	r.findByContent()
	r.findPeriod()
	if err := spread.layOut(r); err != nil {
		return err
	}
	if !r.wide {
		r.addGroup(&group{fields: r.ownFields()})
	}
	r.readLabels()
	var faults []error
	if !r.Has(stopColumn) && !r.Has(nameColumn) && r.groups[0].stop == "" && r.stop.text == "" && !r.opensWith(r.log.matcher.knows) {
		faults = append(faults, r.Missing(stopColumn, "to say which stop a visit is of"))
	}
	r.dated = r.Has(dateColumn) || r.groups[0].date != 0 || r.date.text != "" || r.opensWith(IsDateText)
	if !r.dated && r.log.NeedsDates {
		faults = append(faults, r.Missing(dateColumn, "to say which visits make up a day"))
	}
	return errors.Join(append(faults, r.checkFields())...)
}

func (r *reader) addGroup(g *group) {
	g.reader, g.number = r, len(r.log.groups)
	r.groups, r.log.groups = append(r.groups, g), append(r.log.groups, g)
}

// IDHeader matches a header that ends as those of ids do: "SPID", "bin_id".
var IDHeader = regexp.MustCompile(`(?:[ _.-](?i:id)|[\pL]ID|\p{Ll}Id)$`)

// findByContent binds the columns that their cells give away.
func (r *reader) findByContent() {
	headers := r.Headers()
	isStop := func(i int) bool { return slices.ContainsFunc(r.Sample(i), r.log.matcher.knows) }
	r.Find(stopColumn, func(i int) bool { return r.log.IDHeader != "" && headers[i] == r.log.IDHeader })
	if !r.Has(nameColumn) {
		r.Find(stopColumn, func(i int) bool { return IDHeader.MatchString(headers[i]) && isStop(i) })
		r.Find(stopColumn, func(i int) bool {
			return r.Mostly(i, func(text string) bool {
				return strings.ContainsFunc(text, unicode.IsLetter) && r.log.matcher.knows(text)
			})
		})
	}
	if dated := slices.DeleteFunc(r.Unread(), func(i int) bool { return !r.Mostly(i, IsDateText) }); len(dated) == 1 {
		r.Find(dateColumn, func(i int) bool { return i == dated[0] })
	}
	isFlow := func(i int) bool { return r.Mostly(i, func(text string) bool { return FlowOf(text) != anyFlow }) }
	if !r.Chosen(movementColumn) && !isFlow(r.Position(movementColumn)) {
		r.Drop(movementColumn)
	}
	r.Find(movementColumn, isFlow)
	if r.log.Schema.products[0].Name != "" {
		r.Find(productColumn, func(i int) bool { return r.Mostly(i, func(text string) bool { return r.productOf(text) >= 0 }) })
	}
}

// opensWith reports whether the first row holds nothing but a text that passes the test.
func (r *reader) opensWith(test func(string) bool) bool {
	defer r.Rewind()
	if !r.Next() {
		return false
	}
	text, lone := r.Lone()
	return lone && test(text)
}

// ownFields returns the columns of amounts in a table that has a row for each visit.
func (r *reader) ownFields() (fields []field) {
	present := slices.DeleteFunc(slices.Clone(r.log.Schema.fields), func(f field) bool { return !r.Has(f.column) })
	for _, f := range present {
		outranked := slices.ContainsFunc(present, func(other field) bool {
			return f.flow == anyFlow && other.flow != anyFlow && other.product == f.product || f.product == anyProduct && other.product != anyProduct
		})
		if outranked && !r.Chosen(f.column) {
			r.Drop(f.column)
		} else {
			fields = append(fields, f)
		}
	}
	// "Demand" is a delivery, but not on a row that says that it is a pickup.
	if len(fields) == 1 && r.Has(movementColumn) && !r.Chosen(fields[0].column) {
		fields[0].flow = anyFlow
	}
	if !slices.ContainsFunc(fields, func(f field) bool { return f.flow == anyFlow }) {
		r.Drop(movementColumn)
	}
	return fields
}

func (r *reader) checkFields() error {
	fields, products := r.groups[0].fields, r.log.Schema.products
	if len(fields) == 0 {
		byProduct := slices.ContainsFunc(r.Headers(), func(header string) bool { return strings.Contains(header, ":") })
		if products[0].Name == "" && byProduct {
			return fmt.Errorf("%w; for a column for each product, give --compartment for each", r.Missing(amountColumns[laws.Delivery], "and none pickup"))
		}
		err := r.Missing(amountColumns[laws.Delivery].For(products[len(products)-1].Name), "and none pickup")
		if !r.Has(dateColumn) && len(r.Unread()) > 1 {
			return fmt.Errorf("%w; if there is a column for each date, head it with the whole date, year included", err)
		}
		return err
	}
	for _, f := range fields {
		if f.product == anyProduct && !r.Has(productColumn) && r.product == anyProduct {
			return fmt.Errorf("%s: nothing says which product this is; head it like %s, or add a column headed product",
				r.At(r.HeaderRow(), f.column), products[0].Label(f.flow%anyFlow))
		}
		if err := r.Sure(f.column); err != nil {
			return err
		}
	}
	return nil
}

// readLabels takes what the columns leave open from the table's title, sheet or file name.
func (r *reader) readLabels() {
	r.product = anyProduct
	if len(r.log.Schema.products) == 1 {
		r.product = 0
	}
	for _, label := range r.Labels() {
		if r.date.text == "" && IsDateText(label) && (!r.Has(dateColumn) || label == r.Title()) {
			r.date = carried{text: label, row: r.HeaderRow(), banner: true}
		}
		if r.stop.text == "" && !r.Has(stopColumn) && !r.Has(nameColumn) && r.log.matcher.knows(label) {
			r.stop = carried{text: label, banner: true}
		}
		if r.product == anyProduct {
			r.product = r.productOf(label)
		}
	}
}

func (r *reader) productOf(text string) int {
	key := words.Key(text)
	for i, product := range r.log.Schema.products {
		if key != "" && words.Key(product.Name) == key {
			return i
		}
	}
	return anyProduct
}
