package policy

import restockv1 "github.com/restockd/restock/proto/restock/v1"

// errand says what a trip is for. Where sites differ in what they do, one that
// does less can be cheaper.
type errand uint8

const (
	unloadAndLoad errand = iota
	onlyUnload
	onlyLoad
)

// singleDetour returns the detour that does less, if a served state is to take one.
func (p *Policy) singleDetour(stop *stop, s state) (move, bool) {
	m := move{Choice: Choice{Action: restockv1.Action_ACTION_RESTOCK}}
	switch goods, space := p.levels(s); {
	case contains(stop.unloadOnly.GetDetour(), goods, space):
		m.detour, m.Theta = onlyUnload, s.goods
	case contains(stop.loadOnly.GetDetour(), goods, space):
		room := s.goods + s.space
		load := firstOf(stop.loadOnly.Loads, p.level(room, p.file.RoundSpaceDown))
		m.detour, m.Theta = onlyLoad, min(p.amount(load), room)
	}
	return m, m.detour != unloadAndLoad
}

// singleRoundTrip returns the move of a short state whose round trip does less, if
// that is cheaper and can finish the customer.
func (p *Policy) singleRoundTrip(stop *stop, last bool, s state) (move, bool) {
	capacity, top := p.file.Capacity, int(p.file.Levels)
	slack := float64(zeroTolerance * capacity)
	goods, space := p.levels(s)
	m := move{Choice: Choice{Action: restockv1.Action_ACTION_ONE_TRIP}}
	switch {
	case s.owed == 0 && s.left <= capacity-s.goods+slack:
		left := top - p.level(max(capacity-s.left, 0), p.file.RoundSpaceDown)
		if !contains(stop.unloadOnly.GetRoundTrip(), goods, min(left, top-goods)) {
			return move{}, false
		}
		m.Theta = s.goods
		if !last {
			// The customer is now served, and the choice is that of any served state.
			after := state{goods: s.goods, space: max(capacity-s.goods-s.left, 0)}
			if onward := p.chooseServed(stop, after); onward.Action == restockv1.Action_ACTION_RESTOCK {
				m, m.Action = onward, restockv1.Action_ACTION_TWO_TRIPS
			}
		}
		m.roundTrip = onlyUnload

	case s.left == 0 && s.owed <= s.space+slack:
		owed := top - p.level(max(capacity-s.owed, 0), p.file.RoundGoodsDown)
		if !contains(stop.loadOnly.GetRoundTrip(), min(owed, space), space) {
			return move{}, false
		}
		if !last {
			m.Choice = p.afterRoundTrip(stop, max(s.space-s.owed, 0), s.space)
		}
		m.roundTrip = onlyLoad
	}
	return m, m.roundTrip != unloadAndLoad
}
