package sample

import (
	"slices"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Visit returns the van's event of a visit at which a customer took as much as the sequence says.
func Visit(sequence uint32, customer string) *restockv1.Event {
	visit := &restockv1.Visit{Customer: customer, Wanted: &restockv1.Amounts{Delivery: float64(sequence)}}
	return &restockv1.Event{Source: "van", Sequence: sequence, Kind: &restockv1.Event_Visit{Visit: visit}}
}

// End returns the van's event that ends a day.
func End(sequence uint32) *restockv1.Event {
	return &restockv1.Event{Source: "van", Sequence: sequence, Kind: &restockv1.Event_Ended{Ended: &restockv1.DayEnded{}}}
}

// What format 2 added to the history: an ended day, an open one, and a day revision.
var (
	monday = policystore.Key{Fleet: "north", Route: "monday"}
	days   = map[string][]*restockv1.Event{
		"2026-01-05": {Visit(1, "a"), Visit(2, "b"), End(3)},
		"2026-01-12": {Visit(1, "a")},
	}
	farOff = time.Date(2200, 1, 1, 0, 0, 0, 0, time.UTC)
)

const dayLoad = 60

// WriteDays adds to what WriteHistory wrote.
func WriteDays(t *testing.T, store policystore.Store) {
	t.Helper()
	if _, err := patientCache(t, store).PutDay(t.Context(), monday.Fleet, Route(monday.Route, dayLoad), farOff); err != nil {
		t.Fatal(err)
	}
	for date, events := range days {
		for _, event := range events {
			record(t, store, date, event, 1)
		}
	}
}

// CheckDays checks that a store holds what WriteDays wrote, and goes on from there.
func CheckDays(t *testing.T, store policystore.Store) {
	t.Helper()
	ctx, cache, journal := t.Context(), patientCache(t, store), store.(policystore.Journal)
	found, err := cache.FindDay(ctx, monday.Fleet, Route(monday.Route, dayLoad).Route, farOff)
	if found == nil {
		t.Fatalf("the day revision is missing: %v", err)
	}
	if got, err := cache.Policy(ctx, monday, found.Summary.Revision); err != nil || Load(got) != dayLoad {
		t.Errorf("the day revision gave %+v, %v", got, err)
	}

	heads, err := journal.Days(ctx, policystore.DayQuery{DayKey: policystore.DayKey{Key: monday}, WithFolded: true, Limit: 9})
	if len(heads) != len(days) || !proto.Equal(heads[0].Folded, daylog.Fold(days[heads[0].Date])) {
		t.Fatalf("the days are %+v, %v", heads, err)
	}
	for _, head := range heads {
		events, err := journal.Events(ctx, head.DayKey)
		if !slices.EqualFunc(daylog.Order(events), days[head.Date], func(a, b *restockv1.Event) bool { return proto.Equal(a, b) }) {
			t.Errorf("%s has the events %v, %v", head.Date, events, err)
		}
		record(t, store, head.Date, Visit(1, "a"), 0)
		record(t, store, head.Date, Visit(4, "c"), 1)
	}
}

func record(t *testing.T, store policystore.Store, date string, event *restockv1.Event, want uint32) {
	t.Helper()
	receipt, err := store.(policystore.Journal).Record(t.Context(), policystore.DayKey{Key: monday, Day: date}, date, []*restockv1.Event{event})
	if err != nil || receipt.Recorded != want {
		t.Fatalf("recording %v gave %v, %v", event, receipt, err)
	}
}
