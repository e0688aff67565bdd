package demand

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// Demand is what one customer may ask for.
type Demand struct {
	// Delivery and Pickup are the laws of each quantity alone.
	Delivery, Pickup *Law

	correlation float64
	outcomes    []Outcome
}

// Outcome is one possible visit in a joint table.
type Outcome struct{ Delivery, Pickup, Weight float64 }

// Pair joins two laws by a Gaussian copula. A correlation of 0 leaves them independent.
func Pair(delivery, pickup *Law, correlation float64) Demand {
	if delivery.Low == delivery.High || pickup.Low == pickup.High {
		correlation = 0
	}
	return Demand{Delivery: delivery, Pickup: pickup, correlation: correlation}
}

// Joint returns the demand of a table of outcomes with relative weights.
func Joint(table []Outcome) Demand {
	outcomes := slices.DeleteFunc(slices.Clone(table), func(o Outcome) bool { return o.Weight == 0 })
	slices.SortStableFunc(outcomes, func(a, b Outcome) int { return cmp.Compare(a.Delivery, b.Delivery) })
	var deliveries, pickups, weights []float64
	total := 0.0
	for _, o := range outcomes {
		deliveries, pickups, weights = append(deliveries, o.Delivery), append(pickups, o.Pickup), append(weights, o.Weight)
		total += o.Weight
	}
	d := Pair(Listed(deliveries, weights), Listed(pickups, weights), 0)
	if d.Delivery.Spread > 0 && d.Pickup.Spread > 0 {
		for i := range outcomes {
			outcomes[i].Weight /= total
		}
		d.outcomes = outcomes
	}
	return d
}

// Spread is how much a visit varies. Delivering frees what collecting fills, so the
// free space varies less when the two go together, and then needs the finer grid.
func (d Demand) Spread() float64 {
	x, y := d.Delivery.Spread, d.Pickup.Spread
	return math.Sqrt(x*x + y*y - 2*min(max(d.correlation, 0), 0.98)*x*y)
}

// Sampler returns a function that draws one visit, off any grid. It is safe for
// concurrent use with a generator each.
func (d Demand) Sampler() func(*rand.Rand) (delivery, pickup float64) {
	if d.outcomes != nil {
		rows := make(list, len(d.outcomes))
		for i, o := range d.outcomes {
			rows[i] = atom{amount: float64(i), mass: o.Weight}
		}
		row := rows.sampler()
		return func(random *rand.Rand) (float64, float64) {
			o := d.outcomes[int(row.draw(random))]
			return o.Delivery, o.Pickup
		}
	}
	delivery, pickup := d.Delivery.sampler(), d.Pickup.sampler()
	if d.correlation == 0 {
		return func(random *rand.Rand) (float64, float64) { return delivery.draw(random), pickup.draw(random) }
	}
	own := math.Sqrt(1 - d.correlation*d.correlation)
	return func(random *rand.Rand) (float64, float64) {
		x := random.NormFloat64()
		y := d.correlation*x + own*random.NormFloat64()
		return delivery.quantile(distuv.UnitNormal.CDF(x)), pickup.quantile(distuv.UnitNormal.CDF(y))
	}
}
