package policy

import (
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// choose returns the choice at a stop, and its θ by product, which is nil if no site is visited.
func (v *vehicle) choose(position int, c cargo) (choice Choice, loads []float64) {
	for i := range v.holds {
		choice.ExtraTrips = max(choice.ExtraTrips, c.holds[i].extraTrips(v.holds[i].capacity))
	}
	short, last := c.short(), position == len(v.rules.Stops)
	switch {
	case last && !short:
		choice.Action = restockv1.Action_ACTION_FINISH
	case last:
		choice.Action, loads = restockv1.Action_ACTION_ONE_TRIP, make([]float64, len(v.products))
	case !short && v.proceeds(v.rules.Stops[position], c):
		choice.Action = restockv1.Action_ACTION_PROCEED
	case !short:
		choice.Action, loads = restockv1.Action_ACTION_RESTOCK, v.amounts(v.rules.Stops[position].GetRestockLoads())
	default:
		stop := v.rules.Stops[position]
		if choice.Action, loads = restockv1.Action_ACTION_ONE_TRIP, v.oneTripLoads(stop, c, choice.ExtraTrips); loads == nil {
			choice.Action, loads = restockv1.Action_ACTION_TWO_TRIPS, v.amounts(stop.GetRestockLoads())
		}
	}
	choice.Theta = sum(loads)
	return choice, loads
}

func (v *vehicle) proceeds(stop *restockv1.ProductStop, c cargo) bool {
	var inputs [maxInputs]uint32
	for i := range v.holds {
		// Levels are rounded one by one, so each is cut to what still fits.
		h := &v.holds[i]
		free := h.levels
		for k, goods := range c.goods[h.first:h.idle] {
			level := min(h.level(goods, h.RoundGoodsDown), free)
			inputs[h.number+k], free = uint32(level), free-level
		}
		inputs[v.asked+i] = uint32(min(h.level(c.holds[i].space, h.RoundSpaceDown), free))
	}
	if v.rules.Method == exactMethod {
		return walk(v.rules.Nodes, stop.GetProceed(), &inputs) != 0
	}
	return sumRisks(stop.GetRisks(), &inputs) < uint64(stop.GetRiskLimit())
}

// oneTripLoads returns θ by product for one trip, or nil if two trips cost less.
//
// Where the diagram names no load, it scales the restock loads down to what fits, and
// takes them if the vehicle would go straight on with them.
func (v *vehicle) oneTripLoads(stop *restockv1.ProductStop, c cargo, extraTrips int) []float64 {
	var inputs [maxInputs]uint32
	after, limits := v.newCargo(), make([]float64, len(v.holds))
	for i := range v.holds {
		h := &v.holds[i]
		owed, left := c.holds[i].afterTrips(extraTrips, h.capacity)
		limits[i], after.holds[i].space = h.capacity-max(owed, left), h.capacity-left
		inputs[i], inputs[len(v.holds)+i] = uint32(h.level(limits[i], true)), uint32(h.level(h.capacity-left, h.RoundSpaceDown))
	}

	number := int64(walk(v.rules.Nodes, stop.GetOneTrip(), &inputs))
	listed := number > 0 && number*int64(v.asked) <= int64(len(v.rules.Loads))
	for i := range v.holds {
		h := &v.holds[i]
		var levels []uint32
		if listed {
			levels = h.levelsOf(v.rules.Loads[int(number-1)*v.asked:])
		} else {
			levels = h.scale(h.levelsOf(stop.GetRestockLoads()), int64(inputs[i]), int64(inputs[len(v.holds)+i]))
		}
		for k, level := range levels {
			load := min(h.amount(int(min(level, h.Levels))), limits[i])
			after.goods[h.first+k], limits[i], after.holds[i].space = load, limits[i]-load, max(after.holds[i].space-load, 0)
		}
	}
	if listed || v.proceeds(stop, after) {
		return after.goods
	}
	return nil
}

// scale shrinks a load with the room, and further if it is above a limit. If it then
// meets the limit, its last product is to take all that fits.
func (h *hold) scale(load []uint32, limit, room int64) []uint32 {
	scaled, wanted := make([]uint32, len(load)), total(load)
	goods := min(nearest(wanted*room, int64(h.levels)), limit)
	if goods == 0 {
		return scaled
	}
	var sum, given int64
	for k, level := range load {
		sum += int64(level)
		upTo := nearest(sum*goods, wanted)
		scaled[k], given = uint32(upTo-given), upTo
		if given == limit {
			scaled[k] = h.Levels
			break
		}
	}
	return scaled
}

func nearest(dividend, divisor int64) int64 { return (2*dividend + divisor) / (2 * divisor) }

// amounts turns the levels of a load into goods by product.
func (v *vehicle) amounts(load []uint32) []float64 {
	goods := make([]float64, len(v.products))
	for i := range v.holds {
		h := &v.holds[i]
		for k, level := range h.levelsOf(load) {
			goods[h.first+k] = h.amount(int(level))
		}
	}
	return goods
}

func sum(amounts []float64) (all float64) {
	for _, amount := range amounts {
		all += amount
	}
	return all
}
