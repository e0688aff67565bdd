package history

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/internal/laws"
)

// reader reads one table of a log.
type reader struct {
	*table.Table
	log    *Log
	number int

	groups      []*group
	wide, dated bool
	byName      bool
	// What holds for the rows that do not say.
	flow        laws.Flow
	product     int
	year, month int
	periods     map[int]string // in which each day's number was seen
	date, stop  carried

	// first and last span the dates, and slots marks the amounts that the table records.
	first, last   table.Date
	slots         []bool
	meanings      meanings
	firstProduct  string
	mixesProducts bool
	// orphan is a row of amounts without a stop, which may only be the last.
	orphan error
}

// read gives each visit of a wanted stop to the store.
func (r *reader) read(m *matcher, to *store) error {
	if err := r.chooseStopColumn(m); err != nil {
		return err
	}
	date, stop := r.date, r.stop
	defer func() { r.date, r.stop = date, stop }() // for another pass
	m.hasRoutes, r.slots, r.orphan = m.needsRoutes && r.Has(RouteColumn), make([]bool, to.width), nil
	entry := row{amounts: make([]float64, to.width)}
	for to.err == nil && r.Next() {
		if text, lone := r.Lone(); lone && r.takeBanner(text, m) {
			continue
		}
		if r.orphan != nil {
			return r.orphan
		}
		if err := r.readRow(m, to, &entry); err != nil {
			return err
		}
	}
	if r.orphan != nil {
		r.log.report.Warnf("%s: the last row has amounts but no stop and no date, and was left out as a total", r.Name())
	}
	return cmp.Or(r.Err(), to.err, r.date.check(r, dateColumn, "the date is missing"), r.stop.check(r, stopColumn, "the row has amounts, but no stop"))
}

func (r *reader) readRow(m *matcher, to *store, entry *row) error {
	id, date := r.stopText(), r.Text(dateColumn)
	if r.groups[0].stop == "" && id == "" || r.Has(dateColumn) && date == "" {
		if skip, err := r.incomplete(id, date); skip || err != nil {
			return err
		}
	}
	sameDay := date == r.date.text
	r.date.pass(date, r.Row())
	r.stop.pass(id, r.Row())
	if id == "" && r.groups[0].stop == "" && !r.stop.banner && sameDay && !r.Has(movementColumn) && !r.Has(productColumn) {
		return r.Errorf(stopColumn, "the row has amounts, but no stop")
	}
	entry.number = uint32(r.Row())
	if !r.wide {
		entry.digest = r.Digest()
	}
	for _, g := range r.groups {
		if err := r.readGroup(g, m, to, entry); err != nil {
			if r.SaysTotal() && r.Has(dateColumn) && !table.IsDate(date) {
				r.noteTotal()
				return nil
			}
			return err
		}
	}
	return nil
}

func (r *reader) readGroup(g *group, m *matcher, to *store, entry *row) error {
	id := cmp.Or(g.stop, r.stop.text)
	stops, err := m.find(id, r.Text(RouteColumn), r.byName)
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", r.At(r.Row(), r.stopColumn()), err)
	case len(stops) > 0:
	case g != r.groups[0]:
		return nil
	case m.isTotal(id):
		r.noteTotal()
		return nil
	default:
		m.noteStranger(id)
		return r.Failed(r.stopColumn())
	}
	if entry.date, err = r.dateOf(g); err != nil {
		return err
	}
	visited, err := r.readAmounts(g, entry.amounts)
	if err != nil || !visited {
		return err
	}
	entry.group = uint32(g.number)
	r.first, r.last = min(cmp.Or(r.first, entry.date), entry.date), max(cmp.Or(r.last, entry.date), entry.date)
	for _, found := range stops {
		if taken, closer := m.take(found, r.Text(RouteColumn)); taken {
			if closer {
				to.forget(found.stop)
			}
			to.add(found.stop, entry)
		}
	}
	return nil
}

// incomplete deals with a row that lacks its stop or its date. Only one of them can come
// from the rows above.
func (r *reader) incomplete(id, date string) (skip bool, err error) {
	noStop := r.groups[0].stop == "" && id == ""
	switch {
	case !r.hasAmounts() && (noStop || r.wide):
		r.date.pass(date, r.Row())
		return true, nil
	case r.SaysTotal() && (noStop || r.wide || len(r.Filled()) > 1+len(r.groups[0].fields) && r.date.filled == 0):
		r.noteTotal()
		return true, nil
	case noStop && r.stop.banner && (date != "" || !r.Has(dateColumn)):
		return false, nil
	case noStop && date == "" && r.dated, r.wide && date == "" && r.groups[0].stop != "" && !r.Has(movementColumn):
		r.orphan = r.Errorf(r.stopColumn(), "the row has amounts, but no stop or no date")
		return true, nil
	case noStop && (r.stop.text == "" || date == ""):
		return false, r.Errorf(stopColumn, "the row has amounts, but no stop")
	}
	return false, nil
}

func (r *reader) hasAmounts() bool {
	for _, g := range r.groups {
		for _, f := range g.fields {
			if r.Text(f.column) != "" {
				return true
			}
		}
	}
	return false
}

func (r *reader) noteTotal() { r.log.report.Notef("%s: rows of totals were left out", r.Name()) }

// takeBanner reads a row with only one text, which may head a block of rows.
func (r *reader) takeBanner(text string, m *matcher) bool {
	year, month := table.MonthIn(text)
	switch known := m.knows(text); {
	case !known && IsDateText(text):
		r.date.head(text, r.Row())
	case known && r.stopText() != "" && (!r.Has(dateColumn) || r.date.filled > 0):
		return false // a visit without amounts
	case known:
		r.stop.head(text, r.Row())
	case r.hasAmounts() && !strings.ContainsFunc(text, unicode.IsLetter):
		return false
	case FlowOf(text) != anyFlow && !r.Has(movementColumn):
		r.flow = FlowOf(text)
	case r.productOf(text) >= 0:
		r.product = r.productOf(text)
	default:
		// It may be a date or a stop that is not known, and what follows is then not the last one's.
		r.year, r.month = cmp.Or(year, r.year), cmp.Or(month, r.month)
		if r.date.text = ""; r.stop.banner || r.stopText() != "" {
			r.stop.head(text, r.Row())
		}
	}
	return true
}
