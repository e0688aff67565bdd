package client

import (
	"slices"
	"strings"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/restockd/restock/client/internal/cargo"
	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// situation is all that follows from a day's events. A workday has no other state,
// which is why it can resume from them alone.
type situation struct {
	*restockv1.Day
	standing   []*restockv1.Event
	onBoard    cargo.Load
	atCustomer bool
	// debts has each visited customer, with what has not changed hands there yet.
	debts map[string]cargo.Load
	// outdated says that the stops have changed since the last advice.
	outdated bool
}

func situationOf(events []*restockv1.Event) situation {
	s := situation{Day: daylog.Fold(events), standing: daylog.Effective(events), debts: make(map[string]cargo.Load)}
	s.onBoard = cargo.Of(s.OnBoard)
	for _, event := range s.standing {
		switch kind := event.Kind.(type) {
		case *restockv1.Event_Visit:
			s.atCustomer = true
			s.debts[kind.Visit.GetCustomer()] = cargo.Of(kind.Visit.GetWanted()).Less(cargo.Of(daylog.HandedOver(kind.Visit)))
		case *restockv1.Event_ReturnVisit:
			s.atCustomer = true
			customer := kind.ReturnVisit.GetCustomer()
			s.debts[customer] = s.debts[customer].Less(cargo.Of(kind.ReturnVisit.GetHandedOver()))
		case *restockv1.Event_SiteVisit:
			s.atCustomer = false
		case *restockv1.Event_Skipped:
			s.atCustomer, s.outdated = s.atCustomer || kind.Skipped.GetClosed(), true
		case *restockv1.Event_Chosen, *restockv1.Event_Placed:
			s.outdated = true
		}
		s.outdated = s.outdated && event.Advice == nil
	}
	return s
}

func (s situation) hasLeft() bool  { return s.State != restockv1.DayState_DAY_STATE_PLANNED }
func (s situation) hasEnded() bool { return s.State == restockv1.DayState_DAY_STATE_ENDED }

// lastAction returns the events of the driver's last action, which share their time.
func (s situation) lastAction() (events []*restockv1.Event) {
	for _, event := range slices.Backward(s.standing) {
		if strings.HasPrefix(event.Source, vehicleSource) && (events == nil || event.Time.AsTime().Equal(events[0].Time.AsTime())) {
			events = append(events, event)
		}
	}
	return events
}

// draft is a workday in the middle of an action.
type draft struct {
	workday *Workday
	situation
	events []*restockv1.Event // all of the day's
	added  []*restockv1.Event // the last of those, which this draft adds
	time   time.Time
	advice *restockv1.Decision // its steps are those still ahead
	outage error
}

func (w *Workday) newDraft() *draft {
	d := &draft{workday: w, events: w.journal.all(), outage: w.outage}
	d.situation = situationOf(d.events)
	d.advice = d.Advice
	if d.hasEnded() {
		d.advice = d.decision(restockv1.Action_ACTION_FINISH, nil)
	}
	d.nextAction()
	return d
}

// nextAction gives the events that follow a time of their own, even if the clock was set back.
func (d *draft) nextAction() {
	d.time = time.Now().Truncate(time.Millisecond)
	for _, event := range d.events {
		if at := event.Time.AsTime(); strings.HasPrefix(event.Source, vehicleSource) && !at.Before(d.time) {
			d.time = at.Add(time.Millisecond)
		}
	}
}

func (d *draft) add(event *restockv1.Event) {
	daylog.Stamp(event, d.workday.journal.source, d.events)
	event.Time = timestamppb.New(d.time)
	d.events, d.added = append(d.events, event), append(d.added, event)
	d.situation = situationOf(d.events)
}

// seal records the advice with the last event, or as an event of its own.
func (d *draft) seal() {
	if d.hasEnded() || d.advice == d.Advice {
		return
	}
	if last := len(d.added) - 1; last < 0 || d.added[last].Replaces != nil || d.added[last].Advice != nil {
		d.add(&restockv1.Event{Advice: d.advice})
	} else {
		d.added[last].Advice = d.advice
		d.situation = situationOf(d.events)
	}
}

// check refuses what the server would, since one such event would block the outbox.
func (d *draft) check() error {
	if len(d.added) > 0 && len(d.events) > daylog.MaxEvents {
		return fault.InvalidReport.Errorf("a day holds at most %d events", daylog.MaxEvents)
	}
	for _, event := range d.added {
		if err := daylog.Validate("", event); err != nil {
			return err
		}
	}
	return nil
}
