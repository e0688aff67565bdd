// Package roads knows what it costs to drive between any two places of a route.
//
// A route gives some legs: its customers' to_depot, from_depot and to_next, and
// perhaps a matrix. A [Map] answers for those and estimates the rest. [Map.Way]
// finds the cheapest sites at which to unload and load between two places, and
// [Map.Derive] writes the route that visits the customers in another order.
//
// The package checks the matrix and the sites' roles. All else is the solver's to check.
package roads

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Place numbers a map's places: the depot, then the customers in the route's
// order from 1 on, then any added customers, and then the other sites.
type Place int

// Depot is where a day ends.
const Depot Place = 0

const (
	depotID       = "depot"
	nowhere Place = -1
)

type place struct {
	id       string
	location *restockv1.Location
	row      int // in the matrix, or -1

	customer *restockv1.Customer // nil at a site
	next     Place               // where the customer's to_next and detour lead

	does Errand // at a site
}

// Map holds a route's places and legs. It is safe for concurrent use.
type Map struct {
	route            *restockv1.Route
	places           []place
	customers, sites map[string]Place
	start            Place

	// choices are the sites among which ways are chosen.
	choices []Place
	// free says that the route leaves that choice to us, by giving legs or roles.
	free bool
	// split says that some site only unloads or only loads.
	split bool

	estimates estimates
}

// New reads a route's legs. The caller must not change the route afterwards.
func New(route *restockv1.Route) (*Map, error) { return NewWith(route, nil, nil) }

// NewWith is New for a route with more customers. An added customer's to_next and
// detour lead to the stop that follows it in order or, without an order, in added.
func NewWith(route *restockv1.Route, added []*restockv1.Customer, order []string) (*Map, error) {
	count := len(route.GetCustomers()) + len(added)
	m := &Map{
		route:     route,
		places:    append(make([]place, 0, 1+count+len(route.GetSites())), place{id: depotID, row: -1, does: Both}),
		customers: make(map[string]Place, count),
		sites:     map[string]Place{depotID: Depot},
	}
	for i, customer := range route.GetCustomers() {
		m.addCustomer(cmp.Or(customer.GetId(), strconv.Itoa(i+1)), customer, i+1 == len(route.Customers))
	}
	if err := m.addExtra(added, order); err != nil {
		return nil, err
	}
	for _, step := range [...]func() error{m.readSites, m.readMatrix, m.checkCustomers, m.findChoices} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (m *Map) addCustomer(id string, customer *restockv1.Customer, last bool) {
	at := Place(len(m.places))
	next := at + 1
	if last {
		next = Depot
	}
	m.customers[id] = at
	m.places = append(m.places, place{
		id: id, location: customer.GetLocation(), row: -1, customer: cmp.Or(customer, noCustomer), next: next,
	})
}

var noCustomer = new(restockv1.Customer)

func (m *Map) addExtra(added []*restockv1.Customer, order []string) error {
	first := Place(len(m.places))
	for i, customer := range added {
		field, id := fmt.Sprintf("added[%d].id", i), customer.GetId()
		if _, taken := m.customers[id]; taken || id == depotID {
			return fault.InvalidRequest.Fieldf(field, "%.140q is taken; an added customer needs an id of its own", id)
		} else if id == "" {
			return fault.InvalidRequest.Fieldf(field, "is required")
		}
		m.addCustomer(id, customer, i+1 == len(added))
	}
	for i, id := range order {
		if at := m.customers[id]; at >= first {
			m.places[at].next = Depot
			if i+1 < len(order) {
				m.places[at].next = cmp.Or(m.customers[order[i+1]], nowhere)
			}
		}
	}
	return nil
}

// checkCustomers makes sure that each is tied to the depot, so that every leg between them has a cost.
func (m *Map) checkCustomers() error {
	const problem = "the legs of %.140q are unknown; give its to_depot, a row in legs, " +
		"or a location (if the depot and another customer have theirs)"
	for at := Place(1); int(at) <= m.Customers(); at++ {
		switch own := len(m.route.GetCustomers()); {
		case m.reachable(at):
		case int(at) <= own:
			return fault.InvalidRoute.Fieldf(fmt.Sprintf("customers[%d].to_depot", at-1), problem, m.ID(at))
		default:
			return fault.InvalidRequest.Fieldf(fmt.Sprintf("added[%d]", int(at)-own-1), problem, m.ID(at))
		}
	}
	return nil
}

func (m *Map) reachable(at Place) bool { return !math.IsInf(m.Cost(at, Depot), 1) }

// Len counts the places.
func (m *Map) Len() int { return len(m.places) }

// Customers counts the customers, which are the places from 1 on.
func (m *Map) Customers() int { return len(m.places) - len(m.sites) }

// Find returns the customer with an id, or else the site.
func (m *Map) Find(id string) (Place, bool) {
	if at, ok := m.customers[id]; ok {
		return at, true
	}
	at, ok := m.sites[id]
	return at, ok
}

// ID names a place. A customer without an id is named by its position.
func (m *Map) ID(at Place) string { return m.places[at].id }

// Customer returns the customer at a place, or nil at a site.
func (m *Map) Customer(at Place) *restockv1.Customer { return m.places[at].customer }

// Cost is what it costs to drive straight from one place to another. It is
// infinite only for a site of which nothing is known, and no way uses those.
func (m *Map) Cost(from, to Place) float64 {
	if cost, ok := m.given(from, to); ok {
		return cost
	}
	return m.estimate(from, to)
}

// Estimated reports whether the route does not give a leg.
func (m *Map) Estimated(from, to Place) bool {
	_, ok := m.given(from, to)
	return !ok
}

func (m *Map) given(from, to Place) (cost float64, ok bool) {
	a, b := &m.places[from], &m.places[to]
	switch {
	case from == to:
		return 0, true
	case a.customer != nil && to == Depot && a.customer.ToDepot != nil:
		return *a.customer.ToDepot, true
	case a.customer != nil && to != Depot && a.next == to && a.customer.ToNext != nil:
		return *a.customer.ToNext, true
	case b.customer != nil && from == Depot && b.customer.FromDepot != nil:
		return *b.customer.FromDepot, true
	case a.row >= 0 && b.row >= 0:
		return m.route.Legs.Costs[a.row*len(m.route.Legs.Places)+b.row], true
	case b.customer != nil && from == Depot && b.customer.ToDepot != nil:
		return *b.customer.ToDepot, true
	}
	return 0, false
}

// Legs returns the matrix between some places.
func (m *Map) Legs(places []Place) *restockv1.Legs {
	legs := &restockv1.Legs{Costs: slices.Grow([]float64(nil), len(places)*len(places))}
	for _, from := range places {
		legs.Places = append(legs.Places, m.ID(from))
		for _, to := range places {
			legs.Costs = append(legs.Costs, m.Cost(from, to))
		}
	}
	return legs
}
