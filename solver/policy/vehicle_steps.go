package policy

import (
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// productSteps spells a choice out for several products, whose trips always do all errands.
func (p *Policy) productSteps(position int, c cargo, choice Choice, loads []float64) []*restockv1.Step {
	v, stop := p.vehicle, &p.stops[position]
	trip := manifest{itinerary: itinerary{policy: p}, goods: c.goods, collected: make([]float64, len(v.holds))}
	for i, s := range c.holds {
		if capacity := v.holds[i].capacity; capacity-s.goods-s.space > zeroTolerance*capacity {
			trip.collected[i] = capacity - s.goods - s.space
		}
	}

	none := func() []float64 { return make([]float64, len(v.products)) }
	for done := 0; c.short() && done <= choice.ExtraTrips; done++ {
		spare := loads
		if done < choice.ExtraTrips || choice.Action != restockv1.Action_ACTION_ONE_TRIP {
			spare = none()
		}
		deliver, collect := v.moved(c, done)
		goods := slices.Clone(spare)
		for k := range goods {
			goods[k] += deliver[k]
		}
		trip.follow(stop.roundTrip, goods)
		trip.goods, trip.collected = spare, collect
		step := trip.atCustomer(restockv1.StepKind_STEP_KIND_RETURN, stop)
		step.Deliver, step.Deliveries, step.Collect, step.Pickups = sum(deliver), v.byProduct(deliver), sum(collect), v.byHold(collect)
	}

	if position < len(p.stops)-1 {
		if choice.Action == restockv1.Action_ACTION_RESTOCK || choice.Action == restockv1.Action_ACTION_TWO_TRIPS {
			trip.follow(stop.detour, loads)
		}
		trip.atCustomer(restockv1.StepKind_STEP_KIND_VISIT, &p.stops[position+1])
		return trip.steps
	}
	if home := stop.detour; home.site != "" && home.site != Depot {
		trip.follow(home, none())
	} else if home.tip != "" {
		trip.atSite(restockv1.StepKind_STEP_KIND_RELOAD, home.tip, trip.goods)
	}
	trip.atSite(restockv1.StepKind_STEP_KIND_END, Depot, none())
	return trip.steps
}

// moved returns what a return delivers by product, and collects by compartment, after
// some full round trips. Products that share a compartment are made good in their order.
func (v *vehicle) moved(c cargo, trips int) (deliver, collect []float64) {
	deliver, collect = make([]float64, len(v.products)), make([]float64, len(v.holds))
	for i := range v.holds {
		h := &v.holds[i]
		var room float64
		room, collect[i] = c.holds[i].afterTrips(trips, h.capacity)
		brought := float64(float64(trips) * h.capacity)
		for k := h.first; k < h.end; k++ {
			if due := min(c.owed[k]-brought, room); due > zeroTolerance*h.capacity {
				deliver[k], room = due, room-due
			}
			brought = max(brought-c.owed[k], 0)
		}
	}
	return deliver, collect
}

// manifest is an itinerary that follows goods by product, and material by compartment.
type manifest struct {
	itinerary
	goods, collected []float64
}

func (m *manifest) follow(w way, goods []float64) {
	if w.tip != "" {
		m.atSite(restockv1.StepKind_STEP_KIND_RELOAD, w.tip, m.goods)
	}
	m.atSite(restockv1.StepKind_STEP_KIND_RELOAD, w.site, goods)
}

func (m *manifest) atSite(kind restockv1.StepKind, id string, goods []float64) {
	m.itinerary.atSite(kind, id, sum(m.collected), sum(goods))
	step, v := m.steps[len(m.steps)-1], m.policy.vehicle
	step.Unloads, step.Loads = v.byHold(m.collected), v.loadsByName(goods)
	m.goods, m.collected = goods, nil
}

func (m *manifest) atCustomer(kind restockv1.StepKind, stop *stop) *restockv1.Step {
	step := m.itinerary.atCustomer(kind, stop)
	step.GoodsOnDeparture, step.Loads = sum(m.goods), m.policy.vehicle.loadsByName(m.goods)
	return step
}
