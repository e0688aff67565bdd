// Package daylog says what the events of a day add up to.
//
// A day is a set of events, written by several sources whose clocks differ, and
// received in any order. Order puts the set in one sequence, Effective applies the
// corrections, and Fold adds up what stands. The server, the Go client and the page
// all use this rule, so they agree on a day as soon as they hold the same events.
// docs/journal.md states the rule, and testdata/vectors.json has cases for other languages.
//
// No function here changes the events that it is given, and results share memory with them.
package daylog

import (
	"cmp"
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// ID names an event within its day.
type ID struct {
	Source   string
	Sequence uint32
}

// IDOf returns the id of an Event or an EventRef. That of nil names no event.
func IDOf(event interface {
	GetSource() string
	GetSequence() uint32
}) ID {
	return ID{event.GetSource(), event.GetSequence()}
}

// Ref returns the id as an event carries it.
func (id ID) Ref() *restockv1.EventRef {
	return &restockv1.EventRef{Source: id.Source, Sequence: id.Sequence}
}

// Order returns each event once, in the order in which they count.
//
// A source's events keep their sequence. Among the sources' next events the earliest
// goes first, but an event waits for those that it names in after and replaces.
func Order(events []*restockv1.Event) []*restockv1.Event {
	queues := bySource(events)
	waiting := make(map[ID]bool)
	if len(queues) > 1 {
		for _, event := range events {
			waiting[IDOf(event)] = true
		}
	}
	blocked := func(event *restockv1.Event) bool {
		return waiting[IDOf(event.After)] || waiting[IDOf(event.Replaces)]
	}

	ordered := make([]*restockv1.Event, 0, len(events))
	for len(queues) > 1 {
		best := 0
		for i, queue := range queues {
			head, leader := queue[0], queues[best][0]
			if blocked(head) == blocked(leader) && millis(head) < millis(leader) || blocked(leader) && !blocked(head) {
				best = i
			}
		}
		next := queues[best][0]
		ordered = append(ordered, next)
		delete(waiting, IDOf(next))
		if queues[best] = queues[best][1:]; len(queues[best]) == 0 {
			queues = slices.Delete(queues, best, best+1)
		}
	}
	return append(ordered, slices.Concat(queues...)...)
}

// bySource returns each source's events in sequence, and the sources by name.
func bySource(events []*restockv1.Event) [][]*restockv1.Event {
	sorted := slices.Clone(events)
	slices.SortStableFunc(sorted, func(a, b *restockv1.Event) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Sequence, b.Sequence))
	})
	sorted = slices.CompactFunc(sorted, func(a, b *restockv1.Event) bool { return IDOf(a) == IDOf(b) })

	var queues [][]*restockv1.Event
	start := 0
	for i, event := range sorted {
		if i == len(sorted)-1 || sorted[i+1].Source != event.Source {
			queues = append(queues, sorted[start:i+1])
			start = i + 1
		}
	}
	return queues
}

// millis is an event's time as exactly as JavaScript can read it.
func millis(event *restockv1.Event) int64 {
	return event.Time.GetSeconds()*1000 + int64(event.Time.GetNanos()/1e6)
}

// Effective returns the events that stand, in order. A correction is at the place of
// the event that it corrects, and undone events and their undos are left out.
//
// Of several corrections of one event the last stands. Undoing a correction brings
// back what it replaced, and so does undoing an undo.
func Effective(events []*restockv1.Event) []*restockv1.Event {
	standing := Order(events)
	if slices.ContainsFunc(standing, func(event *restockv1.Event) bool { return event.Replaces != nil }) {
		correct(standing)
	}
	return slices.DeleteFunc(standing, func(event *restockv1.Event) bool {
		return event == nil || event.Kind == nil && (event.Replaces != nil || event.Advice == nil)
	})
}

// correct moves each correction to the place of its target, and leaves nil where nothing
// stands. It works backwards, so a correction is itself settled before it is applied.
func correct(ordered []*restockv1.Event) {
	places := make(map[ID]int, len(ordered))
	targets := make([]int, len(ordered))
	for i, event := range ordered {
		targets[i] = -1
		if place, known := places[IDOf(event.Replaces)]; known {
			targets[i] = place
		}
		places[IDOf(event)] = i
	}

	settled := make([]bool, len(ordered))
	for i, target := range slices.Backward(targets) {
		if target < 0 {
			continue
		}
		correction := ordered[i]
		ordered[i] = nil
		if correction == nil || settled[target] {
			continue
		}
		settled[target], ordered[target] = true, correction
		if correction.Kind == nil {
			ordered[target] = nil
		}
	}
}

// Stamp makes an event the next that a source adds to the known ones: it sets the
// event's source, sequence and after. The time is the caller's to set.
func Stamp(event *restockv1.Event, source string, known []*restockv1.Event) {
	event.Source, event.Sequence, event.After = source, 1, nil
	for _, earlier := range Order(known) {
		if earlier.Source == source {
			event.Sequence = earlier.Sequence + 1
		} else {
			event.After = IDOf(earlier).Ref()
		}
	}
}
