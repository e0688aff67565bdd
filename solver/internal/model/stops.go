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
	route     *restockv1.Route
	positions map[string]int
	laws      map[lawKey]*demand.Law
	atoms     int
	warnings  warnings
}

func (r *reader) readStop(stop *Stop, i int) (err error) {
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

	err = cmp.Or(
		checkID("id", stop.ID),
		checkLabel("name", customer.GetName()),
		checkLocation(customer.GetLocation()),
		checkLegs(customer, i == len(r.route.Customers)-1),
	)
	if err != nil {
		return err
	}
	stop.Demand, err = r.readDemand(customer, i)
	return err
}

func checkLegs(customer *restockv1.Customer, last bool) error {
	switch {
	case customer == nil || customer.ToDepot == nil:
		return invalid("to_depot", "is required; a missing leg is never taken as 0")
	case customer.ToNext == nil && !last:
		return invalid("to_next", "is required on all but the last customer; a missing leg is never taken as 0")
	case customer.ToNext != nil && last:
		return invalid("to_next", "the last customer has no next; its way home is to_depot")
	}
	return cmp.Or(
		nonNegative("to_depot", *customer.ToDepot),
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

// linkStops works out the cost of each way on from each stop.
func (r *reader) linkStops(stops []Stop) {
	customers, reload := r.route.Customers, r.route.ReloadCost
	for i, customer := range customers {
		stop := &stops[i]
		stop.RoundTrip = reload + r.way(i, "round_trip", customer.RoundTrip, *customer.ToDepot+fromDepot(customer))
		if i+1 < len(customers) {
			stop.Direct = *customer.ToNext
			stop.Detour = reload + r.way(i, "detour", customer.Detour, *customer.ToDepot+fromDepot(customers[i+1]))
			continue
		}
		// A site on the way home is a duty, not a choice, so its price earns no warning.
		home := *customer.ToDepot
		if via := customer.Detour; via != nil {
			home = *via.Cost + reload
		}
		stop.Direct, stop.Detour = home, home
	}
}

func (r *reader) way(i int, field string, via *restockv1.Via, throughDepot float64) float64 {
	if via == nil {
		return throughDepot
	}
	if via.Site != policy.Depot && *via.Cost > throughDepot*(1+1e-9) {
		r.warnings.add(dearerSite, "customers[%d].%s: the way through %q costs %.6g and is used, though the depot costs only %.6g",
			i, field, via.Site, *via.Cost, throughDepot)
	}
	return *via.Cost
}

func fromDepot(customer *restockv1.Customer) float64 {
	if customer.FromDepot != nil {
		return *customer.FromDepot
	}
	return *customer.ToDepot
}
