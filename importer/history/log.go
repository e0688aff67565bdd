// Package history reads a log of past visits, one row each: as tallies to fit laws on,
// or as days to replay.
package history

import (
	"fmt"
	"math"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/source"
	"github.com/restockd/restock/importer/table"
)

// Blank says what an empty amount means.
type Blank string

// The meanings of an empty amount. Without one, it is an error at a stop that has that
// amount on other visits.
const (
	BlankZero    Blank = "zero"
	BlankUnknown Blank = "unknown"
)

// Options settle what a log may leave open.
type Options struct {
	Table table.Options
	Blank Blank
}

// Stop is a stop whose visits are wanted.
type Stop struct{ Route, ID string }

// log streams the visits of the wanted stops.
type log struct {
	*table.Table
	file    *source.File
	opts    Options
	report  *report.Report
	matcher *matcher
	// blanks holds, for each stop and flow, the first row with an empty amount.
	blanks   [][2]int
	recorded [][2]bool
}

func open(path string, stops []Stop, opts Options, out *report.Report) (*log, error) {
	file, err := source.Open(path, table.MaxBytes)
	if err != nil {
		return nil, err
	}
	t, err := table.Open(file, Schema, opts.Table, out)
	if err != nil {
		file.Close()
		return nil, err
	}
	l := &log{
		Table: t, file: file, opts: opts, report: out, matcher: newMatcher(stops, t.Has(RouteColumn)),
		blanks: make([][2]int, len(stops)), recorded: make([][2]bool, len(stops)),
	}
	switch {
	case !t.Has(stopColumn):
		err = t.Missing(stopColumn, "to say which stop a visit is of")
	case !t.Has(amountColumns[forecast.Delivery]) && !t.Has(amountColumns[forecast.Pickup]):
		err = t.Missing(amountColumns[forecast.Delivery], "and none pickup")
	default:
		t.Explain(Schema)
		return l, nil
	}
	l.close()
	return nil, err
}

func (l *log) close() {
	l.Close()
	l.file.Close()
}

// A keeper takes the visits of the wanted stops.
type keeper interface {
	keep(stop int, date table.Date, visit forecast.Visit) error
	// forget drops a stop's visits so far: rows that match it more closely have appeared.
	forget(stop int)
}

// feed gives every wanted visit to the keeper. The date is 0 in a log that has none.
func (l *log) feed(to keeper) error {
	for l.Next() {
		matches := l.matcher.match(l.Text(stopColumn), l.Text(RouteColumn))
		if len(matches) == 0 {
			if err := l.skip(); err != nil {
				return err
			}
			continue
		}
		date, visit, err := l.visit()
		if err != nil {
			return err
		}
		for _, m := range matches {
			if m.closer {
				l.blanks[m.stop], l.recorded[m.stop] = [2]int{}, [2]bool{}
				to.forget(m.stop)
			}
			if err := l.noteBlanks(m.stop, visit); err != nil {
				return err
			}
			if err := to.keep(m.stop, date, visit); err != nil {
				return err
			}
		}
	}
	if err := l.Err(); err != nil {
		return err
	}
	return l.matcher.explain(l.Name(), l.report)
}

// skip passes over a row that is of no wanted stop.
func (l *log) skip() error {
	switch id := l.Text(stopColumn); {
	case l.LooksLikeTotal():
		l.report.Notef("%s: rows of totals were left out", l.Name())
	case id != "":
		l.matcher.noteStranger(id)
	case l.Text(amountColumns[forecast.Delivery]) != "" || l.Text(amountColumns[forecast.Pickup]) != "":
		return l.Errorf(stopColumn, "the row has amounts, but no stop")
	}
	return nil
}

func (l *log) visit() (date table.Date, visit forecast.Visit, err error) {
	if l.Has(dateColumn) {
		if date, err = l.Date(dateColumn); err != nil {
			return 0, visit, err
		}
	}
	for flow, column := range amountColumns {
		amount, given, err := l.Amount(column)
		if err != nil {
			return 0, visit, err
		}
		if !given && (l.opts.Blank != BlankZero || !l.Has(column)) {
			amount = math.NaN()
		}
		visit[flow] = amount
	}
	return date, visit, nil
}

// noteBlanks refuses an empty amount as soon as its stop is known to have that flow.
func (l *log) noteBlanks(stop int, visit forecast.Visit) error {
	for flow, amount := range visit {
		if !math.IsNaN(amount) {
			l.recorded[stop][flow] = true
		} else if l.blanks[stop][flow] == 0 {
			l.blanks[stop][flow] = l.Row()
		}
		if row := l.blanks[stop][flow]; row != 0 && l.recorded[stop][flow] && l.opts.Blank == "" {
			return fmt.Errorf("%s: the cell is empty, which could mean nothing or not recorded; give --blank-amounts %s or --blank-amounts %s",
				l.At(row, amountColumns[flow]), BlankZero, BlankUnknown)
		}
	}
	return nil
}
