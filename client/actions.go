package client

import (
	"cmp"
	"context"
	"slices"

	"github.com/restockd/restock/client/internal/cargo"
	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Advice returns what to do now; its steps are those still ahead. It plans a new day,
// repeats the last answer of a resumed one, and answers anew after [Workday.Changed].
// Once the day is over, the answer is final and has no steps.
func (w *Workday) Advice(ctx context.Context) (Answer, error) {
	return w.act(ctx, func(d *draft) error { return d.refresh(ctx) })
}

// refresh counts as part of the last action, so that Undo does not stop at it.
func (d *draft) refresh(ctx context.Context) error {
	if d.hasEnded() || d.advice != nil && !d.outdated && d.advice.NextCustomer == d.next() {
		return nil
	}
	if last := d.lastAction(); last != nil {
		d.time = last[0].Time.AsTime()
	}
	return d.decide(ctx)
}

// Serve records a visit: all that the customer wanted, and all that it had, even if
// the vehicle could not manage that much. The steps on the way there are taken as done.
// The customer need not be the next one.
func (w *Workday) Serve(ctx context.Context, customer string, wanted *restockv1.Amounts) (Answer, error) {
	return w.act(ctx, func(d *draft) error {
		asked, err := d.vehicle().Read(wanted)
		if err = cmp.Or(d.checkOpen(), d.checkCustomer(customer), err); err != nil {
			return err
		}
		_, visited := d.debts[customer]
		if visited && !slices.Contains(d.Remaining, customer) {
			return servedAlready(customer)
		}
		d.followUntil(isArrival)
		handedOver := d.vehicle().Serve(d.onBoard, asked)
		due := asked.Less(handedOver)
		if visited {
			d.add(returned(customer, handedOver))
		} else {
			visit := &restockv1.Visit{Customer: customer, Wanted: asked.Amounts()}
			if !due.IsEmpty() {
				visit.HandedOver = handedOver.Amounts()
			}
			d.add(&restockv1.Event{Kind: &restockv1.Event_Visit{Visit: visit}})
		}
		d.advice, err = d.fromCustomer(ctx, customer, d.onBoard, due)
		return err
	})
}

// Closed records that the vehicle drove to a customer and could not serve it. The
// steps on the way there are taken as done.
func (w *Workday) Closed(ctx context.Context, customer string) (Answer, error) {
	return w.act(ctx, func(d *draft) (err error) {
		if err := d.checkRemains(customer); err != nil {
			return err
		}
		d.followUntil(isArrival)
		d.add(skipped(customer, true))
		d.advice, err = d.fromCustomer(ctx, customer, d.onBoard, cargo.Load{})
		return err
	})
}

// Done records that the first step ahead was done as advised: a site was left, a
// customer was returned to, or the vehicle is parked. Calling it is optional, but shows
// a dispatcher where the vehicle is, and keeps a change of stops from undoing the step.
func (w *Workday) Done(ctx context.Context) (Answer, error) {
	return w.act(ctx, func(d *draft) error {
		if err := d.checkOpen(); err != nil {
			return err
		}
		if steps := d.advice.Steps; len(steps) == 0 || steps[0].Kind == restockv1.StepKind_STEP_KIND_VISIT {
			return fault.InvalidReport.Errorf("the next step is the visit to %q, which needs its amounts", d.next())
		}
		outdated := d.outdated
		d.follow()
		if outdated && !d.hasEnded() {
			return d.decide(ctx)
		}
		return nil
	})
}

// GoOn says that the driver will not make the trip that was advised. If that was to
// return to a customer, the customer stays short, and the answer is the best way to the
// next stop; [Workday.Later] makes up for it later. Otherwise the way is direct.
func (w *Workday) GoOn(ctx context.Context) (Answer, error) {
	return w.act(ctx, func(d *draft) error {
		switch err := d.checkOpen(); {
		case err != nil:
			return err
		case d.owing() != "":
			d.advice = nil
			return d.decide(ctx)
		case len(d.sitesAhead()) == 0:
			return nil
		case !d.hasLeft():
			return fault.InvalidReport.Errorf("the vehicle has not left; say what it leaves with")
		}
		d.advice = d.direct()
		return nil
	})
}

// End records that the vehicle is parked at the depot. The steps of a final answer are
// taken as done. Before that, it ends the day early, and skips the stops that remain.
func (w *Workday) End(ctx context.Context) (Answer, error) {
	return w.act(ctx, func(d *draft) error {
		if d.hasEnded() {
			return nil
		}
		if d.advice.Final {
			d.followUntil(isArrival)
		}
		for _, customer := range d.Remaining {
			d.add(skipped(customer, false))
		}
		d.park()
		return nil
	})
}

// Undo takes back the last action, and returns the advice that held before it.
func (w *Workday) Undo(ctx context.Context) (Answer, error) {
	return w.act(ctx, func(d *draft) error {
		action := d.lastAction()
		if !slices.ContainsFunc(d.standing, func(event *restockv1.Event) bool { return event.Advice != nil && !slices.Contains(action, event) }) {
			return fault.InvalidReport.Errorf("there is nothing to undo")
		}
		for _, event := range action {
			d.add(&restockv1.Event{Replaces: daylog.IDOf(event).Ref()})
		}
		w.plan.forgetVisitsAfter(len(d.Visits))
		d.advice = d.Advice
		return d.refresh(ctx)
	})
}
