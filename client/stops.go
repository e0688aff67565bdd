package client

import (
	"cmp"
	"context"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Skip takes a stop out of the day. The vehicle has not moved since the last answer,
// so this answers anew from where it stands.
func (w *Workday) Skip(ctx context.Context, customer string) (Answer, error) {
	return w.act(ctx, func(d *draft) error {
		if err := d.checkRemains(customer); err != nil {
			return err
		}
		d.add(skipped(customer, false))
		return d.decide(ctx)
	})
}

// Later moves a stop to just before another, or to the end if before is empty. It can
// also bring back one that was skipped or closed, or a customer that is still short.
func (w *Workday) Later(ctx context.Context, customer, before string) (Answer, error) {
	return w.act(ctx, func(d *draft) error {
		if err := d.checkCustomer(customer); err != nil {
			return err
		}
		return d.placeStop(ctx, &restockv1.StopPlaced{Customer: customer, Before: before})
	})
}

// Add puts a stop just before another, or at the end if before is empty. One of the
// route's customers needs only its id. Any other also needs a location or its legs,
// and borrows its usual amounts from the route if it has none.
func (w *Workday) Add(ctx context.Context, customer *restockv1.Customer, before string) (Answer, error) {
	return w.act(ctx, func(d *draft) error {
		placed := &restockv1.StopPlaced{Customer: customer.GetId(), Before: before}
		_, inRoute := w.route.policy.Position(placed.Customer)
		switch hasPlace := customer.GetLocation() != nil || customer != nil && customer.ToDepot != nil; {
		case hasPlace && !inRoute:
			placed.Added = proto.CloneOf(customer)
		case d.customer(placed.Customer) == nil:
			return fault.CustomerNotFound.Fieldf("customer", "route %q has no customer %.140q, and a new one needs a location or its legs",
				w.journal.routeID, placed.Customer)
		}
		if err := d.placeStop(ctx, placed); err != nil {
			return err
		}
		if d.outage != nil && fault.From(d.outage).Code == codes.InvalidArgument {
			return d.outage
		}
		return nil
	})
}

func (d *draft) placeStop(ctx context.Context, placed *restockv1.StopPlaced) error {
	debt, visited := d.debts[placed.Customer]
	if err := d.checkOpen(); err != nil {
		return err
	}
	if visited && debt.IsEmpty() {
		return servedAlready(placed.Customer)
	}
	if placed.Before != "" {
		if err := d.checkRemains(placed.Before); err != nil {
			return err
		}
	}
	placed.Again = visited
	if d.owing() == placed.Customer {
		if len(d.Remaining) == 0 {
			return fault.InvalidReport.Errorf("no other stop remains to come before %q", placed.Customer)
		}
		d.advice = nil // the return is put off
	}
	d.add(&restockv1.Event{Kind: &restockv1.Event_Placed{Placed: placed}})
	return d.decide(ctx)
}

// begin chooses the day's stops and first load, unless that is done.
func (d *draft) begin(ctx context.Context) error {
	if choice := d.choice(); choice != nil {
		d.add(&restockv1.Event{Kind: &restockv1.Event_Chosen{Chosen: choice}})
	} else if d.advice != nil {
		return nil
	}
	if err := d.decide(ctx); err != nil {
		return err
	}
	if d.outage != nil && len(d.workday.options.Added) > 0 && fault.From(d.outage).Code == codes.InvalidArgument {
		return d.outage
	}
	d.seal()
	d.nextAction()
	return nil
}

// choice returns the stops to record, or nil if those recorded hold.
func (d *draft) choice() *restockv1.StopsChosen {
	options := d.workday.options
	choice := &restockv1.StopsChosen{RouteRevision: d.workday.route.revision, Stops: slices.Clone(options.Stops), Added: options.Added}
	choice.Tentative = len(options.Stops)+len(options.Added) == 0
	if len(options.Stops) == 0 {
		for _, stop := range d.workday.route.outline().Stops {
			choice.Stops = append(choice.Stops, stop.Id)
		}
		for _, customer := range slices.Concat(d.Added, options.Added) {
			if !slices.Contains(choice.Stops, customer.GetId()) {
				choice.Stops = append(choice.Stops, customer.GetId())
			}
		}
	}
	recorded := func(event *restockv1.Event) bool {
		return event.GetChosen() != nil && (choice.Tentative || slices.Equal(event.GetChosen().Stops, choice.Stops))
	}
	if d.hasLeft() || slices.ContainsFunc(d.standing, recorded) {
		return nil
	}
	if choice.Tentative {
		choice.Stops = slices.DeleteFunc(choice.Stops, func(stop string) bool { return slices.Contains(d.Skipped, stop) })
	}
	return choice
}

// checkChoice refuses options that name a stop twice, or one that does not exist.
func (d *draft) checkChoice() error {
	options := d.workday.options
	for i, stop := range options.Stops {
		if slices.Contains(options.Stops[:i], stop) {
			return fault.InvalidRequest.Fieldf("stops", "%.140q is listed twice", stop)
		}
		if !slices.ContainsFunc(options.Added, hasID(stop)) && d.customer(stop) == nil {
			return fault.CustomerNotFound.Fieldf("stops", "route %q has no customer %.140q", d.workday.journal.routeID, stop)
		}
	}
	return nil
}

func (d *draft) checkOpen() error {
	if d.hasEnded() {
		return fault.InvalidReport.Errorf("the day is over")
	}
	return nil
}

func (d *draft) checkCustomer(id string) error {
	if d.customer(id) == nil && !slices.Contains(d.Remaining, id) {
		return fault.CustomerNotFound.Fieldf("customer", "route %q has no customer %.140q", d.workday.journal.routeID, id)
	}
	return nil
}

func (d *draft) checkRemains(id string) error {
	if err := cmp.Or(d.checkOpen(), d.checkCustomer(id)); err != nil || slices.Contains(d.Remaining, id) {
		return err
	}
	if _, visited := d.debts[id]; visited {
		return servedAlready(id)
	}
	return fault.InvalidReport.Fieldf("customer", "%q is not among the stops that remain", id)
}

func servedAlready(id string) error {
	return fault.InvalidReport.Fieldf("customer", "%q has been served today; to correct that visit, undo it", id)
}

func skipped(customer string, closed bool) *restockv1.Event {
	return &restockv1.Event{Kind: &restockv1.Event_Skipped{Skipped: &restockv1.StopSkipped{Customer: customer, Closed: closed}}}
}

func hasID(id string) func(*restockv1.Customer) bool {
	return func(customer *restockv1.Customer) bool { return customer.GetId() == id }
}
