package recursion

import (
	"slices"

	"github.com/restockd/restock/solver/internal/kernel"
)

// shortStates is the cost after a visit that fell short, less two trips.
//
// It depends only on what is owed and what is left, not on what else is on board.
// So all short states with z ≥ 0 share one profile along r, and those with z < 0
// need one rectangle, which is mostly zero.
type shortStates struct {
	n, maxOwed, maxLeft int
	roundTrip           float64

	// costs has a row for each amount left. Along it z rises to 0, at origin.
	costs         []float64
	width, origin int
	// Beyond these amounts every cost is zero.
	owed, left int

	// unowed runs along r when nothing is owed. Its served part is left at zero.
	unowed profile
	// owedJumps[m], along room, is what it adds to owe a hair more than m vehicles.
	owedJumps []profile
	// leftJumps has a row like those of costs for each m from 1: what it adds to
	// leave a hair more than m vehicles.
	leftJumps []float64

	saving []float64 // of the column being decided
}

func (s *shortStates) reset(n, maxOwed, maxLeft int, roundTrip float64) {
	s.n, s.maxOwed, s.maxLeft, s.roundTrip = n, maxOwed, maxLeft, roundTrip
	s.origin = roundUp(maxOwed, kernel.Rows)
	s.width = oddLines(s.origin + 1)
	s.costs = zeroed(s.costs, (maxLeft+1)*s.width)
	s.saving = zeroed(s.saving, n+1)
	s.owed, s.left = 0, 0
}

// keep stores the savings of one trip that ends with this room. The load may be up
// to n − max(owed, left).
func (s *shortStates) keep(room int) {
	left := s.n - room
	if left > s.maxLeft || s.saving[room] == 0 {
		return
	}
	deepest := min(s.maxOwed, s.n)
	row := s.costs[left*s.width+s.origin-deepest:][:deepest+1]
	limited := copy(row, s.saving[min(s.n-deepest, room):room])
	for i := limited; i < len(row); i++ {
		row[i] = s.saving[room]
	}
	s.left = max(s.left, left)
	s.owed = max(s.owed, deepest-slices.IndexFunc(row, func(cost float64) bool { return cost != 0 }))
}

// at is the cost of any shortfall, once every room is kept.
func (s *shortStates) at(owed, left shortfall) float64 {
	trips := max(owed, left).extraTrips(s.n)
	return float64(trips)*s.roundTrip + s.costs[left.after(trips, s.n)*s.width+s.origin-owed.after(trips, s.n)]
}

// finish derives the rest from the kept rooms and from the served costs at z = 0.
func (s *shortStates) finish(servedEmpty []float64) {
	if s.maxOwed > s.n || s.maxLeft > s.n {
		s.extend()
	}
	s.unowed.reset(s.n, s.maxLeft)
	s.unowed.setShort(func(left shortfall) float64 { return s.at(0, left) })

	s.owedJumps = slices.Grow(s.owedJumps[:0], vehicles(s.maxOwed, s.n))[:vehicles(s.maxOwed, s.n)]
	for m := range s.owedJumps {
		jump := func(left shortfall) float64 { return s.at(justOver(m*s.n), left) - s.at(exactly(m*s.n), left) }
		p := &s.owedJumps[m]
		p.reset(s.n, s.maxLeft)
		served, flat := p.served(), jump(0)
		for room := range served {
			if served[room] = flat; m == 0 {
				served[room] = s.at(0, 0) - servedEmpty[room]
			}
		}
		p.setShort(jump)
	}

	s.leftJumps = zeroed(s.leftJumps, (vehicles(s.maxLeft, s.n)-1)*s.width)
	for m := 1; m*s.n < s.maxLeft; m++ {
		for owed := 1; owed <= s.maxOwed; owed++ {
			s.leftJumps[(m-1)*s.width+s.origin-owed] = s.at(exactly(owed), justOver(m*s.n)) - s.at(exactly(owed), exactly(m*s.n))
		}
	}
}

// extend fills in the shortfalls of more than a full vehicle.
func (s *shortStates) extend() {
	s.owed, s.left = s.maxOwed, s.maxLeft
	for left := range s.maxLeft + 1 {
		first := s.n + 1
		if left > s.n {
			first = 0
		}
		for owed := first; owed <= s.maxOwed; owed++ {
			s.costs[left*s.width+s.origin-owed] = s.at(exactly(owed), exactly(left))
		}
	}
}
