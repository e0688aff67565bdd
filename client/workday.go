package client

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/daylog"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// WorkdayOptions say which day of a route to drive. The zero value is today, with the
// stops that a dispatcher has chosen, or else all of them.
type WorkdayOptions struct {
	// Date is as "2026-01-05". The default is today, by this device's clock.
	Date string
	// DayID tells a second round from the first. The default is the date, which is
	// where a dispatcher looks.
	DayID string
	// Stops are the customers to visit, in order. They replace a dispatcher's choice,
	// unless the vehicle has left.
	Stops []string
	// Added are customers that the route does not have. Without Stops they come last.
	Added []*restockv1.Customer
	// Revision is that of the route, for a day that has not begun. 0 means the latest.
	Revision uint32
}

// Workday is a driver's whole day: the load, the stops that remain, and the events
// that the server has yet to get. The app says what happened, and each method
// returns what to do next. It is safe for concurrent use.
//
// A workday is driven on a [Day], and exchanges it for a newly planned one whenever
// the stops change. With no link it answers from the one that it has.
//
// An action that returns an error has changed nothing. Any other is on disk, in
// Options.PolicyDir, by the time that it returns.
type Workday struct {
	client  *Client
	options WorkdayOptions
	journal *journal

	lifetime   context.Context
	end        context.CancelFunc
	background sync.WaitGroup
	noPlans    atomic.Pointer[error] // while set, nobody waits for a plan

	mu     sync.Mutex // held for a whole action
	route  *Day       // of the whole route; only its policy is used
	plan   plan
	outage error // of the last decision
	closed bool
}

// Close stops the workday's calls. What is unsent stays in the outbox; see [Workday.Flush].
func (w *Workday) Close() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.closed {
		w.closed = true
		w.plan.day.Close()
		w.end()
		w.background.Wait()
		w.journal.handOverSource()
	}
}

// State returns what the day's events add up to: the visits, the stops that remain and the load.
func (w *Workday) State() *restockv1.Day {
	day := proto.CloneOf(daylog.Fold(w.journal.all()))
	day.RouteId, day.DayId, day.Date = w.journal.routeID, w.options.DayID, w.options.Date
	return day
}

// Events returns what has happened so far, in order, without what was undone.
func (w *Workday) Events() []*restockv1.Event {
	events := daylog.Effective(w.journal.all())
	for i, event := range events {
		events[i] = proto.CloneOf(event)
	}
	return events
}

// Policy returns the policy of the whole route, which holds its stops, sites and units.
// Stops that were added for the day are in [Workday.State].
func (w *Workday) Policy() *policy.Policy {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.route.policy
}

// Changed gets a value when someone else, such as a dispatcher, has changed the day.
// Call [Workday.Advice] then, and show the driver its answer.
func (w *Workday) Changed() <-chan struct{} { return w.journal.changed }

// Unsent returns the number of events that the server has yet to get.
func (w *Workday) Unsent() int {
	_, unsent := w.journal.counts()
	return unsent
}

// Flush returns once the server has every event, or with the reason why it has not.
// Events are sent without it too, as soon as they can be.
func (w *Workday) Flush(ctx context.Context) error { return w.journal.send(ctx) }

// SaveError says why the day is not safe in Options.PolicyDir, or is nil. The day
// works regardless, but a crash could lose what is unsent.
func (w *Workday) SaveError() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return cmp.Or(w.journal.saveError(), w.plan.day.saveErr)
}

// act runs one action on a draft of the day, and keeps the draft if all went well.
func (w *Workday) act(ctx context.Context, action func(*draft) error) (Answer, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.closed {
		return Answer{}, errClosed
	}
	d := w.newDraft()
	if err := d.begin(ctx); err != nil {
		return Answer{}, err
	}
	if err := action(d); err != nil {
		return Answer{}, err
	}
	d.seal()
	if errors.Is(ctx.Err(), context.Canceled) { // a deadline, by contrast, is an outage
		return Answer{}, ctx.Err()
	}
	if err := d.check(); err != nil {
		return Answer{}, err
	}
	if len(d.added) > 0 {
		w.journal.add(slices.Clip(d.added))
	}
	w.outage = d.outage
	return Answer{Decision: proto.CloneOf(d.advice), Offline: d.outage != nil, Outage: d.outage}, nil
}
