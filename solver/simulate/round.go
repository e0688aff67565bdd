package simulate

import (
	"fmt"
	"math"
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/model"
)

// round is a route as the simulator drives it. One without compartments has a single
// hold and a single product, which have no names.
type round struct {
	*model.Route
	holds []hold
	// products has those of each hold in turn, with the idle ones last.
	products []string
}

type hold struct {
	model.Compartment
	// Its products are the round's from first up to end.
	first, end int
}

// day is what each customer in turn wanted of each product, and then had for each hold.
type day []float64

func newRound(route *restockv1.Route) (*round, error) {
	checked, err := model.Read(route)
	if err != nil {
		return nil, err
	}
	r := &round{Route: checked}
	if !r.named() {
		r.holds, r.products = []hold{{Compartment: model.Compartment{Capacity: checked.Capacity}, end: 1}}, []string{""}
	}
	for _, c := range checked.Compartments {
		first := len(r.products)
		r.products = slices.Concat(r.products, checked.Products[c.First:c.End], c.Idle)
		r.holds = append(r.holds, hold{c, first, len(r.products)})
	}
	return r, nil
}

// named reports whether amounts go by the names of products and compartments.
func (r *round) named() bool { return len(r.Compartments) > 0 }

// width counts the amounts of one visit.
func (r *round) width() int { return len(r.products) + len(r.holds) }

func (r *round) visit(d day, stop int) (deliveries, pickups []float64) {
	amounts := d[stop*r.width():][:r.width()]
	return amounts[:len(r.products)], amounts[len(r.products):]
}

// readDay checks what each customer wanted.
func (r *round) readDay(wanted []*restockv1.Amounts) (day, error) {
	if len(wanted) != len(r.Stops) {
		return nil, fmt.Errorf("%d visits for %d customers", len(wanted), len(r.Stops))
	}
	d := make(day, len(wanted)*r.width())
	for i, amounts := range wanted {
		if err := r.readVisit(d, i, amounts); err != nil {
			return nil, fmt.Errorf("customer %q: %w", r.Stops[i].ID, err)
		}
	}
	return d, nil
}

func (r *round) readVisit(d day, stop int, wanted *restockv1.Amounts) error {
	deliveries, pickups := r.visit(d, stop)
	switch byName := len(wanted.GetDeliveries())+len(wanted.GetPickups()) > 0; {
	case !r.named():
		deliveries[0], pickups[0] = wanted.GetDelivery(), wanted.GetPickup()
	case !byName && wanted.GetDelivery()+wanted.GetPickup() != 0:
		return fmt.Errorf("the route has compartments, so amounts must be given by product, one of %q", r.products)
	}
	for product, amount := range wanted.GetDeliveries() {
		k := slices.Index(r.products, product)
		if k < 0 || !r.named() {
			return fmt.Errorf("the route has no product %q", product)
		}
		deliveries[k] = amount
	}
	for id, amount := range wanted.GetPickups() {
		h := slices.IndexFunc(r.holds, func(h hold) bool { return h.ID == id })
		if h < 0 || !r.named() {
			return fmt.Errorf("the route has no compartment %q", id)
		}
		pickups[h] = amount
	}
	for _, amount := range d[stop*r.width():][:r.width()] {
		if !(amount >= 0) || math.IsInf(amount, 0) {
			return fmt.Errorf("amounts must be finite and not negative, not %v", amount)
		}
	}
	return nil
}

// byProduct and byHold name the amounts that are above zero.
func (r *round) byProduct(amounts []float64) map[string]float64 {
	named := make(map[string]float64)
	for k, amount := range amounts {
		if amount > 0 {
			named[r.products[k]] = amount
		}
	}
	return named
}

func (r *round) byHold(amounts []float64) map[string]float64 {
	named := make(map[string]float64)
	for h, amount := range amounts {
		if amount > 0 {
			named[r.holds[h].ID] = amount
		}
	}
	return named
}
