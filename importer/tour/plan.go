package tour

import (
	"fmt"
	"slices"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/report"
)

// PlanOptions are the flags for importing a route optimiser's plan.
type PlanOptions struct {
	Labels
	// Capacity replaces that of every vehicle.
	Capacity float64
	Spread   forecast.Spread
	// Dimension chooses one of several kinds of load, counted from 1.
	Dimension int
}

// ChooseDimension returns the index of the one kind of load that a route can hold,
// given all of a plan's amounts. It needs no flag if the other kinds are all zero.
func (o PlanOptions) ChooseDimension(amounts [][]float64, where string, out *report.Report) (int, error) {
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
	switch {
	case o.Dimension > count:
		return 0, fmt.Errorf("%s: --dimension %d, but the amounts have %s", where, o.Dimension, report.Count(count, "dimension"))
	case o.Dimension > 0 && count > 1:
		out.Warnf("%s: of %d capacity dimensions only number %d is kept; the others may be exceeded", where, count, o.Dimension)
		return o.Dimension - 1, nil
	case len(used) > 1:
		return 0, fmt.Errorf("%s: the amounts have %d capacity dimensions, and a route has one; choose it with --dimension 1 to %[2]d", where, count)
	case len(used) == 1 && count > 1:
		out.Warnf("%s: of %d capacity dimensions only number %d has amounts, and it is kept", where, count, used[0]+1)
		return used[0], nil
	}
	return 0, nil
}

// Demand returns the demand around a stop's planned amounts.
func (o PlanOptions) Demand(delivery, pickup, capacity float64) forecast.Demand {
	return forecast.Demand{Delivery: o.Spread.Around(delivery, capacity), Pickup: o.Spread.Around(pickup, capacity)}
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
