package client

import (
	"context"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client/internal/cargo"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// decide advises anew from where the vehicle is. The old advice says what the events
// do not: whether a customer is still to be returned to, and which site is being used.
func (d *draft) decide(ctx context.Context) (err error) {
	ahead := d.sitesAhead()
	// A start is advice to a vehicle that is at its first step already.
	atSite := len(ahead) > 0 && d.advice.Action == restockv1.Action_ACTION_START
	switch {
	case d.atCustomer && !atSite:
		d.advice, err = d.fromCustomer(ctx, d.At, d.onBoard, d.debts[d.owing()])
	case d.owing() != "":
		d.advice, err = d.returnFirst(ctx)
	case !d.hasLeft():
		d.advice, err = d.fromSite(ctx, policy.Depot)
	case len(ahead) > 0 && (atSite || !d.advice.Final):
		d.advice, err = d.fromSite(ctx, ahead[0].Place)
	case len(d.Remaining) == 0 || !d.loads(d.At):
		d.advice, err = d.borrow(d.At, d.onBoard, cargo.Load{})
	default:
		d.advice = d.direct()
	}
	if err == nil && atSite {
		d.advice.Action = restockv1.Action_ACTION_START
	}
	return err
}

// fromCustomer decides at a customer, where due has not changed hands yet.
func (d *draft) fromCustomer(ctx context.Context, customer string, onBoard, due cargo.Load) (*restockv1.Decision, error) {
	// A plan cannot have a customer twice. One that is put off joins it at the next stop.
	stops := slices.DeleteFunc(slices.Clone(d.Remaining), func(stop string) bool { return stop == customer })
	if d.next() == customer {
		trip := d.itinerary(onBoard)
		trip.arrive()
		return d.decision(restockv1.Action_ACTION_PROCEED, trip.steps), nil
	}
	d.outage = nil
	if plan := &d.workday.plan; !plan.covers(customer, stops) || plan.isDue(d.situation) {
		d.outage = d.replan(ctx, customer, stops)
	}
	if !d.workday.plan.covers(customer, stops) {
		return d.borrow(customer, onBoard, due)
	}
	return d.ask(ctx, d.vehicle().Report(customer, onBoard, due))
}

// fromSite says what to load at a site where the vehicle stands.
func (d *draft) fromSite(ctx context.Context, site string) (*restockv1.Decision, error) {
	trip := d.itinerary(d.onBoard)
	if len(d.Remaining) == 0 || d.hasLeft() && !d.loads(site) {
		if d.hasLeft() {
			trip.reload(site, nil)
		}
		onward, err := d.borrow(site, trip.onBoard, cargo.Load{})
		return trip.then(onward), err
	}

	at := site
	if !d.hasLeft() {
		at = ""
	}
	var start *restockv1.Decision
	var err error
	if d.outage = d.replan(ctx, at, d.Remaining); d.outage == nil {
		start, err = d.ask(ctx, startOfDay())
	} else {
		start, err = d.borrowStart(site)
	}
	if err != nil {
		return nil, err
	}
	// A plan starts with an empty vehicle, and this one may not be.
	for _, step := range start.Steps[:len(start.Steps)-1] {
		trip.reload(step.Place, cargo.Goods(step))
	}
	trip.arrive()
	start.Steps, start.NextCustomer = trip.steps, d.next()
	start.Theta, start.Loads = cargo.Total(trip.onBoard.Goods), cargo.Named(trip.onBoard.Goods)
	return start, nil
}

// returnFirst keeps to a return that is under way, and decides for what it will leave.
func (d *draft) returnFirst(ctx context.Context) (*restockv1.Decision, error) {
	customer, trip := d.owing(), d.itinerary(d.onBoard)
	for _, step := range d.sitesAhead() {
		trip.reload(step.Place, cargo.Goods(step))
	}
	due := trip.revisit(customer, d.debts[customer])
	onward, err := d.fromCustomer(ctx, customer, trip.onBoard, due)
	return trip.then(onward), err
}

// direct is the advice to drive straight to the next stop.
func (d *draft) direct() *restockv1.Decision {
	trip := d.itinerary(d.onBoard)
	trip.arrive()
	if len(d.Remaining) == 0 {
		return d.decision(restockv1.Action_ACTION_FINISH, trip.steps)
	}
	return d.decision(restockv1.Action_ACTION_PROCEED, trip.steps)
}

// ask puts a report to the plan. Only a fault of the report itself is an error: a
// driver whose token has expired still needs an answer.
func (d *draft) ask(ctx context.Context, report *restockv1.Report) (*restockv1.Decision, error) {
	day := d.workday.plan.day
	answer, err := day.one(ctx, report)
	if err != nil {
		answer, err = day.offline(report, err)
	}
	if d.outage == nil {
		d.outage = answer.Outage
	}
	return proto.CloneOf(answer.Decision), err
}

// next returns the customer to visit next, or the depot if none remains.
func (d *draft) next() string {
	if len(d.Remaining) == 0 || d.hasEnded() {
		return policy.Depot
	}
	return d.Remaining[0]
}

// decision makes advice that needed no table.
func (d *draft) decision(action restockv1.Action, steps []*restockv1.Step) *restockv1.Decision {
	decision := &restockv1.Decision{Customer: d.At, Action: action, NextCustomer: d.next(), Final: d.next() == policy.Depot, Steps: steps}
	d.workday.plan.day.sign(decision)
	return decision
}
