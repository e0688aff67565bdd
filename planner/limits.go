package planner

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/internal/fault"
)

// checkPossible refuses at once the limits that plainly no plan can meet.
func (p *planning) checkPossible() error {
	s := p.search
	for _, side := range []struct {
		verb  string
		means []float64
	}{{"take", s.Deliveries}, {"hand over", s.Pickups}} {
		if c := floats.MaxIdx(side.means); s.Overload(side.means[c], 0) > 0 {
			return fault.LimitsNotMet.Fieldf("max_load", "%q alone is expected to %s %.6g, and a round may have %.6g", p.id(c), side.verb, side.means[c], s.MaxLoad)
		}
		if total := floats.Sum(side.means); s.Overload(total/float64(s.Vehicles), 0) > 0 {
			return fault.LimitsNotMet.Fieldf("max_load", "the customers are expected to %s %.6g in all, so rounds of at most %.6g need %.0f vehicles or more, not %d",
				side.verb, total, s.MaxLoad, math.Ceil(total/s.MaxLoad), s.Vehicles)
		}
	}
	if shift := s.Shift; shift != nil {
		if total := floats.Sum(shift.StopTimes); total > shift.Length*float64(s.Vehicles) {
			return fault.LimitsNotMet.Fieldf("shift", "the stops alone take %.6g, so shifts of %.6g need %.0f vehicles or more, not %d",
				total, shift.Length, math.Ceil(total/shift.Length), s.Vehicles)
		}
	}
	return p.checkPins()
}

func (p *planning) checkPins() error {
	for _, end := range []string{"first", "last"} {
		count, taken := 0, map[int]int{}
		for c, pin := range p.search.Pins {
			if end == "first" && !pin.First || end == "last" && !pin.Last {
				continue
			}
			if other, clash := taken[pin.Vehicle]; clash && pin.Vehicle > 0 {
				return fault.LimitsNotMet.Fieldf("pins", "both %q and %q are pinned %s on vehicle %d", p.id(other), p.id(c), end, pin.Vehicle)
			}
			count, taken[pin.Vehicle] = count+1, c
		}
		if count > p.search.Vehicles {
			return fault.LimitsNotMet.Fieldf("pins", "%d customers are pinned %s, which takes as many vehicles, not %d", count, end, p.search.Vehicles)
		}
	}
	return nil
}

var errNoPlace = fault.LimitsNotMet.Fieldf("pins", "a customer that is pinned both first and last needs a vehicle to itself, and too few are left")

// breach is a limit that a plan does not meet.
type breach struct{ field, how string }

// breachOf returns the first limit that costed rounds break, or nil.
func (p *planning) breachOf(rounds []*costedRound) *breach {
	s := p.search
	if len(rounds) > s.Vehicles {
		return &breach{"vehicles", fmt.Sprintf("there are %d rounds, and %d vehicles", len(rounds), s.Vehicles)}
	}
	for v, r := range rounds {
		switch {
		case r == nil:
		case !s.Pinned(v, r.customers):
			return &breach{"pins", "a pinned customer is not in its place"}
		case s.Overload(r.deliveries, r.pickups) > 0:
			return &breach{"max_load", fmt.Sprintf("a round's expected load is %.6g, and the limit is %.6g", max(r.deliveries, r.pickups), s.MaxLoad)}
		}
	}
	if longest := longestOf(rounds); s.Shift != nil && longest.duration > s.Shift.Length {
		return &breach{"shift", fmt.Sprintf("a round needs %.6g to fit %.4g %% of days, and a shift is %.6g", longest.duration, 100*s.Shift.Share, s.Shift.Length)}
	}
	return nil
}

func longestOf(rounds []*costedRound) *costedRound {
	used := slices.DeleteFunc(slices.Clone(rounds), func(r *costedRound) bool { return r == nil })
	return slices.MaxFunc(used, func(a, b *costedRound) int { return cmp.Compare(a.duration, b.duration) })
}
