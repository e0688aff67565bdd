package model

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/demand"
)

// maxProducts is the most products, and the most compartments, that a route may have.
const maxProducts = 64

// Compartment is one part of the load space.
type Compartment struct {
	ID       string
	Capacity float64
	// Its products are the route's from First up to, but without, End.
	First, End int
	// Idle are its products that no customer asks for, which the route's list leaves out.
	Idle []string
	// Collects says that some customer may hand over material for it.
	Collects bool
}

// Axes counts the amounts that describe the compartment: its products, and its space if it collects.
func (c Compartment) Axes() int {
	if c.Collects {
		return c.End - c.First + 1
	}
	return c.End - c.First
}

// Several reports whether the route is more than one product in one compartment. If it
// is not, its stops have a Demand, whether or not it was written with compartments.
func (r *Route) Several() bool {
	return len(r.Compartments) > 1 || len(r.Compartments) == 1 && len(r.Products)+len(r.Compartments[0].Idle) > 1
}

// vehicle is the compartments as written, with every product numbered.
type vehicle struct {
	compartments []Compartment
	products     []string
	// homes has each product's compartment.
	homes                    []int
	productAt, compartmentAt map[string]int
}

// readVehicle returns nil for a route without compartments.
func readVehicle(route *restockv1.Route) (*vehicle, error) {
	switch count := len(route.Compartments); {
	case count == 0:
		return nil, nil
	case route.Capacity != 0:
		return nil, invalid("capacity", "compartments stand instead of it, not beside it; give each compartment its capacity")
	case count > maxProducts:
		return nil, fault.RouteTooLarge.Fieldf("compartments", "there are %d; the limit is %d", count, maxProducts)
	}
	v := &vehicle{productAt: make(map[string]int), compartmentAt: make(map[string]int)}
	for h, written := range route.Compartments {
		if err := v.add(written); err != nil {
			return nil, within(indexed("compartments", h), err)
		}
	}
	return v, nil
}

func (v *vehicle) add(written *restockv1.Compartment) error {
	id, h := written.GetId(), len(v.compartments)
	switch earlier, taken := v.compartmentAt[id]; {
	case id == "":
		return invalid("id", "is required")
	case taken:
		return invalid("id", "%q is already the id of compartments[%d]", id, earlier)
	case written.Capacity == 0:
		return invalid("capacity", "is required, and must be above 0")
	}
	if err := cmp.Or(checkID("id", id), positive("capacity", written.Capacity)); err != nil {
		return err
	}
	first, products := len(v.products), written.Products
	if len(products) == 0 {
		products = []string{id}
	}
	for i, product := range products {
		field := "id"
		if len(written.Products) > 0 {
			field = indexed("products", i)
		}
		switch earlier, taken := v.productAt[product]; {
		case product == "":
			return invalid(field, "is empty; a product needs a name")
		case taken:
			return invalid(field, "the product %q is already in compartments[%d]; a product lives in one compartment, "+
				"so join the two into one of their summed capacity", product, v.homes[earlier])
		case len(v.products) == maxProducts:
			return fault.RouteTooLarge.Fieldf(field, "the limit is %d products in all", maxProducts)
		}
		if err := checkID(field, product); err != nil {
			return err
		}
		v.productAt[product] = len(v.products)
		v.products, v.homes = append(v.products, product), append(v.homes, h)
	}
	v.compartmentAt[id] = h
	v.compartments = append(v.compartments, Compartment{ID: id, Capacity: written.Capacity, First: first, End: len(v.products)})
	return nil
}

// readAmounts reads what a customer may ask for, by product if the vehicle has compartments.
func (r *reader) readAmounts(stop *Stop, customer *restockv1.Customer, i int) (err error) {
	if r.vehicle == nil {
		switch {
		case len(customer.Deliveries) > 0:
			return invalid("deliveries", "needs compartments on the route; for one product, write delivery")
		case len(customer.Pickups) > 0:
			return invalid("pickups", "needs compartments on the route; for one product, write pickup")
		}
		r.capacity = r.route.Capacity
		stop.Demand, err = r.readDemand(customer, i)
		return err
	}

	const independent = "is for one product; with compartments, all of a customer's amounts are independent"
	switch {
	case customer.Delivery != nil:
		return invalid("delivery", "the route has compartments, so write deliveries, with a law for each of %s", quoted(r.vehicle.products))
	case customer.Pickup != nil:
		return invalid("pickup", "the route has compartments, so write pickups, with a law for each of %s", r.vehicle.compartmentIDs())
	case len(customer.Joint) > 0:
		return invalid("joint", independent)
	case customer.Correlation != 0:
		return invalid("correlation", independent)
	}
	stop.Demand = demand.Pair(demand.None, demand.None, 0)
	return cmp.Or(r.readDeliveries(stop, customer.Deliveries, i), r.readPickups(stop, customer.Pickups, i))
}

