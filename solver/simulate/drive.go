package simulate

import (
	"fmt"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// outcome is how one day went.
type outcome struct {
	cost                   float64
	siteVisits, shortStops int32
}

// vehicle follows one day after another. It is not safe for concurrent use.
type vehicle struct {
	*round
	outcome
	// goods is by product and space by hold. After a visit, they are what the driver would report.
	goods, space []float64
}

func newVehicle(r *round) *vehicle {
	return &vehicle{round: r, goods: make([]float64, len(r.products)), space: make([]float64, len(r.holds))}
}

// serve does what is possible at a customer, and reports whether that fell short at all.
func (v *vehicle) serve(d day, stop int) (short bool) {
	deliveries, pickups := v.visit(d, stop)
	for h := range v.holds {
		space := v.space[h]
		for k := v.holds[h].first; k < v.holds[h].end; k++ {
			handed := deliveries[k]
			if v.goods[k] < handed {
				handed, short = v.goods[k], true
			}
			v.goods[k], space = v.goods[k]-deliveries[k], space+handed
		}
		if v.space[h] = space - pickups[h]; v.space[h] < 0 {
			short = true
		}
	}
	return short
}

// forgive turns the amounts of a report back into those on board.
func (v *vehicle) forgive() {
	for _, amounts := range [...][]float64{v.goods, v.space} {
		for i, amount := range amounts {
			if amount < 0 {
				amounts[i] = 0
			}
		}
	}
}

// fresh leaves a site with some loads and nothing else.
func (v *vehicle) fresh(loads []float64) {
	for h := range v.holds {
		c := &v.holds[h]
		v.space[h] = c.Capacity
		for k := c.first; k < c.end; k++ {
			v.goods[k] = loads[k]
			v.space[h] -= loads[k]
		}
	}
}

// followPolicy drives a day as an app would: it asks Decide at each customer, and follows the steps.
func (v *vehicle) followPolicy(solved *policy.Policy, d day) (outcome, error) {
	report := &restockv1.Report{Customer: policy.Depot}
	decision, err := solved.Decide(report)
	if err != nil {
		return outcome{}, err
	}
	v.outcome = outcome{cost: v.Start}
	v.fresh(make([]float64, len(v.goods)))
	v.followSteps(decision.Steps)
	if v.named() {
		report.Goods, report.Space = make(map[string]float64, len(v.goods)), make(map[string]float64, len(v.space))
	} else {
		report.Z, report.R = &v.goods[0], &v.space[0]
	}

	for i := range v.Stops {
		stop := &v.Stops[i]
		v.serve(d, i)
		if report.Customer = stop.ID; v.named() {
			for k, product := range v.products {
				report.Goods[product] = v.goods[k]
			}
			for h := range v.holds {
				report.Space[v.holds[h].ID] = v.space[h]
			}
		}
		if decision, err = solved.Decide(report); err != nil {
			return outcome{}, fmt.Errorf("customer %q: %w", stop.ID, err)
		}
		cost, siteVisits := stop.Price(decision.Steps)
		v.cost, v.siteVisits = v.cost+cost, v.siteVisits+int32(siteVisits)
		if decision.Owed > 0 || decision.Left > 0 {
			v.shortStops++
		}
		v.followSteps(decision.Steps)
	}
	return v.outcome, nil
}

// followSteps changes what is on board by what the steps load, unload and collect.
func (v *vehicle) followSteps(steps []*restockv1.Step) {
	if v.forgive(); len(steps) == 1 {
		return
	}
	for h := range v.holds {
		c := &v.holds[h]
		for _, step := range steps {
			if v.named() {
				v.space[h] += step.Unloads[c.ID] - step.Pickups[c.ID]
			} else {
				v.space[h] += step.Unload - step.Collect
			}
		}
		for last, k := steps[len(steps)-1], c.first; k < c.end; k++ {
			load := last.GoodsOnDeparture
			if v.named() {
				load = last.Loads[v.products[k]]
			}
			v.goods[k], v.space[h] = load, v.space[h]+v.goods[k]-load
		}
	}
}
