// Package model checks a route as a user wrote it and turns it into plain numbers.
// The solver and the simulator both start here, so they read a route alike.
package model

import (
	"cmp"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/demand"
)

// MaxCustomers is the most customers, and the most sites, that a route may have.
const MaxCustomers = 5000

// Route is a checked route.
type Route struct {
	// Capacity is the sum of the compartments', if there are any.
	Capacity     float64
	Compartments []Compartment
	// Products are those that some customer asks for, compartment by compartment.
	Products []string
	// Start is the cost of reaching the first customer, and StartSite the last site before it.
	Start     float64
	StartSite string
	// Needs is what the route's trips are for.
	Needs roads.Errand
	Stops []Stop
	// Warnings name what is allowed but deserves a look.
	Warnings []string
}

// Stop is one customer. Detour and RoundTrip do all that the route needs, and include
// the reload cost. At the last stop, Direct and Detour are both the way home.
type Stop struct {
	ID                        string
	Direct, Detour, RoundTrip float64
	// Ways holds, by errand, the sites behind those costs, and the ways of trips that do less.
	Ways [roads.Both + 1]Trips
	// Demand is nothing on a route of [Route.Several] products.
	demand.Demand
	// With compartments, Deliveries has a law for each product and Pickups for each compartment.
	Deliveries, Pickups []*demand.Law
}

// Read checks a route, which it never changes. Its errors name the field.
func Read(route *restockv1.Route) (*Route, error) {
	if route == nil {
		return nil, invalid("route", "is required")
	}
	if err := checkHeader(route); err != nil {
		return nil, err
	}
	if err := checkSites(route.Sites); err != nil {
		return nil, err
	}
	vehicle, err := readVehicle(route)
	if err != nil {
		return nil, err
	}
	stops := make([]Stop, len(route.Customers))
	r := reader{route: route, vehicle: vehicle, laws: make(map[lawKey]*demand.Law, len(stops)), positions: make(map[string]int, len(stops))}
	for i := range route.Customers {
		if err := r.readStop(&stops[i], i); err != nil {
			return nil, within(indexed("customers", i), err)
		}
	}
	checked := &Route{Capacity: route.Capacity, Stops: stops}
	if vehicle != nil {
		vehicle.fit(checked)
	}
	if err := r.link(checked); err != nil {
		return nil, err
	}
	checked.Warnings = append(r.warnings.list(), checked.Warnings...)
	return checked, nil
}

// Has reports whether any customer may take goods, and whether any may hand material over.
func (r *Route) Has() (deliveries, pickups bool) {
	deliveries = len(r.Products) > 0
	for _, c := range r.Compartments {
		pickups = pickups || c.Collects
	}
	for i := range r.Stops {
		deliveries = deliveries || r.Stops[i].Delivery.High > 0
		pickups = pickups || r.Stops[i].Pickup.High > 0
	}
	return deliveries, pickups
}

func checkHeader(route *restockv1.Route) error {
	switch count := len(route.Customers); {
	case count == 0:
		return invalid("customers", "a route needs at least one")
	case count > MaxCustomers:
		return fault.RouteTooLarge.Fieldf("customers", "there are %d; the limit is %d", count, MaxCustomers)
	case route.Capacity == 0 && len(route.Compartments) == 0:
		return invalid("capacity", "is required, and must be above 0")
	}
	var capacity *float64
	if len(route.Compartments) == 0 {
		capacity = &route.Capacity
	}
	return cmp.Or(
		checkID("id", route.Id),
		checkLabel("name", route.Name),
		checkLabel("unit", route.Unit),
		checkLabel("cost_unit", route.CostUnit),
		optional("capacity", capacity, positive),
		optional("step", route.Step, positive),
		nonNegative("reload_cost", route.ReloadCost),
	)
}

func checkSites(sites []*restockv1.Site) error {
	if len(sites) > MaxCustomers {
		return fault.RouteTooLarge.Fieldf("sites", "there are %d; the limit is %d", len(sites), MaxCustomers)
	}
	positions := make(map[string]int, len(sites))
	for i, site := range sites {
		err := cmp.Or(checkID("id", site.GetId()), checkLabel("name", site.GetName()), checkLocation(site.GetLocation()))
		if earlier, taken := positions[site.GetId()]; taken {
			err = invalid("id", "%q is already the id of sites[%d]", site.GetId(), earlier)
		} else if site.GetId() == "" {
			err = invalid("id", "is required")
		}
		if err != nil {
			return within(indexed("sites", i), err)
		}
		positions[site.Id] = i
	}
	return nil
}
