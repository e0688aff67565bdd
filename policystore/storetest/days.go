package storetest

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// lists checks a query's result, in pages of two, against a list such as "a/05 b/05.2":
// each day's route, and its id from the day of the month on. An erased day ends in "!".
func (d database) lists(query policystore.DayQuery, want string) {
	d.t.Helper()
	query.Fleet, query.Limit = cmp.Or(query.Fleet, "north"), 2
	var got []string
	for {
		heads, err := d.Days(d.t.Context(), query)
		d.t.must(err)
		for _, head := range heads {
			got = append(got, head.Route+"/"+head.Day[8:]+map[bool]string{true: "!"}[head.Erased])
		}
		if len(heads) < query.Limit || query.Backwards {
			break
		}
		query.After = &heads[1].DayChange
	}
	if strings.Join(got, " ") != want {
		d.t.Errorf("%+v gave %q, want %q", query, got, want)
	}
}

// week records five days of the north and one of the south. It returns the change before the last two.
func (d database) week() policystore.Mark {
	d.record(day("a", wednesday), 1, sample.End(1))
	d.record(day("b", monday), 1, sample.Visit(1, "x"))
	d.record(day("a", monday+".2"), 1, sample.Visit(1, "y"))
	d.record(day("a", monday), 3, sample.Visit(1, "x"), sample.Visit(2, "y"), sample.End(3))
	mark, err := d.LastDayChange(d.t.Context())
	d.t.must(err)
	d.record(day("a", tuesday), 1, sample.Visit(1, "x"))
	d.record(southern(day("a", monday)), 1, sample.Visit(1, "x"))
	return mark
}

func testDayQueries(t suite) {
	d := t.database()
	mark := d.week()
	type query = policystore.DayQuery
	d.lists(query{}, "a/05 a/05.2 b/05 a/06 a/07")
	d.lists(query{DayKey: southern(day("", ""))}, "a/05")
	d.lists(query{DayKey: day("a", "")}, "a/05 a/05.2 a/06 a/07")
	d.lists(query{DayKey: day("", monday)}, "a/05 b/05")
	d.lists(query{DayKey: day("\x00", "")}, "")
	d.lists(query{From: monday, To: monday}, "a/05 a/05.2 b/05")
	d.lists(query{From: tuesday}, "a/06 a/07")
	d.lists(query{From: monday, To: tuesday}, "a/05 a/05.2 b/05 a/06")
	d.lists(query{ChangedAfter: mark.Sequence}, "a/06")
	d.lists(query{DayKey: day("a", ""), Visited: true, Backwards: true}, "a/06 a/05.2")

	undo := &restockv1.Event{Source: "desk", Sequence: 1, Replaces: &restockv1.EventRef{Source: "van", Sequence: 1}}
	d.record(day("a", tuesday), 1, undo)
	d.lists(query{DayKey: day("a", ""), Visited: true, Backwards: true}, "a/05.2 a/05")
}

func (d database) erase(day policystore.DayKey, customer string, want int) {
	d.t.Helper()
	if got, err := d.Erase(d.t.Context(), policystore.DayQuery{DayKey: day}, customer); got != want || err != nil {
		d.t.Fatalf("erasing %q of %v changed %d days, %v; want %d", customer, day, got, err, want)
	}
}

func testEraseDays(t suite) {
	d := t.database()
	mark := d.week()
	d.erase(day("a", monday), "", 1)
	d.erase(day("a", monday), "", 0)
	d.visited(day("a", monday), "")
	d.lists(policystore.DayQuery{ChangedAfter: mark.Sequence, WithErased: true}, "a/05! a/06")
	if changes, err := d.DayChanges(t.Context(), mark.Sequence, 9); len(changes) != 4 || !changes[0].Equal(mark) {
		t.Errorf("the changes from %v on are %v, %v", mark, changes, err)
	}

	// An erased id is free again, also for another date.
	_, err := d.Record(t.Context(), day("a", monday), wednesday, []*restockv1.Event{sample.Visit(1, "z")})
	t.must(err)
	d.visited(day("a", monday), "z")
	d.lists(policystore.DayQuery{From: wednesday}, "a/05 a/07")

	const more = 60 // than one transaction takes
	for i := range more {
		d.record(day("a", fmt.Sprint(monday, "-", i)), 1, sample.End(1))
	}
	d.erase(day("a", ""), "", 4+more)
	d.lists(policystore.DayQuery{}, "b/05")
	d.visited(southern(day("a", monday)), "x")
}

func testEraseCustomer(t suite) {
	d, today := t.database(), day("b", monday)
	d.week()
	const secret = "Mrs Private"
	added, advised := &restockv1.Customer{Id: secret, Name: secret}, sample.Visit(2, "y")
	advised.Advice = &restockv1.Decision{Steps: []*restockv1.Step{{Place: secret}}}
	events := []*restockv1.Event{advised, sample.Visit(3, secret), sample.End(4)}
	for i, event := range []*restockv1.Event{
		{Kind: &restockv1.Event_Chosen{Chosen: &restockv1.StopsChosen{Stops: []string{"x", secret}, Added: []*restockv1.Customer{added}}}},
		{Kind: &restockv1.Event_Placed{Placed: &restockv1.StopPlaced{Customer: secret, Added: added}}},
		{Kind: &restockv1.Event_Placed{Placed: &restockv1.StopPlaced{Customer: "y", Before: secret}}},
		{Kind: &restockv1.Event_Skipped{Skipped: &restockv1.StopSkipped{Customer: secret}}},
		{Kind: &restockv1.Event_ReturnVisit{ReturnVisit: &restockv1.ReturnVisit{Customer: secret}}},
		{Advice: &restockv1.Decision{Customer: secret}},
		{Advice: &restockv1.Decision{NextCustomer: secret}},
	} {
		event.Source, event.Sequence = "desk", uint32(i+1)
		events = append(events, event)
	}
	d.record(today, 10, events...)
	d.erase(day("", ""), secret, 1)

	// An outbox that sends its events again does not bring the customer back.
	if receipt := d.record(today, 0, events...); len(receipt.Conflicts) > 0 {
		t.Errorf("sending again gave %v", receipt)
	}
	d.visited(today, "xy")
	if left, err := d.Events(t.Context(), today); err != nil || strings.Contains(fmt.Sprint(left), "Private") {
		t.Errorf("the day still has %v, %v", left, err)
	}

	d.erase(day("a", ""), "x", 2)
	d.visited(day("a", monday), "y")
	d.visited(today, "xy")
	d.visited(southern(day("a", monday)), "x")
}

func testPruneDays(t suite) {
	d := t.database()
	d.week()
	t.must(d.PruneDays(t.Context(), tuesday))
	d.lists(policystore.DayQuery{WithErased: true}, "a/06 a/07")
	d.visited(southern(day("a", monday)), "")
	d.visited(day("a", tuesday), "x")
}
