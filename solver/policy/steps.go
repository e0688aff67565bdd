package policy

import (
	"cmp"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// steps spells a choice out as places to drive to.
func (p *Policy) steps(position int, s state, choice Choice) []*restockv1.Step {
	capacity, stop := p.file.Capacity, p.file.Stops[position]
	trip := itinerary{policy: p, goods: s.goods}
	if collected := capacity - s.goods - s.space; collected > zeroTolerance*capacity {
		trip.collected = collected
	}

	for done := 0; s.short() && done <= choice.ExtraTrips; done++ {
		owed, left := s.afterTrips(done, capacity)
		spare := 0.0
		if done == choice.ExtraTrips && choice.Action == restockv1.Action_ACTION_ONE_TRIP {
			spare = choice.Theta
		}
		trip.reload(stop.RoundTripSite, min(owed+spare, capacity))
		trip.revisit(stop, owed, left, spare)
	}

	if position == len(p.file.Stops)-1 {
		trip.goHome(stop.DetourSite)
		return trip.steps
	}
	if choice.Action == restockv1.Action_ACTION_RESTOCK || choice.Action == restockv1.Action_ACTION_TWO_TRIPS {
		trip.reload(stop.DetourSite, choice.Theta)
	}
	trip.visit(p.file.Stops[position+1])
	return trip.steps
}

// itinerary collects steps while it follows what is on board.
type itinerary struct {
	policy           *Policy
	goods, collected float64
	steps            []*restockv1.Step
}

func (t *itinerary) reload(site string, goods float64) {
	t.atSite(restockv1.StepKind_STEP_KIND_RELOAD, site, goods)
}

func (t *itinerary) goHome(through string) {
	if through != "" && through != Depot {
		t.reload(through, 0)
	}
	t.atSite(restockv1.StepKind_STEP_KIND_END, Depot, 0)
}

func (t *itinerary) atSite(kind restockv1.StepKind, id string, goods float64) {
	id = cmp.Or(id, Depot)
	site := t.policy.sites[id]
	t.steps = append(t.steps, &restockv1.Step{
		Kind: kind, Place: id, Name: site.GetName(), Location: site.GetLocation(),
		Unload: t.collected, GoodsOnDeparture: goods,
	})
	t.goods, t.collected = goods, 0
}

func (t *itinerary) revisit(stop *restockv1.PolicyStop, deliver, collect, goodsAfter float64) {
	t.goods, t.collected = goodsAfter, t.collected+collect
	step := t.atCustomer(restockv1.StepKind_STEP_KIND_RETURN, stop)
	step.Deliver, step.Collect = deliver, collect
}

func (t *itinerary) visit(stop *restockv1.PolicyStop) {
	t.atCustomer(restockv1.StepKind_STEP_KIND_VISIT, stop)
}

func (t *itinerary) atCustomer(kind restockv1.StepKind, stop *restockv1.PolicyStop) *restockv1.Step {
	step := &restockv1.Step{Kind: kind, Place: stop.Id, Name: stop.Name, Location: stop.Location, GoodsOnDeparture: t.goods}
	t.steps = append(t.steps, step)
	return step
}
