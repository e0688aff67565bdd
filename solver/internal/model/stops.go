package model

import (
	"cmp"
	"strconv"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/policy"
)

// reader holds what reading one route has seen so far.
type reader struct {
	route   *restockv1.Route
	vehicle *vehicle
	// capacity is that of the vehicle, or of the compartment whose law is being read.
	capacity  float64
	positions map[string]int
	laws      map[lawKey]*demand.Law
	atoms     int
	warnings  warnings
	names     []string
}

func (r *reader) readStop(stop *Stop, i int) error {
	customer := r.route.Customers[i]
	if stop.ID = customer.GetId(); stop.ID == "" {
		stop.ID = strconv.Itoa(i + 1)
	}
	if earlier, taken := r.positions[stop.ID]; taken {
		return invalid("id", "%q is already the id of customers[%d]", stop.ID, earlier)
	}
	if stop.ID == policy.Depot {
		return invalid("id", "%q is reserved for the place where the day starts", policy.Depot)
	}
	r.positions[stop.ID] = i

	err := cmp.Or(
		checkID("id", stop.ID),
		checkLabel("name", customer.GetName()),
		checkLocation(customer.GetLocation()),
		checkLegs(customer, i == len(r.route.Customers)-1, r.route.Legs != nil),
	)
	if err != nil {
		return err
	}
	return r.readAmounts(stop, customer, i)
}

func checkLegs(customer *restockv1.Customer, last, hasMatrix bool) error {
	switch {
	case customer == nil || customer.ToDepot == nil && !hasMatrix:
		return invalid("to_depot", "is required; a missing leg is never taken as 0")
	case customer.ToNext == nil && !last && !hasMatrix:
		return invalid("to_next", "is required on all but the last customer; a missing leg is never taken as 0")
	case customer.ToNext != nil && last:
		return invalid("to_next", "the last customer has no next; its way home is to_depot")
	}
	return cmp.Or(
		optional("to_depot", customer.ToDepot, nonNegative),
		optional("from_depot", customer.FromDepot, nonNegative),
		optional("to_next", customer.ToNext, nonNegative),
		within("detour", checkVia(customer.Detour)),
		within("round_trip", checkVia(customer.RoundTrip)),
	)
}

func checkVia(via *restockv1.Via) error {
	switch {
	case via == nil:
		return nil
	case via.Site == "":
		return invalid("site", "is required")
	}
	return cmp.Or(checkID("site", via.Site), required("cost", via.Cost, nonNegative))
}
