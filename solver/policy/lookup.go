package policy

import (
	"math"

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
	s, err := readState(z, r, p.file.Capacity)
	if err != nil {
		return Choice{}, err
	}
	return p.choose(position, s), nil
}

func (p *Policy) choose(position int, s state) Choice {
	stop, last := p.file.Stops[position], position == len(p.file.Stops)-1
	if !s.short() {
		switch {
		case last:
			return Choice{Action: restockv1.Action_ACTION_FINISH}
		case p.proceeds(stop, s):
			return Choice{Action: restockv1.Action_ACTION_PROCEED}
		}
		return Choice{Action: restockv1.Action_ACTION_RESTOCK, Theta: p.amount(int(stop.RestockLoad))}
	}

	extra := s.extraTrips(p.file.Capacity)
	if last {
		return Choice{Action: restockv1.Action_ACTION_ONE_TRIP, ExtraTrips: extra}
	}
	owed, left := s.afterTrips(extra, p.file.Capacity)
	if theta, ok := p.oneTripLoad(stop, owed, left); ok {
		return Choice{Action: restockv1.Action_ACTION_ONE_TRIP, Theta: theta, ExtraTrips: extra}
	}
	return Choice{Action: restockv1.Action_ACTION_TWO_TRIPS, Theta: p.amount(int(stop.RestockLoad)), ExtraTrips: extra}
}

func (p *Policy) proceeds(stop *restockv1.PolicyStop, s state) bool {
	goods, space := p.level(s.goods, p.file.RoundGoodsDown), p.level(s.space, p.file.RoundSpaceDown)
	switch p.file.Layout {
	case restockv1.Layout_LAYOUT_GOODS:
		return table(stop.Proceed).row(0).contains(goods)
	case restockv1.Layout_LAYOUT_SPACE:
		return table(stop.Proceed).row(0).contains(space)
	default:
		return table(stop.Proceed).row(goods).contains(min(space, int(p.file.Levels)-goods))
	}
}

// oneTripLoad returns the best θ for one trip, or false if two trips cost less.
func (p *Policy) oneTripLoad(stop *restockv1.PolicyStop, owed, left float64) (theta float64, ok bool) {
	top, loads := int(p.file.Levels), table(stop.OneTrip)
	limit := p.file.Capacity - max(owed, left)
	room := p.level(p.file.Capacity-left, p.file.RoundSpaceDown)

	if p.file.Layout == restockv1.Layout_LAYOUT_SPACE {
		space, ok := loads.row(0).lastOfRun(room, top)
		return min(p.amount(room-min(space, room)), limit), ok
	}

	fits, row := p.level(limit, p.file.RoundGoodsDown), 0
	if p.file.Layout == restockv1.Layout_LAYOUT_GOODS_AND_SPACE {
		fits, row = min(fits, room), room
	}
	load, ok := loads.row(row).lastOfRun(fits, top)
	if p.file.RoundGoodsDown {
		load = min(load, fits)
	}
	return min(p.amount(load), limit), ok
}

// level puts an amount on the grid. The conversion forbids a fused multiply-add,
// so that every processor rounds alike.
func (p *Policy) level(amount float64, down bool) int {
	levels := float64(p.file.Levels)
	lift := 0.5
	if down {
		lift = float64(zeroTolerance * levels)
	}
	return min(int(math.Floor(float64(amount*levels)/p.file.Capacity+lift)), int(p.file.Levels))
}

func (p *Policy) amount(level int) float64 {
	return min(float64(level)*p.file.Capacity/float64(p.file.Levels), p.file.Capacity)
}
