package policy

import (
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Choice is a decision without its steps.
type Choice struct {
	Action restockv1.Action
	// Theta is the total of goods to have on board beyond what is owed.
	Theta float64
	// ExtraTrips counts the full round trips that come before the action.
	ExtraTrips int
}

// Lookup is the table look-up inside [Policy.Decide], for callers that ask about
// many states, as a decision map does. It allocates nothing for a possible state.
// It panics if position is not one of the route's; see [Policy.Position].
func (p *Policy) Lookup(position int, z, r float64) (Choice, error) {
	if p.file.Levels == 0 {
		return Choice{}, fault.InvalidReport.Fieldf("z", "this route has several products, so ask Decide")
	}
	s, err := readState(z, r, p.file.Capacity)
	if err != nil {
		return Choice{}, err
	}
	return p.choose(position, s).Choice, nil
}

// move is a choice, with what its trips are for.
type move struct {
	Choice
	roundTrip, detour errand
}

func (p *Policy) choose(position int, s state) move {
	stop, last := &p.stops[position], position == len(p.stops)-1
	switch {
	case !s.short() && last:
		return move{Choice: Choice{Action: restockv1.Action_ACTION_FINISH}}
	case !s.short():
		return p.chooseServed(stop, s)
	}

	extra := s.extraTrips(p.file.Capacity)
	if extra == 0 && stop.hasErrands() {
		if m, ok := p.singleRoundTrip(stop, last, s); ok {
			return m
		}
	}
	choice := Choice{Action: restockv1.Action_ACTION_ONE_TRIP}
	if !last {
		owed, left := s.afterTrips(extra, p.file.Capacity)
		choice = p.afterRoundTrip(stop, p.file.Capacity-max(owed, left), p.file.Capacity-left)
	}
	choice.ExtraTrips = extra
	return move{Choice: choice}
}

func (p *Policy) chooseServed(stop *stop, s state) move {
	if p.proceeds(stop, s) {
		return move{Choice: Choice{Action: restockv1.Action_ACTION_PROCEED}}
	}
	if m, ok := p.singleDetour(stop, s); ok {
		return m
	}
	return move{Choice: Choice{Action: restockv1.Action_ACTION_RESTOCK, Theta: p.amount(int(stop.restockLoad))}}
}

func (p *Policy) proceeds(stop *stop, s state) bool {
	switch p.file.Layout {
	case restockv1.Layout_LAYOUT_GOODS:
		return contains(stop.proceed(), 0, p.level(s.goods, p.file.RoundGoodsDown))
	case restockv1.Layout_LAYOUT_SPACE:
		return contains(stop.proceed(), 0, p.level(s.space, p.file.RoundSpaceDown))
	default:
		goods, space := p.levels(s)
		return contains(stop.proceed(), goods, space)
	}
}

// afterRoundTrip chooses between one trip and two. The trip can bring goods up to a
// limit beyond what is owed, and leaves some room beside the collected material.
func (p *Policy) afterRoundTrip(stop *stop, limit, room float64) Choice {
	if load, ok := p.oneTripLoad(stop, p.level(limit, p.file.RoundGoodsDown), p.level(room, p.file.RoundSpaceDown)); ok {
		return Choice{Action: restockv1.Action_ACTION_ONE_TRIP, Theta: min(p.amount(load), limit)}
	}
	return Choice{Action: restockv1.Action_ACTION_TWO_TRIPS, Theta: p.amount(int(stop.restockLoad))}
}

// oneTripLoad returns the best level of goods for one trip, or false if two trips cost less.
func (p *Policy) oneTripLoad(stop *stop, fits, room int) (load int, ok bool) {
	top, number := int(p.file.Levels), 0
	switch p.file.Layout {
	case restockv1.Layout_LAYOUT_SPACE:
		space, ok := lastOfRun(stop.oneTrip(), 0, room, top)
		return room - min(space, room), ok
	case restockv1.Layout_LAYOUT_GOODS_AND_SPACE:
		fits, number = min(fits, room), room
	}
	load, ok = lastOfRun(stop.oneTrip(), number, fits, top)
	if p.file.RoundGoodsDown {
		load = min(load, fits)
	}
	return load, ok
}

// levels puts goods and space on the grid, so that together they fit.
func (p *Policy) levels(s state) (goods, space int) {
	goods = p.level(s.goods, p.file.RoundGoodsDown)
	return goods, min(p.level(s.space, p.file.RoundSpaceDown), int(p.file.Levels)-goods)
}

func (p *Policy) level(amount float64, down bool) int {
	return grid{p.file.Capacity, int(p.file.Levels)}.level(amount, down)
}

func (p *Policy) amount(level int) float64 {
	return grid{p.file.Capacity, int(p.file.Levels)}.amount(level)
}
