package history

import (
	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/table"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Tallies is a log summed up by stop. Its size does not grow with the log's.
type Tallies struct {
	// Name is the file, and Unit what its headers say of the amounts.
	Name, Unit string
	// Stops has a tally for each wanted stop, in the same order.
	Stops []*forecast.Tally
	// Has says which flows the log has a column for.
	Has [2]bool

	spans   []span
	dated   bool
	repeats int
}

type span struct{ first, last, latest table.Date }

// Tally streams a log.
func Tally(path string, stops []Stop, opts Options, out *report.Report) (*Tallies, error) {
	l, err := open(path, stops, opts, out)
	if err != nil {
		return nil, err
	}
	defer l.close()
	t := &Tallies{Name: l.Name(), Stops: make([]*forecast.Tally, len(stops)), spans: make([]span, len(stops)), dated: l.Has(dateColumn)}
	for i := range stops {
		t.forget(i)
	}
	if err := l.feed(t); err != nil {
		return nil, err
	}
	for flow, column := range amountColumns {
		t.Has[flow] = l.Has(column)
	}
	if t.repeats > 0 {
		out.Warnf("%s: a stop has a second row for one date (%s); each row counts as a visit, so add up any that are parts of one",
			t.Name, report.Count(t.repeats, "time"))
	}
	t.Unit, err = l.Unit(amountColumns[:]...)
	return t, err
}

func (t *Tallies) forget(stop int) { t.Stops[stop] = forecast.NewTally(len(t.Stops)) }

func (t *Tallies) keep(stop int, date table.Date, visit forecast.Visit) error {
	s := &t.spans[stop]
	if t.Stops[stop].Visits == 0 {
		*s = span{first: date, last: date}
	} else if t.dated && date == s.latest {
		t.repeats++
	}
	s.first, s.last, s.latest = min(s.first, date), max(s.last, date), date
	t.Stops[stop].Add(visit)
	return nil
}

// FittedOn describes the visits of the stops from one index up to another, or is nil
// if they have none.
func (t *Tallies) FittedOn(from, to int) *restockv1.FittedOn {
	var all span
	visits := 0
	for i := from; i < to; i++ {
		if t.Stops[i].Visits == 0 {
			continue
		}
		if visits == 0 {
			all = t.spans[i]
		}
		all.first, all.last = min(all.first, t.spans[i].first), max(all.last, t.spans[i].last)
		visits += t.Stops[i].Visits
	}
	if visits == 0 {
		return nil
	}
	on := &restockv1.FittedOn{Visits: uint32(visits)}
	if t.dated {
		on.FirstDay, on.LastDay = all.first.String(), all.last.String()
	}
	return on
}
