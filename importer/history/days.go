package history

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/table"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// maxCells limits a replay's days times its stops, all of which are held in memory.
const maxCells = 10_000_000

// Missing says what to do with a day that lacks a stop, or one of a stop's amounts.
type Missing string

// By default the stop asked for nothing.
const (
	MissingZero Missing = "zero"
	MissingSkip Missing = "skip"
)

// Days are the recorded days of one route, in order.
type Days struct {
	Dates []table.Date
	// Visits holds, for each day, a visit for each of the route's customers.
	Visits [][]forecast.Visit

	rows int
}

// calendar collects visits by day.
type calendar struct {
	log   *log
	stops int
	days  map[table.Date][]cell
}

type cell struct {
	visit forecast.Visit
	rows  int
}

// ReadDays reads the days on which a log has a visit to the route.
func ReadDays(path string, route *restockv1.Route, missing Missing, opts Options, out *report.Report) (*Days, error) {
	var stops []Stop
	for i, customer := range route.GetCustomers() {
		stop := Stop{Route: table.Clean(route.GetId()), ID: table.Clean(customer.GetId())}
		if stop.ID == "" {
			stop.ID = strconv.Itoa(i + 1)
		}
		stops = append(stops, stop)
	}
	l, err := open(path, stops, opts, out)
	if err != nil {
		return nil, err
	}
	defer l.close()
	if !l.Has(dateColumn) {
		return nil, l.Missing(dateColumn, "to say which visits make up a day")
	}
	c := &calendar{log: l, stops: len(stops), days: map[table.Date][]cell{}}
	if err := l.feed(c); err != nil {
		return nil, err
	}
	if err := l.checkCovers(route); err != nil {
		return nil, err
	}
	return c.sorted(missing)
}

func (c *calendar) forget(stop int) {
	for _, day := range c.days {
		day[stop] = cell{}
	}
}

func (c *calendar) keep(stop int, date table.Date, visit forecast.Visit) error {
	if c.days[date] == nil {
		if (len(c.days)+1)*c.stops > maxCells {
			return c.log.Errorf(dateColumn, "more days than the limit of %d for a route of %d stops", maxCells/c.stops, c.stops)
		}
		c.days[date] = make([]cell, c.stops)
	}
	at := &c.days[date][stop]
	for flow := range visit {
		at.visit[flow] += visit[flow]
	}
	at.rows++
	return nil
}

// sorted closes the gaps in each day, or leaves the day out.
func (c *calendar) sorted(missing Missing) (*Days, error) {
	days := &Days{}
	var gappy, repeats int
	for _, date := range slices.Sorted(maps.Keys(c.days)) {
		visits, rows, gap := make([]forecast.Visit, c.stops), 0, false
		for stop, at := range c.days[date] {
			for flow, amount := range at.visit {
				if known := !math.IsNaN(amount); known && at.rows > 0 {
					visits[stop][flow] = amount
				} else if c.log.recorded[stop][flow] {
					gap = true
				}
			}
			rows, repeats = rows+at.rows, repeats+max(at.rows-1, 0)
		}
		days.rows += rows
		if gap && rows > 0 {
			gappy++
		}
		if rows > 0 && (!gap || missing != MissingSkip) {
			days.Dates, days.Visits = append(days.Dates, date), append(days.Visits, visits)
		}
	}
	name, out := c.log.Name(), c.log.report
	if repeats > 0 {
		out.Warnf("%s: a stop has a second row for one date (%s); the rows were added up as one visit", name, report.Count(repeats, "time"))
	}
	switch {
	case len(days.Dates) == 0:
		return nil, fmt.Errorf("%s: every day lacks a stop; to take a missing stop as asking for nothing, give --missing-stops %s", name, MissingZero)
	case gappy > 0 && missing == MissingSkip:
		out.Warnf("%s: left out %s on which a stop has no record", name, report.Count(gappy, "day"))
	case gappy > 0:
		out.Warnf("%s: on %d of %s a stop has no record, and is replayed as asking for nothing; to leave such days out, give --missing-stops %s",
			name, gappy, report.Count(len(days.Dates), "day"), MissingSkip)
	}
	return days, nil
}
