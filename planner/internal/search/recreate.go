package search

import (
	"cmp"
	"math"
	"slices"
)

const (
	// About one place in so many is overlooked, so that a ruin is not always mended the same way.
	blinkEvery = 64
	// With many vehicles, only the rounds of this many nearest customers are tried at first.
	nearbyCount = 24
	fewVehicles = 4
)

// place is where a customer could go, and about what that would add.
type place struct {
	vehicle, after int
	// ownTrip puts a site before the customer.
	ownTrip bool
	cost    float64
	// breaks says that it would break a limit.
	breaks bool
}

// recreate puts the removed customers back one by one. It reports false if pins leave one no place.
func (w *Walker) recreate() bool {
	w.sortRemoved()
	// How much to fear a full vehicle varies, since only pricing shows what it costs.
	fear := w.random.Float64()
	for _, c := range w.removed {
		best := w.bestPlace(c, fear)
		if math.IsInf(best.cost, 1) {
			return false
		}
		r := w.touch(best.vehicle)
		if best.ownTrip {
			w.insert(r, best.after, w.site)
			best.after++
		}
		w.insert(r, best.after, c)
		w.vehicleOf[c] = best.vehicle
	}
	return true
}

// sortRemoved picks an order: at random, large first, far first or near first. The
// most tightly pinned customers come before all others, while their places are free.
func (w *Walker) sortRemoved() {
	order := w.random.IntN(11)
	for _, c := range w.removed {
		switch {
		case order < 4:
			w.ranks[c] = w.random.Float64()
		case order < 8:
			w.ranks[c] = -w.loads[c] * (1 + 0.01*w.random.Float64())
		case order < 10:
			w.ranks[c] = -w.RoundTrip[c]
		default:
			w.ranks[c] = w.RoundTrip[c]
		}
	}
	slices.SortFunc(w.removed, func(a, b int) int {
		if w.Pins[a] != w.Pins[b] {
			if looser := w.Pins[b].tightness() - w.Pins[a].tightness(); looser != 0 {
				return looser
			}
		}
		return cmp.Compare(w.ranks[a], w.ranks[b])
	})
}

func (p Pin) tightness() int {
	switch {
	case p.Vehicle > 0:
		return 3
	case p.First && p.Last:
		return 2
	case p.First || p.Last:
		return 1
	}
	return 0
}

func (w *Walker) bestPlace(c int, fear float64) place {
	best := place{cost: math.Inf(1), breaks: true}
	if v := w.Pins[c].Vehicle; v > 0 {
		w.consider(&best, v-1, c, fear)
		return best
	}
	w.nearby = w.nearby[:0]
	if w.Vehicles > fewVehicles {
		for _, other := range w.neighbours[c][:min(nearbyCount, len(w.neighbours[c]))] {
			if v := w.vehicleOf[other]; v >= 0 && !slices.Contains(w.nearby, v) {
				w.nearby = append(w.nearby, v)
				w.consider(&best, v, c, fear)
			}
		}
	}
	everywhere, triedEmpty := best.breaks, false
	for v := range w.rounds {
		if empty := w.rounds[v].empty(); empty && !triedEmpty || !empty && everywhere && !slices.Contains(w.nearby, v) {
			triedEmpty = triedEmpty || empty
			w.consider(&best, v, c, fear)
		}
	}
	return best
}

// consider looks for a better place in one round, trip by trip.
func (w *Walker) consider(best *place, v, c int, fear float64) {
	r := &w.rounds[v]
	excess := w.addedExcess(r, c)
	price := w.penalty * excess
	if price >= best.cost {
		return
	}
	first, last := w.openPlaces(r, c)
	blink := -1
	if w.Pins[c] == (Pin{}) && len(r.path) > 3 {
		blink = w.random.IntN(max(blinkEvery, len(r.legs)))
	}
	for start, end := 0, 0; start <= last; start = end {
		if end = len(r.legs); r.sites > 0 {
			end = start + 1 + slices.IndexFunc(r.path[start+1:], func(node int) bool { return node >= w.depot })
		}
		after, added := w.cheapestGap(r, c, max(start, first), min(end, last+1), blink)
		if added += price; added < best.cost {
			if added += fear * w.RoundTrip[c] * w.addedRisk(r.path[start+1:end], c); added < best.cost {
				*best = place{vehicle: v, after: after, cost: added, breaks: excess > 0}
			}
		}
	}
	if end := len(r.legs) - 1; end > 0 && first <= end && end <= last {
		if added := price + w.Detour.At(r.path[end], c) + w.Home[c] - r.legs[end]; added < best.cost {
			*best = place{vehicle: v, after: end, ownTrip: true, cost: added, breaks: excess > 0}
		}
	}
}

// cheapestGap returns the position, from first up to end but not blink, after which a
// customer adds the least distance. The search spends most of its time here.
func (w *Walker) cheapestGap(r *round, c, first, end, blink int) (after int, added float64) {
	if added = math.Inf(1); first >= end {
		return 0, added
	}
	to, from, legs := w.to.Row(c), w.from.Row(c), r.legs[first:end]
	reach := to[r.path[first]]
	for i, next := range r.path[first+1:][:len(legs)] {
		if cost := reach + from[next] - legs[i]; cost < added && first+i != blink {
			after, added = first+i, cost
		}
		reach = to[next]
	}
	return after, added
}

// openPlaces returns the first and last positions of a path after which pins let a customer go.
func (w *Walker) openPlaces(r *round, c int) (first, last int) {
	if last = len(r.legs) - 1; r.empty() {
		return 0, 0
	}
	end := last
	if w.Pins[r.path[1]].First {
		first++
	}
	if w.Pins[r.path[end]].Last {
		last--
	}
	if w.Pins[c].First {
		last = min(last, 0)
	}
	if w.Pins[c].Last {
		first = max(first, end)
	}
	return first, last
}

// addedExcess is about how much further past its limits a customer would take a round.
func (w *Walker) addedExcess(r *round, c int) float64 {
	excess := w.Overload(r.deliveries+w.Deliveries[c], r.pickups+w.Pickups[c]) - w.Overload(r.deliveries, r.pickups)
	if shift := w.Shift; shift != nil {
		duration := 0.0
		for i, leg := range r.legs {
			duration += shift.TimePerCost * leg
			if node := r.path[i]; node < w.depot {
				duration += shift.StopTimes[node]
			} else if node == w.site {
				duration += shift.SiteTime
			}
		}
		excess += w.overtime(duration+shift.StopTimes[c]+shift.TimePerCost*w.scale) - w.overtime(duration)
	}
	return excess
}

// addedRisk is about how many more round trips a trip would need, with one more customer.
func (w *Walker) addedRisk(trip []int, c int) float64 {
	var before, after float64
	for f := range w.Flows {
		flow := &w.Flows[f]
		var mean, variance float64
		for _, other := range trip {
			mean, variance = mean+flow.Means[other], variance+flow.Variances[other]
		}
		before = max(before, risk(mean, variance, flow.Capacity))
		after = max(after, risk(mean+flow.Means[c], variance+flow.Variances[c], flow.Capacity))
	}
	return max(after-before, 0)
}

// risk rises from 0 to 1 as a load comes to exceed the capacity, and by 1 for each further vehicleful.
func risk(mean, variance, capacity float64) float64 {
	over := mean - capacity*(1+loadTolerance)
	if over < 0 && over*over > 16*variance {
		return 0
	}
	return 1/(1+math.Exp(-1.7*over/math.Sqrt(variance))) + max(over, 0)/capacity
}
