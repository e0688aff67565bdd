package tour

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restockd/restock/importer/internal/cargo"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// PlanOptions are the flags for importing a route optimiser's plan.
type PlanOptions struct {
	Labels
	// Capacity replaces that of every vehicle.
	Capacity float64
	Spread   laws.Spread
	// Dimension chooses one of several kinds of load, counted from 1.
	Dimension int
	// Compartments name the dimensions in order, and replace their capacities.
	Compartments []*restockv1.Compartment
}

// PlanOptionsOf returns the options that every plan has.
func PlanOptionsOf(opts *restockv1.ImportOptions, dimension int) PlanOptions {
	return PlanOptions{LabelsOf(opts), opts.GetCapacity(), SpreadOf(opts), dimension, opts.GetCompartments()}
}

// ChooseDimensions returns the kinds of load that the routes hold, given all of a plan's
// amounts: the one that the user chose, or else those that have any.
func (o PlanOptions) ChooseDimensions(amounts [][]float64, where string, out *report.Report) ([]int, error) {
	var used []int
	count := 1
	for _, amount := range amounts {
		count = max(count, len(amount))
		for d, x := range amount {
			if x != 0 && !slices.Contains(used, d) {
				used = append(used, d)
			}
		}
	}
	slices.Sort(used)
	switch dimensions := report.Count(count, "dimension"); {
	case o.Dimension > count:
		return nil, fmt.Errorf("%s: --dimension %d, but the amounts have %s", where, o.Dimension, dimensions)
	case o.Dimension > 0 && count > 1:
		out.Warnf("%s: of %d capacity dimensions only number %d is kept; the others may be exceeded", where, count, o.Dimension)
		return []int{o.Dimension - 1}, nil
	case o.Compartments != nil:
		if len(o.Compartments) != count || slices.ContainsFunc(o.Compartments, func(c *restockv1.Compartment) bool { return c.Products != nil }) {
			return nil, fmt.Errorf("%s: the amounts have %s; give --compartment NAME=CAPACITY once for each, in order", where, dimensions)
		}
		used = used[:0]
		for d := range count {
			used = append(used, d)
		}
		return used, nil
	case len(used) > 1 && o.Capacity > 0:
		return nil, fmt.Errorf("%s: the amounts have %s, and --capacity is one number; give --compartment for each, or keep one with --dimension", where, dimensions)
	case len(used) > 1:
		out.Warnf("%s: each of %d capacity dimensions was taken for a compartment with a product of its own; if they measure one load in several ways, keep one with --dimension", where, len(used))
		return used, nil
	case len(used) == 1 && count > 1:
		out.Warnf("%s: of %d capacity dimensions only number %d has amounts, and it is kept", where, count, used[0]+1)
		return used, nil
	}
	return []int{0}, nil
}

// Load is what one vehicle of a plan carries.
type Load struct {
	cargo.Hold
	// Dimensions has the plan's dimension for each of the hold's products.
	Dimensions []int
	roomless   []int
	spread     laws.Spread
}

// Load returns the hold of a vehicle with those capacities, which is empty if it has none.
// A dimension for which it has no room is left out.
func (o PlanOptions) Load(capacities []float64, dimensions []int) Load {
	load := Load{Hold: cargo.Hold{Compartments: o.Compartments}, Dimensions: dimensions, spread: o.Spread}
	switch {
	case o.Compartments != nil:
	case len(dimensions) == 1:
		load.Capacity = cmp.Or(o.Capacity, Component(capacities, dimensions[0]))
	default:
		load.Dimensions = nil
		for _, d := range dimensions {
			if Component(capacities, d) <= 0 {
				load.roomless = append(load.roomless, d)
				continue
			}
			load.Dimensions = append(load.Dimensions, d)
			load.Compartments = append(load.Compartments, &restockv1.Compartment{Id: fmt.Sprint("dimension-", d+1), Capacity: capacities[d]})
		}
	}
	return load
}

// Empty reports whether the vehicle has no room at all.
func (l Load) Empty() bool { return l.Capacity <= 0 && !l.Split() }

// Demands returns the demand around a stop's planned amounts.
func (l Load) Demands(delivery, pickup []float64) (demands []laws.Demand, err error) {
	for _, d := range l.roomless {
		if Component(delivery, d)+Component(pickup, d) > 0 {
			return nil, fmt.Errorf("the vehicle has no capacity in dimension %d, in which a stop has an amount; give --compartment for each", d+1)
		}
	}
	for i, product := range l.Products() {
		around := func(amount []float64) *restockv1.Law {
			return l.spread.Around(Component(amount, l.Dimensions[i]), product.Capacity)
		}
		demands = append(demands, laws.Demand{Delivery: around(delivery), Pickup: around(pickup)})
	}
	return demands, nil
}

// Explain says what became of the amounts.
func (o PlanOptions) Explain(out *report.Report) {
	switch {
	case o.Spread.Poisson:
		out.Notef("demand: Poisson around each planned amount")
	case o.Spread.CV > 0:
		out.Notef("demand: gamma around each planned amount, with an sd of %s times the mean", report.Number(o.Spread.CV))
	default:
		out.Notef("demand: fixed at the planned amounts; let them vary with --cv or --law poisson")
	}
}

// Component returns one dimension of an amount, which is 0 where the amount has none.
func Component(amount []float64, dimension int) float64 {
	if dimension >= len(amount) {
		return 0
	}
	return amount[dimension]
}
