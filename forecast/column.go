package forecast

import (
	"slices"

	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// A column is one amount of a visit: its delivery or its pickup or, with compartments,
// that of one product or compartment.
type column struct {
	flow laws.Flow
	// name and compartment are empty on a route without compartments.
	name, compartment string
	capacity          float64
	// field names the column in a visit's unknown amounts.
	field string
}

func columnsOf(route *restockv1.Route) (columns []column) {
	if len(route.GetCompartments()) == 0 {
		return []column{{laws.Delivery, "", "", route.GetCapacity(), "delivery"}, {laws.Pickup, "", "", route.GetCapacity(), "pickup"}}
	}
	for _, c := range route.Compartments {
		products := c.GetProducts()
		if len(products) == 0 {
			products = []string{c.GetId()}
		}
		for _, product := range products {
			columns = append(columns, column{laws.Delivery, product, c.GetId(), c.GetCapacity(), "deliveries." + product})
		}
		columns = append(columns, column{laws.Pickup, c.GetId(), c.GetId(), c.GetCapacity(), "pickups." + c.GetId()})
	}
	return columns
}

// recorded returns what a customer wanted, unless that was not measured.
func (c column) recorded(visit *restockv1.Visit) (amount float64, ok bool) {
	amount = c.of(visit.GetWanted())
	return amount, amount >= 0 && !slices.Contains(visit.GetUnknown(), c.field)
}

func (c column) of(amounts *restockv1.Amounts) float64 {
	switch {
	case c.name == "" && c.flow == laws.Delivery:
		return amounts.GetDelivery()
	case c.name == "":
		return amounts.GetPickup()
	case c.flow == laws.Delivery:
		return amounts.GetDeliveries()[c.name]
	}
	return amounts.GetPickups()[c.name]
}

func (c column) put(amounts *restockv1.Amounts, amount float64) {
	switch {
	case c.name == "" && c.flow == laws.Delivery:
		amounts.Delivery = amount
	case c.name == "":
		amounts.Pickup = amount
	case c.flow == laws.Delivery:
		amounts.Deliveries = with(amounts.Deliveries, c.name, amount)
	default:
		amounts.Pickups = with(amounts.Pickups, c.name, amount)
	}
}

// law returns a customer's written law, which for a joint table is its margin.
func (c column) law(customer *restockv1.Customer) *restockv1.Law {
	switch {
	case len(customer.GetJoint()) > 0:
		return jointOf(customer.Joint).margin(c.flow)
	case c.name == "" && c.flow == laws.Delivery:
		return customer.GetDelivery()
	case c.name == "":
		return customer.GetPickup()
	case c.flow == laws.Delivery:
		return customer.GetDeliveries()[c.name]
	}
	return customer.GetPickups()[c.name]
}

// setLaw writes to the customer's maps, so those must be its own.
func (c column) setLaw(customer *restockv1.Customer, law *restockv1.Law) {
	switch {
	case law == nil:
	case c.name == "" && c.flow == laws.Delivery:
		customer.Delivery = law
	case c.name == "":
		customer.Pickup = law
	case c.flow == laws.Delivery:
		customer.Deliveries = with(customer.Deliveries, c.name, law)
	default:
		customer.Pickups = with(customer.Pickups, c.name, law)
	}
}

func with[V any](m map[string]V, key string, value V) map[string]V {
	if m == nil {
		m = make(map[string]V)
	}
	m[key] = value
	return m
}

func clearLaws(c *restockv1.Customer) {
	c.Delivery, c.Pickup, c.Correlation, c.Joint, c.Deliveries, c.Pickups = nil, nil, 0, nil, nil, nil
}

func hasLaws(c *restockv1.Customer) bool {
	return c.GetDelivery() != nil || c.GetPickup() != nil || len(c.GetJoint())+len(c.GetDeliveries())+len(c.GetPickups()) > 0
}
