package policy

import (
	"cmp"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// steps spells a move out as places to drive to.
func (p *Policy) steps(position int, s state, m move) []*restockv1.Step {
	capacity, stop := p.file.Capacity, &p.stops[position]
	trip := itinerary{policy: p, goods: s.goods}
	if collected := capacity - s.goods - s.space; collected > zeroTolerance*capacity {
		trip.collected = collected
	}

	for done := 0; s.short() && done <= m.ExtraTrips; done++ {
		owed, left := s.afterTrips(done, capacity)
		spare := 0.0
		if done == m.ExtraTrips && m.Action == restockv1.Action_ACTION_ONE_TRIP {
			spare = m.Theta
		}
		switch m.roundTrip {
		case onlyUnload:
			spare = trip.goods
			trip.unload(stop.unloadOnly.RoundTripSite)
		case onlyLoad:
			trip.load(stop.loadOnly.RoundTripSite, min(owed+spare, s.space))
		default:
			trip.follow(stop.roundTrip, min(owed+spare, capacity))
		}
		trip.revisit(stop, owed, left, spare)
	}

	switch {
	case position == len(p.stops)-1:
		trip.goHome(stop.detour)
		return trip.steps
	case m.Action != restockv1.Action_ACTION_RESTOCK && m.Action != restockv1.Action_ACTION_TWO_TRIPS:
	case m.detour == onlyUnload:
		trip.unload(stop.unloadOnly.DetourSite)
	case m.detour == onlyLoad:
		trip.load(stop.loadOnly.DetourSite, m.Theta)
	default:
		trip.follow(stop.detour, m.Theta)
	}
	trip.visit(&p.stops[position+1])
	return trip.steps
}

// itinerary collects steps while it follows what is on board.
type itinerary struct {
	policy           *Policy
	goods, collected float64
	steps            []*restockv1.Step
}

// follow leaves a way's last site with some goods and nothing else.
func (t *itinerary) follow(w way, goods float64) {
	if w.tip != "" {
		t.unload(w.tip)
	}
	t.atSite(restockv1.StepKind_STEP_KIND_RELOAD, w.site, t.collected, goods)
}

func (t *itinerary) unload(site string) {
	t.atSite(restockv1.StepKind_STEP_KIND_RELOAD, site, t.collected, t.goods)
}

func (t *itinerary) load(site string, goods float64) {
	t.atSite(restockv1.StepKind_STEP_KIND_RELOAD, site, 0, goods)
}

func (t *itinerary) goHome(through way) {
	switch {
	case through.site != "" && through.site != Depot:
		t.follow(through, 0)
	case through.tip != "":
		t.unload(through.tip)
	}
	t.atSite(restockv1.StepKind_STEP_KIND_END, Depot, t.collected, 0)
}

func (t *itinerary) atSite(kind restockv1.StepKind, id string, unload, goods float64) {
	id = cmp.Or(id, Depot)
	site := t.policy.sites[id]
	t.steps = append(t.steps, &restockv1.Step{
		Kind: kind, Place: id, Name: site.GetName(), Location: site.GetLocation(),
		Unload: unload, GoodsOnDeparture: goods,
	})
	t.goods, t.collected = goods, t.collected-unload
}

func (t *itinerary) revisit(stop *stop, deliver, collect, goodsAfter float64) {
	t.goods, t.collected = goodsAfter, t.collected+collect
	step := t.atCustomer(restockv1.StepKind_STEP_KIND_RETURN, stop)
	step.Deliver, step.Collect = deliver, collect
}

func (t *itinerary) visit(stop *stop) {
	t.atCustomer(restockv1.StepKind_STEP_KIND_VISIT, stop)
}

func (t *itinerary) atCustomer(kind restockv1.StepKind, stop *stop) *restockv1.Step {
	step := &restockv1.Step{Kind: kind, Place: stop.id, Name: stop.name, Location: stop.location, GoodsOnDeparture: t.goods}
	t.steps = append(t.steps, step)
	return step
}
