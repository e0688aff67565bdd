// Package cargo says what a vehicle carries. A plain vehicle is the case of one product,
// which has no name.
package cargo

import (
	"slices"

	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Product is a name under which amounts are given. Goods are delivered by product and
// material is collected by compartment, and often one name is both.
type Product struct {
	Name     string
	Capacity float64
	// Flows says which amounts the name can have.
	Flows [2]bool
}

// Hold is a vehicle's load space: a capacity, or compartments.
type Hold struct {
	Capacity     float64
	Compartments []*restockv1.Compartment
}

// Of returns the hold of a route, or of the options for an import.
func Of(vehicle interface {
	GetCapacity() float64
	GetCompartments() []*restockv1.Compartment
}) Hold {
	return Hold{vehicle.GetCapacity(), vehicle.GetCompartments()}
}

// Split reports whether there are compartments.
func (h Hold) Split() bool { return len(h.Compartments) > 0 }

// Products lists what the vehicle carries.
func (h Hold) Products() []Product {
	if !h.Split() {
		return []Product{{Capacity: h.Capacity, Flows: [2]bool{true, true}}}
	}
	var all []Product
	add := func(name string, capacity float64, flow laws.Flow) {
		i := slices.IndexFunc(all, func(p Product) bool { return p.Name == name })
		if i < 0 {
			i, all = len(all), append(all, Product{Name: name, Capacity: capacity})
		}
		all[i].Flows[flow] = true
	}
	for _, c := range h.Compartments {
		add(c.GetId(), c.GetCapacity(), laws.Pickup)
		if len(c.GetProducts()) == 0 {
			add(c.GetId(), c.GetCapacity(), laws.Delivery)
		}
		for _, name := range c.GetProducts() {
			add(name, c.GetCapacity(), laws.Delivery)
		}
	}
	return all
}

// Set writes a demand for each of the products into a customer.
func (h Hold) Set(c *restockv1.Customer, demands []laws.Demand) {
	if !h.Split() {
		c.Delivery, c.Pickup, c.Correlation = demands[0].Delivery, demands[0].Pickup, demands[0].Correlation
		return
	}
	c.Deliveries, c.Pickups = map[string]*restockv1.Law{}, map[string]*restockv1.Law{}
	for i, product := range h.Products() {
		if law := demands[i].Delivery; law != nil {
			c.Deliveries[product.Name] = law
		}
		if law := demands[i].Pickup; law != nil {
			c.Pickups[product.Name] = law
		}
	}
}

// Law returns a customer's law for one flow of a product, or nil.
func (p Product) Law(c *restockv1.Customer, flow laws.Flow) *restockv1.Law {
	if p.Name == "" {
		return [2]*restockv1.Law{c.GetDelivery(), c.GetPickup()}[flow]
	}
	return [2]map[string]*restockv1.Law{c.GetDeliveries(), c.GetPickups()}[flow][p.Name]
}

// Label names an amount as a log's header does: "pickup", or "pickup:paper".
func (p Product) Label(flow laws.Flow) string {
	if p.Name == "" {
		return flow.String()
	}
	return flow.String() + ":" + p.Name
}
