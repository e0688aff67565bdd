// Package history is the one reader of visit logs. It gives each stop's visits, to fit
// laws on, or a route's days, to replay and to record.
package history

import (
	"cmp"
	"errors"
	"slices"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/table"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Stop is a stop whose visits are wanted.
type Stop struct {
	// Route is empty if the stop takes the visits of any route.
	Route, ID, Name string
	// Capacity is that of its vehicle, unless that has compartments.
	Capacity float64
	// Means are the amounts that it is expected to have, by slot, or nil. They show what the
	// amounts of a log are, if nothing else does.
	Means []float64
}

// slot numbers the amounts of a visit: each product's delivery, then its pickup.
func slot[F ~int](product int, flow F) int { return 2*product + int(flow) }

// Request says what to read.
type Request struct {
	Files   []*source.File
	Stops   []Stop
	Schema  Schema
	Options *restockv1.ImportOptions
	Table   table.Options
	// NeedsDates refuses a table that has none.
	NeedsDates bool
	// IDHeader is what the sheet of stops calls their ids.
	IDHeader string
}

// Log holds the rows of the wanted stops.
type Log struct {
	Request
	report  *report.Report
	matcher *matcher
	readers []*reader
	groups  []*group
	rows    *store
}

// Open finds the logs' tables and their columns. It reads no further. The log
// must be closed even after an error.
func Open(req Request, out *report.Report) (*Log, error) {
	l := &Log{Request: req, report: out, matcher: newMatcher(req.Stops)}
	schema := req.Schema.Schema
	spread := newSpreader(l)
	schema.Spreads = []func(string) bool{spread.knows(table.IsDate), spread.knows(l.matcher.knows)}
	var faults []error
	for _, file := range req.Files {
		tables, err := table.OpenAll(file, schema, req.Table.In("--history-sheet", req.Options.GetHistorySheet()), out)
		faults = append(faults, err)
		for _, t := range tables {
			r := &reader{Table: t, log: l, number: len(l.readers)}
			l.readers, faults = append(l.readers, r), append(faults, r.layOut(spread))
		}
	}
	const told = 4 // a workbook may have one fault in each of many sheets
	faults = slices.DeleteFunc(faults, func(err error) bool { return err == nil })
	return l, errors.Join(faults[:min(len(faults), told)]...)
}

// Read reads all rows. The log must be closed afterwards.
func (l *Log) Read() error {
	l.rows = newStore(len(l.Stops), 2*len(l.Schema.products), l.Files[0].Content != nil)
	for _, r := range l.readers {
		if err := r.settleFlow(); err != nil {
			return err
		}
		if err := r.read(l.matcher, l.rows); err != nil {
			return err
		}
	}
	if l.rows.file != nil && !l.rows.diskFailed {
		if l.rows.spill(); !l.rows.diskFailed {
			clear(l.rows.held) // the fit needs the room
		}
	}
	return cmp.Or(l.rows.err, l.matcher.explain(l.Name(), l.report))
}

// Close releases the rows, though not the files.
func (l *Log) Close() {
	for _, r := range l.readers {
		r.Close()
	}
	if l.rows != nil {
		l.rows.close()
	}
}

// Name lists the logs.
func (l *Log) Name() string {
	if len(l.readers) == 1 {
		return l.readers[0].Name()
	}
	var paths []string
	for _, file := range l.Files {
		paths = append(paths, file.Path)
	}
	return report.List(paths)
}

// Usual returns the mean of the amounts above zero.
func (l *Log) Usual() float64 { return l.rows.sum / max(l.rows.positives, 1) }
