package daylog

import (
	"slices"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// importSource is the source of the events that come from a visit log.
const importSource = "import"

// Imported returns the events that add one date of a visit log to the known events of
// that date's day. There are none if the day holds these visits already. Where the log
// says something else of a customer than an earlier import did, the log stands.
//
// A day on which a vehicle has recorded visits is left as it is, and reported as driven.
func Imported(date string, visits []*restockv1.Visit, known []*restockv1.Event) (events []*restockv1.Event, driven bool) {
	earlier, ended := make(map[string][]*restockv1.Event), false
	for _, event := range Effective(known) {
		ended = ended || event.GetEnded() != nil
		if visit := event.GetVisit(); visit != nil {
			driven = driven || event.Source != importSource && event.Replaces == nil
			earlier[visit.Customer] = append(earlier[visit.Customer], event)
		}
	}
	if driven {
		return nil, true
	}
	logged := make(map[string][]*restockv1.Visit, len(visits))
	for _, visit := range visits {
		logged[visit.Customer] = append(logged[visit.Customer], visit)
	}

	same := func(event *restockv1.Event, visit *restockv1.Visit) bool { return proto.Equal(event.GetVisit(), visit) }
	for _, visit := range visits {
		stale := earlier[visit.Customer]
		if slices.EqualFunc(stale, logged[visit.Customer], same) {
			continue
		}
		for _, event := range stale {
			events = append(events, &restockv1.Event{Replaces: origin(event, known)})
		}
		delete(earlier, visit.Customer)
		events = append(events, &restockv1.Event{Kind: &restockv1.Event_Visit{Visit: visit}})
	}
	if len(events) == 0 {
		return nil, false
	}
	if !ended {
		events = append(events, &restockv1.Event{Kind: &restockv1.Event_Ended{Ended: &restockv1.DayEnded{}}})
	}

	// Two imports of one log at the same moment make the same events, which are stored once.
	midnight, _ := time.Parse(time.DateOnly, date)
	Stamp(events[0], importSource, known)
	for i, event := range events {
		event.Source, event.Sequence, event.Time = importSource, events[0].Sequence+uint32(i), timestamppb.New(midnight)
	}
	return events, false
}

// origin returns the event that a chain of corrections began with.
func origin(event *restockv1.Event, known []*restockv1.Event) *restockv1.EventRef {
	for _, earlier := range slices.Backward(Order(known)) {
		if event.Replaces != nil && IDOf(earlier) == IDOf(event.Replaces) {
			event = earlier
		}
	}
	return IDOf(event).Ref()
}
