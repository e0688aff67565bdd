package search

import (
	"cmp"
	"math"
	"slices"
)

// Savings builds rounds by Clarke and Wright's rule: it joins trips wherever that saves the
// most distance, for as long as their loads fit with some standard deviations to spare.
// Pinned customers, and trips that no vehicle has room for, are left for a walker to add.
// It returns a plan for each number of deviations.
func (p *Problem) Savings(spares ...float64) (plans [][][]int) {
	pairs := p.pairsBySaving()
	for _, spare := range spares {
		plans = append(plans, p.shareOut(p.joinTrips(pairs, spare)))
	}
	return plans
}

func (p *Problem) joinTrips(pairs []pair, spare float64) []*trip {
	trips := make([]*trip, p.Customers())
	for c := range trips {
		if p.Pins[c] == (Pin{}) {
			trips[c] = p.newTrip(c)
		}
	}
	for _, pair := range pairs {
		a, b := trips[pair.a], trips[pair.b]
		if a == nil || b == nil || a == b || !a.endsIn(pair.a) || !b.endsIn(pair.b) || !p.fitTogether(a, b, spare) {
			continue
		}
		if a.customers[0] == pair.a {
			slices.Reverse(a.customers)
		}
		if b.customers[0] != pair.b {
			slices.Reverse(b.customers)
		}
		a.join(b)
		for _, c := range b.customers {
			trips[c] = a
		}
	}
	var whole []*trip
	for c, t := range trips {
		if t != nil && t.customers[0] == c {
			whole = append(whole, t)
		}
	}
	return whole
}

type pair struct {
	a, b   int
	saving float64
}

func (p *Problem) pairsBySaving() (pairs []pair) {
	for a, near := range p.neighbours {
		for _, b := range near[1:] {
			pairs = append(pairs, pair{a, b, p.Detour.At(a, b) - p.Direct.At(a, b)})
		}
	}
	slices.SortStableFunc(pairs, func(x, y pair) int { return cmp.Compare(y.saving, x.saving) })
	return pairs
}

// trip is customers in a row, and their sums.
type trip struct {
	customers           []int
	deliveries, pickups float64
	means, variances    []float64 // by flow
}

func (p *Problem) newTrip(c int) *trip {
	t := &trip{customers: []int{c}, deliveries: p.Deliveries[c], pickups: p.Pickups[c]}
	for _, flow := range p.Flows {
		t.means, t.variances = append(t.means, flow.Means[c]), append(t.variances, flow.Variances[c])
	}
	return t
}

func (t *trip) endsIn(c int) bool { return t.customers[0] == c || t.customers[len(t.customers)-1] == c }

func (t *trip) join(other *trip) {
	t.customers, t.deliveries, t.pickups = append(t.customers, other.customers...), t.deliveries+other.deliveries, t.pickups+other.pickups
	for f := range t.means {
		t.means[f], t.variances[f] = t.means[f]+other.means[f], t.variances[f]+other.variances[f]
	}
}

func (p *Problem) fitTogether(a, b *trip, spare float64) bool {
	for f, flow := range p.Flows {
		if a.means[f]+b.means[f]+spare*math.Sqrt(a.variances[f]+b.variances[f]) > flow.Capacity {
			return false
		}
	}
	return p.Overload(a.deliveries+b.deliveries, a.pickups+b.pickups) == 0
}

// shareOut gives each trip, the longest first, to the vehicle with the fewest customers that has room.
func (p *Problem) shareOut(trips []*trip) [][]int {
	slices.SortStableFunc(trips, func(a, b *trip) int { return len(b.customers) - len(a.customers) })
	days := make([]trip, p.Vehicles)
	for _, t := range trips {
		var chosen *trip
		for v := range days {
			day := &days[v]
			if p.Overload(day.deliveries+t.deliveries, day.pickups+t.pickups) == 0 && (chosen == nil || len(day.customers) < len(chosen.customers)) {
				chosen = day
			}
		}
		if chosen != nil {
			chosen.join(t)
		}
	}
	rounds := make([][]int, p.Vehicles)
	for v, day := range days {
		rounds[v] = day.customers
	}
	return rounds
}
