package mobile

import (
	"context"
	"fmt"
	"time"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// patience bounds the calls that have nothing to fall back on.
const patience = 30 * time.Second

// Day is one vehicle's day. Each action returns what to do next; one that fails has
// changed nothing. An error's message begins with its reason, if it has one, as in
// "CUSTOMER_NOT_FOUND: ...".
type Day struct {
	remote  *client.Client
	workday *client.Workday
	ctx     context.Context
	cancel  context.CancelFunc
}

// Advice returns what to do now. Call it after Open, and after DayChanged.
func (d *Day) Advice() (*Advice, error) { return advice(d.workday.Advice(d.ctx)) }

// Serve records all that a customer wanted, and all that it had.
func (d *Day) Serve(customer string, wanted *Amounts) (*Advice, error) {
	return advice(d.workday.Serve(d.ctx, customer, wanted.proto()))
}

// FoundClosed records that the vehicle drove to a customer and could not serve it.
func (d *Day) FoundClosed(customer string) (*Advice, error) {
	return advice(d.workday.Closed(d.ctx, customer))
}

// Skip takes a stop out of the day.
func (d *Day) Skip(customer string) (*Advice, error) { return advice(d.workday.Skip(d.ctx, customer)) }

// Later moves a stop to just before another, or to the end if before is empty. It also
// brings in any of the route's customers that is not among the day's stops.
func (d *Day) Later(customer, before string) (*Advice, error) {
	return advice(d.workday.Later(d.ctx, customer, before))
}

// Add puts a customer that the route does not have just before another, or at the end.
func (d *Day) Add(customer, name string, lat, lon float64, before string) (*Advice, error) {
	added := &restockv1.Customer{Id: customer, Name: name, Location: &restockv1.Location{Lat: lat, Lon: lon}}
	return advice(d.workday.Add(d.ctx, added, before))
}

// Done records that the first step ahead, if it is not a visit, was done as advised.
func (d *Day) Done() (*Advice, error) { return advice(d.workday.Done(d.ctx)) }

// AtSite says that the vehicle is at "depot" or another site, asked or not.
func (d *Day) AtSite(site string) (*Advice, error) { return advice(d.workday.AtSite(d.ctx, site)) }

// Load records that the vehicle leaves a site with something other than was advised.
func (d *Day) Load(site string, onBoard *Amounts) (*Advice, error) {
	return advice(d.workday.Load(d.ctx, site, onBoard.proto()))
}

// GoOn says that the driver will not make the advised trip, even if a customer is still short.
func (d *Day) GoOn() (*Advice, error) { return advice(d.workday.GoOn(d.ctx)) }

// End records that the vehicle is parked.
func (d *Day) End() (*Advice, error) { return advice(d.workday.End(d.ctx)) }

// Undo takes back the last action.
func (d *Day) Undo() (*Advice, error) { return advice(d.workday.Undo(d.ctx)) }

// OnBoard returns the load with which the vehicle left its last place.
func (d *Day) OnBoard() *Amounts { return &Amounts{amounts: d.workday.State().OnBoard} }

// Remaining returns a visit for each stop that remains, in order.
func (d *Day) Remaining() *Steps {
	state, route := d.workday.State(), d.workday.Policy()
	stops, steps := route.Outline().Stops, new(Steps)
	for _, id := range state.Remaining {
		step := &restockv1.Step{Kind: restockv1.StepKind_STEP_KIND_VISIT, Place: id}
		if position, ok := route.Position(id); ok {
			step.Name, step.Location = stops[position].Name, stops[position].Location
		}
		for _, added := range state.Added {
			if added.Id == id {
				step.Name, step.Location = added.Name, added.Location
			}
		}
		steps.steps = append(steps.steps, step)
	}
	return steps
}

// Unit returns the route's label for quantities, such as "kg".
func (d *Day) Unit() string { return d.workday.Policy().Outline().Unit }

// Products returns what the vehicle delivers, or nothing if it has no compartments.
func (d *Day) Products() *Names {
	products := new(Names)
	for _, compartment := range d.workday.Policy().Outline().Compartments {
		products.names = append(products.names, compartment.Products...)
	}
	return products
}

// Compartments returns the vehicle's compartments, if it has any.
func (d *Day) Compartments() *Names {
	compartments := new(Names)
	for _, compartment := range d.workday.Policy().Outline().Compartments {
		compartments.names = append(compartments.names, compartment.Id)
	}
	return compartments
}

// Unsent returns the number of events that wait in the outbox.
func (d *Day) Unsent() int { return d.workday.Unsent() }

// Flush returns once the server has every event. They are sent without it too, while the day is open.
func (d *Day) Flush() error {
	ctx, cancel := context.WithTimeout(d.ctx, patience)
	defer cancel()
	if err := d.workday.Flush(ctx); err != nil {
		return withReason(err)
	}
	return withReason(d.remote.SendOutbox(ctx))
}

// CheckSaved fails if the day could not be kept in its folder. It works regardless.
func (d *Day) CheckSaved() error { return d.workday.SaveError() }

// Close ends the connection. The day can be opened again.
func (d *Day) Close() {
	d.cancel()
	d.workday.Close()
	d.remote.Close()
}

// withReason puts the reason into the message, which is all of an error that crosses a binding.
func withReason(err error) error {
	if reason := client.Reason(err); reason != "" {
		return fmt.Errorf("%s: %w", reason, err)
	}
	return err
}
