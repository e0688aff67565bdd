package policy

import (
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// decideProducts answers a report on a route with compartments.
func (p *Policy) decideProducts(report *restockv1.Report, position int) (*restockv1.Decision, error) {
	v := p.vehicle
	c, err := v.read(report)
	if err != nil {
		return nil, err
	}
	var decision *restockv1.Decision
	if p.file.Levels > 0 {
		decision = v.nameOnlyProduct(p.decideOne(report, position, c.holds[0]))
	} else {
		choice, loads := v.choose(position, c)
		decision = p.decision(report, position, choice)
		decision.Loads, decision.Steps = v.loadsByName(loads), p.productSteps(position, c, choice, loads)
	}
	left := make([]float64, len(v.holds))
	for i, s := range c.holds {
		left[i] = s.left
	}
	decision.Owed, decision.OwedGoods = sum(c.owed), v.byProduct(c.owed)
	decision.Left, decision.LeftMaterial = sum(left), v.byHold(left)
	return decision, nil
}

func (p *Policy) startProducts(report *restockv1.Report) *restockv1.Decision {
	v := p.vehicle
	if p.file.Levels > 0 {
		return v.nameOnlyProduct(p.start(report))
	}
	loads := v.amounts(v.rules.InitialLoads)
	decision := p.decision(report, -1, Choice{Action: restockv1.Action_ACTION_START, Theta: sum(loads)})
	trip := manifest{itinerary: itinerary{policy: p}}
	trip.atSite(restockv1.StepKind_STEP_KIND_RELOAD, p.file.StartSite, loads)
	trip.atCustomer(restockv1.StepKind_STEP_KIND_VISIT, &p.stops[0])
	decision.Loads, decision.Steps = v.loadsByName(loads), trip.steps
	return decision
}

// nameOnlyProduct adds the maps to a decision from the tables of one product.
func (v *vehicle) nameOnlyProduct(d *restockv1.Decision) *restockv1.Decision {
	if d.Action != restockv1.Action_ACTION_PROCEED && d.Action != restockv1.Action_ACTION_FINISH {
		d.Loads = v.loadsByName([]float64{d.Theta})
	}
	for _, step := range d.Steps {
		step.Loads, step.Deliveries = v.loadsByName([]float64{step.GoodsOnDeparture}), v.byProduct([]float64{step.Deliver})
		step.Unloads, step.Pickups = v.byHold([]float64{step.Unload}), v.byHold([]float64{step.Collect})
	}
	return d
}

// loadsByName lists every product that is asked for, since a load of 0 is an instruction too.
func (v *vehicle) loadsByName(goods []float64) map[string]float64 {
	if goods == nil || v.asked == 0 {
		return v.byProduct(goods)
	}
	named := make(map[string]float64, v.asked)
	for i := range v.holds {
		for h, k := &v.holds[i], v.holds[i].first; k < h.end; k++ {
			if k < h.idle || goods[k] > 0 {
				named[v.products[k]] = goods[k]
			}
		}
	}
	return named
}

func (v *vehicle) byProduct(amounts []float64) map[string]float64 {
	return positive(amounts, func(k int) string { return v.products[k] })
}

func (v *vehicle) byHold(amounts []float64) map[string]float64 {
	return positive(amounts, func(i int) string { return v.holds[i].id })
}

func positive(amounts []float64, name func(int) string) (named map[string]float64) {
	for i, amount := range amounts {
		if amount > 0 {
			if named == nil {
				named = make(map[string]float64)
			}
			named[name(i)] = amount
		}
	}
	return named
}