// sortedNames keeps errors and warnings in one order. Its result is valid until the next call.
func (r *reader) sortedNames(written map[string]*restockv1.Law) []string {
	r.names = r.names[:0]
	for name := range written {
		r.names = append(r.names, name)
	}
	slices.Sort(r.names)
	return r.names
}

func (r *reader) readDeliveries(stop *Stop, written map[string]*restockv1.Law, i int) (err error) {
	v := r.vehicle
	stop.Deliveries = slices.Repeat([]*demand.Law{demand.None}, len(v.products))
	for _, product := range r.sortedNames(written) {
		k, known := v.productAt[product]
		if !known {
			return invalid("deliveries."+clipped(product), "no compartment carries this product; use one of %s, "+
				"or add it to a compartment's products", quoted(v.products))
		}
		r.capacity = v.compartments[v.homes[k]].Capacity
		if stop.Deliveries[k], err = r.readQuantity(orEmpty(written[product]), i, "deliveries."+product); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readPickups(stop *Stop, written map[string]*restockv1.Law, i int) (err error) {
	v := r.vehicle
	stop.Pickups = slices.Repeat([]*demand.Law{demand.None}, len(v.compartments))
	for _, id := range r.sortedNames(written) {
		h, known := v.compartmentAt[id]
		if !known {
			return invalid("pickups."+clipped(id), "there is no such compartment; pickups name the compartment that they go into, one of %s",
				v.compartmentIDs())
		}
		r.capacity = v.compartments[h].Capacity
		if stop.Pickups[h], err = r.readQuantity(orEmpty(written[id]), i, "pickups."+id); err != nil {
			return err
		}
	}
	return nil
}

// fit gives a route its compartments, and drops the products that nobody asks for.
func (v *vehicle) fit(route *Route) {
	asked := make([]bool, len(v.products))
	for i := range route.Stops {
		stop := &route.Stops[i]
		for k, law := range stop.Deliveries {
			asked[k] = asked[k] || law.High > 0
		}
		for h, law := range stop.Pickups {
			v.compartments[h].Collects = v.compartments[h].Collects || law.High > 0
		}
	}
	for _, c := range v.compartments {
		first := len(route.Products)
		for k := c.First; k < c.End; k++ {
			if !asked[k] {
				c.Idle = append(c.Idle, v.products[k])
				continue
			}
			for i := range route.Stops {
				route.Stops[i].Deliveries[len(route.Products)] = route.Stops[i].Deliveries[k]
			}
			route.Products = append(route.Products, v.products[k])
		}
		c.First, c.End = first, len(route.Products)
		route.Compartments, route.Capacity = append(route.Compartments, c), route.Capacity+c.Capacity
	}
	for i := range route.Stops {
		stop := &route.Stops[i]
		if !route.Several() {
			stop.Demand = demand.Pair(stop.Deliveries[0], stop.Pickups[0], 0)
		}
		stop.Deliveries = stop.Deliveries[:len(route.Products)]
	}
}

func (v *vehicle) compartmentIDs() string {
	ids := make([]string, len(v.compartments))
	for h, c := range v.compartments {
		ids[h] = c.ID
	}
	return quoted(ids)
}

func quoted(names []string) string {
	all := make([]string, len(names))
	for i, name := range names {
		all[i] = strconv.Quote(name)
	}
	return strings.Join(all, ", ")
}

// clipped makes an unchecked key fit to stand in a field's path.
func clipped(key string) string {
	if checkID("", key) != nil {
		return strconv.Quote(key[:min(len(key), maxIDBytes)])
	}
	return key
}
