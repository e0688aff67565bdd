package storetest

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const monday, tuesday, wednesday = "2026-01-05", "2026-01-06", "2026-01-07"

// database is an open Database whose errors end the test.
type database struct {
	policystore.Database
	t suite
}

// database opens a store that has the routes a and b in two fleets. It skips the test
// if that is only a Store.
func (t suite) database() database {
	t.Helper()
	opened, ok := t.open().Store.(policystore.Database)
	if !ok {
		t.Skip("the store is not a policystore.Database")
	}
	for _, route := range []policystore.Key{key("a"), key("b"), {Fleet: "south", Route: "a"}} {
		_, _, err := opened.Write(t.Context(), put(route, 1))
		t.must(err)
	}
	return database{opened, t}
}

func day(route, id string) policystore.DayKey { return policystore.DayKey{Key: key(route), Day: id} }

func southern(day policystore.DayKey) policystore.DayKey {
	day.Fleet = "south"
	return day
}

// record takes the date from the start of the day's id, and checks how many events were new.
func (d database) record(day policystore.DayKey, fresh uint32, events ...*restockv1.Event) *restockv1.RecordEventsResponse {
	d.t.Helper()
	receipt, err := d.Record(d.t.Context(), day, day.Day[:len(monday)], events)
	d.t.must(err)
	if receipt.Recorded != fresh {
		d.t.Fatalf("%d events were new, want %d", receipt.Recorded, fresh)
	}
	return receipt
}

// visited checks the customers that a day's events add up to, and that Folded agrees.
func (d database) visited(day policystore.DayKey, want string) {
	d.t.Helper()
	events, err := d.Events(d.t.Context(), day)
	d.t.must(err)
	sum, got := daylog.Fold(events), ""
	for _, visit := range sum.Visits {
		got += visit.Customer
	}
	if got != want || int(sum.EventCount) != len(events) {
		d.t.Fatalf("%v has the visits %q in %d events, want %q", day, got, len(events), want)
	}
	heads, err := d.Days(d.t.Context(), policystore.DayQuery{DayKey: day, WithFolded: true, WithErased: true, Limit: 1})
	d.t.must(err)
	if len(heads) > 0 && heads[0].Folded != nil && (heads[0].Erased || !proto.Equal(heads[0].Folded, sum)) {
		d.t.Fatalf("%v is kept as %v, and adds up to %v", day, heads[0].Folded, sum)
	}
}

func testEventsAreStoredOnce(t suite) {
	d, today := t.database(), day("a", monday)
	d.record(today, 0)
	d.lists(policystore.DayQuery{}, "")
	d.record(today, 1, sample.Visit(3, "c"), sample.Visit(3, "c"))
	d.record(today, 1, sample.Visit(1, "a"), sample.Visit(3, "c"))
	d.record(today, 1, sample.End(4))
	d.visited(today, "ac")

	receipt := d.record(today, 1, sample.Visit(1, "x"), sample.Visit(2, "b"))
	if receipt.EventCount != 4 || len(receipt.Conflicts) != 1 || receipt.Conflicts[0].Sequence != 1 {
		t.Errorf("a different event under a used number gave %v", receipt)
	}
	correction := sample.Visit(5, "y")
	correction.Replaces = receipt.Conflicts[0]
	d.record(today, 1, correction)
	t.must(d.Close())
	t.database().visited(today, "ybc")
}

func testRefusedEventsLeaveNothing(t suite) {
	d, today := t.database(), day("a", monday)
	d.record(today, 1, sample.Visit(1, "a"))
	many := func(count int, event func(uint32) *restockv1.Event) (events []*restockv1.Event) {
		for i := range uint32(count) {
			events = append(events, event(i+2))
		}
		return events
	}
	one := many(1, sample.End)
	for want, refused := range map[string]struct {
		day    policystore.DayKey
		date   string
		events []*restockv1.Event
	}{
		"is dated":      {today, tuesday, one},
		`no route "c"`:  {day("c", monday), monday, one},
		`no route "b"`:  {southern(day("b", monday)), monday, one},
		"valid text":    {day("a", "\x00"), monday, one},
		"events; the l": {today, monday, many(daylog.MaxEvents, sample.End)},
		"bytes; the l":  {today, monday, many(4, func(i uint32) *restockv1.Event { return sample.Visit(i, strings.Repeat("x", 1<<20)) })},
		"sources; the l": {today, monday, many(daylog.MaxSources, func(i uint32) *restockv1.Event {
			return &restockv1.Event{Source: fmt.Sprint(i), Sequence: 1}
		})},
	} {
		_, err := d.Record(t.Context(), refused.day, refused.date, refused.events)
		if err == nil || fault.From(err).Reason == "" || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
	d.lists(policystore.DayQuery{}, "a/05")
	d.record(today, 1, sample.Visit(2, "b"))
	d.visited(today, "ab")
}

func testLastHeard(t suite) {
	d, today := t.database(), day("a", monday)
	heard := func() bool {
		heads, err := d.Days(t.Context(), policystore.DayQuery{DayKey: today, Limit: 1})
		t.must(err)
		return !heads[0].Heard.IsZero()
	}
	d.record(today, 1, &restockv1.Event{Source: "desk", Sequence: 1, Kind: &restockv1.Event_Chosen{}})
	before := heard()
	d.record(today, 1, sample.Visit(1, "a"))
	if before || !heard() {
		t.Errorf("the vehicle counts as heard: %v after the plan, %v after a visit", before, heard())
	}
}

// Replicas are sent the same events at once, while a reader follows the feed.
func testConcurrentEvents(t suite) {
	const days, events = 6, 25
	replicas := []database{t.database(), t.database()}
	var recorded atomic.Uint32
	var writers sync.WaitGroup
	for i := range 2 * days {
		writers.Go(func() {
			for sequence := range uint32(events) {
				receipt, err := replicas[i%2].Record(t.Context(), day("a", fmt.Sprint(monday, i/2)), monday, []*restockv1.Event{sample.Visit(sequence+1, "x")})
				if err != nil || len(receipt.Conflicts) > 0 {
					t.Errorf("got %v, %v", receipt, err)
				}
				recorded.Add(receipt.GetRecorded())
			}
		})
	}
	var finished atomic.Bool
	go func() {
		writers.Wait()
		finished.Store(true)
	}()
	defer writers.Wait()

	var seen policystore.Mark
	for more := true; more; {
		more = !finished.Load()
		changes, err := replicas[0].DayChanges(t.Context(), seen.Sequence+1, 7)
		t.must(err)
		for _, change := range changes {
			if change.Sequence != seen.Sequence+1 || change.Date != monday {
				t.Fatalf("after change %d came %+v", seen.Sequence, change)
			}
			seen, more = change.Mark, true
		}
	}
	if last, err := replicas[1].LastDayChange(t.Context()); !last.Equal(seen) || recorded.Load() != days*events {
		t.Errorf("%d events were new, and the feed ended at %v; the last change is %v, %v", recorded.Load(), seen, last, err)
	}
	for i := range days {
		replicas[1].visited(day("a", fmt.Sprint(monday, i)), strings.Repeat("x", events))
	}
}
