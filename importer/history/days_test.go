package history_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/history"
	"github.com/restockd/restock/importer/importtest"
	"github.com/restockd/restock/importer/report"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func readDays(t *testing.T, log string, missing history.Missing) (*history.Days, *report.Report, error) {
	route := importtest.Route(t, `{id: north, unit: kg, customers: [{delivery: {fixed: 1}}, {id: b, pickup: {fixed: 1}}, {id: idle}]}`)
	out := &report.Report{}
	days, err := history.ReadDays(importtest.File(t, "visits.csv", log), route, missing, history.Options{}, out)
	return days, out, err
}

const threeDays = `date,id,delivery,pickup
2026-01-12,b,,4
2026-01-05,1,1,0
2026-01-05,b,,2
2026-01-12,1,3,0
2026-01-19,1,5,1
2026-01-12,1,0.5,0
`

func TestDaysThatLackAStop(t *testing.T) {
	want := [][]forecast.Visit{{{1, 0}, {0, 2}, {}}, {{3.5, 0}, {0, 4}, {}}, {{5, 1}, {}, {}}}
	days, out, _ := readDays(t, threeDays, "")
	importtest.Equal(t, days.Visits, want)
	importtest.Said(t, out.Warnings, "on 1 of 3 days a stop has no record", "added up as one visit")

	days, out, _ = readDays(t, threeDays, history.MissingSkip)
	importtest.Equal(t, days.Visits, want[:2])
	importtest.Said(t, out.Warnings, "left out 1 day")
}

func TestLogsThatCannotBeReplayed(t *testing.T) {
	for log, want := range map[string]string{
		"id,delivery\n1,1\nb,1\n":                  "no column is headed date",
		"date,id,delivery\n1,1,1\n":                `there is no visit of "b"`,
		"date,id,delivery (t)\n1,1,1\n1,b,1\n":     `are in "t", but the route's are in "kg"`,
		"date,id,delivery\n1,1,1\n2,b,1\n":         "every day lacks a stop",
		"date,id,delivery\n03/04/2026,1,1\n,b,1\n": "--date-order",
	} {
		_, _, err := readDays(t, log, history.MissingSkip)
		importtest.Refused(t, err, "visits.csv", want)
	}
}

func TestWhetherTheLawsHaveSeenTheDays(t *testing.T) {
	days, _, _ := readDays(t, threeDays, "")
	for _, c := range []struct {
		on      *restockv1.FittedOn
		overlap history.Overlap
		says    string
	}{
		{&restockv1.FittedOn{FirstDay: "2026-01-05", LastDay: "2026-01-19", Visits: 6}, history.AllFitted, "These are the days that the laws were fitted on"},
		{&restockv1.FittedOn{FirstDay: "2025-01-05", LastDay: "2026-12-19", Visits: 90}, history.AllFitted, "Unless they were held back"},
		{&restockv1.FittedOn{FirstDay: "2025-01-05", LastDay: "2026-01-12", Visits: 90}, history.SomeFitted, "2 of these 3 days"},
		{&restockv1.FittedOn{FirstDay: "2025-01-05", LastDay: "2026-01-04", Visits: 6}, history.NoneFitted, "a fair test"},
		{nil, history.Unknown, "does not say"},
	} {
		if overlap, note := days.Compare(c.on); overlap != c.overlap || !strings.Contains(note, c.says) {
			t.Errorf("%v: got %s, %q", c.on, overlap, note)
		}
	}
}

func TestTalliesDoNotGrowWithTheLog(t *testing.T) {
	heldAfter := func(rows int) int64 {
		var log strings.Builder
		for i := range rows {
			fmt.Fprintf(&log, "a,%d.5\nstranger %[1]d,1\n", i)
		}
		path := importtest.File(t, "visits.csv", "id,delivery\n"+log.String())
		log.Reset()
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		tallies, err := history.Tally(path, []history.Stop{{ID: "a"}}, history.Options{}, &report.Report{})
		runtime.GC()
		runtime.ReadMemStats(&after)
		if err != nil || tallies.Stops[0].Visits != rows {
			t.Fatal(err)
		}
		return int64(after.HeapAlloc) - int64(before.HeapAlloc)
	}
	// Keeping the added visits would take 16 bytes each: over 700 kB.
	if growth := heldAfter(50_000) - heldAfter(5_000); growth > 100_000 {
		t.Errorf("ten times the rows hold %d more bytes", growth)
	}
}
