package recursion

import (
	"slices"
	"sort"
)

// shortStates is the cost after a visit that fell short, less two trips.
//
// It depends only on what is owed and what is left, not on what else is on board.
// So all short states with z ≥ 0 share one profile along r, and those with z < 0
// need one rectangle, which is mostly zero.
type shortStates struct {
	n, maxOwed, maxLeft int
	roundTrip           float64

	// costs has a row for each z, rising to 0 at origin. Along a row, what is left falls
	// to 0 at the column full.
	costs               []float64
	width, origin, full int
	// extent says where costs vary, and strips has it for each strip of rooms.
	extent
	strips []extent

	// unowed runs along r when nothing is owed. Its served part is the cost of restocking.
	unowed profile
	// owedJumps[m], along room, is what it adds to owe a hair more than m vehicles.
	owedJumps []profile
	// leftJumps has origin rising values of z for each m from 1: what it adds to leave
	// a hair more than m vehicles.
	leftJumps []float64
}

type extent struct {
	// Beyond these amounts every cost is zero.
	owed, left int
	// Owing up to flat leaves room for the best load, and so costs nothing more.
	flat int
}

func (s *shortStates) reset(n, maxOwed, maxLeft int, roundTrip float64) {
	s.n, s.maxOwed, s.maxLeft, s.roundTrip = n, maxOwed, maxLeft, roundTrip
	s.origin, s.full = roundUp(maxOwed, rows), roundUp(maxLeft, cols)+n%cols
	s.width = oddLines(s.full + cols)
	s.costs = sized(s.costs, (s.origin+1)*s.width)
	clear(s.costs[:(s.origin-maxOwed)*s.width])
	s.strips = sized(s.strips, n/cols+1)
}

func (s *shortStates) index(owed, left int) int { return (s.origin-owed)*s.width + s.full - left }

// keep stores the savings of one trip that ends with one of a strip's rooms. They
// come in a row for each limit on the load, which is n − max(owed, left).
func (s *shortStates) keep(strip int, savings []float64) {
	left, top := s.n-strip*cols, len(savings)/cols-1
	s.strips[strip] = extent{flat: s.n}
	if left-cols >= s.maxLeft {
		return
	}
	for owed := range min(s.maxOwed, s.n) + 1 {
		row := [cols]float64(savings[min(s.n-owed, top)*cols:]) // through a variable, the copy needs no call
		*(*[cols]float64)(s.costs[s.index(owed, left):]) = row
	}

	// Savings only grow with the limit.
	upTo := func(limit int) []float64 { return savings[limit*cols:][:min(left+1, cols)] }
	first := sort.Search(top+1, func(limit int) bool { return slices.Min(upTo(limit)) < 0 })
	settled := sort.Search(top, func(limit int) bool { return slices.Equal(upTo(limit), upTo(top)) })
	if first <= top {
		s.strips[strip] = extent{owed: s.n - first, left: left, flat: s.n - settled}
	}
}

// at is the cost of any shortfall, once every room is kept.
func (s *shortStates) at(owed, left shortfall) float64 {
	trips := max(owed, left).extraTrips(s.n)
	return float64(trips)*s.roundTrip + s.costs[s.index(owed.after(trips, s.n), left.after(trips, s.n))]
}

// finish derives the rest from the kept rooms and from the served costs at z = 0.
func (s *shortStates) finish(servedEmpty []float64) {
	s.extent = extent{flat: s.n}
	for _, strip := range s.strips {
		s.extent = extent{max(s.owed, min(strip.owed, s.maxOwed)), max(s.left, min(strip.left, s.maxLeft)), min(s.flat, strip.flat)}
	}
	if s.maxOwed > s.n || s.maxLeft > s.n {
		s.extend()
	}
	s.unowed.reset(s.n, s.maxLeft)
	fill(s.unowed.served(), -s.roundTrip)
	s.unowed.setShort(1, func(left shortfall) float64 { return s.at(0, left) })

	s.owedJumps = sized(s.owedJumps, vehicles(s.maxOwed, s.n))
	for m := range s.owedJumps {
		jump := func(left shortfall) float64 { return s.at(justOver(m*s.n), left) - s.at(exactly(m*s.n), left) }
		p := &s.owedJumps[m]
		p.reset(s.n, s.maxLeft)
		if m == 0 {
			served, restocking := p.served(), s.at(0, 0)+s.roundTrip
			for room, gain := range servedEmpty {
				served[room] = restocking - gain
			}
		} else {
			fill(p.served(), jump(0))
		}
		p.setShort(1, jump)
	}

	s.leftJumps = zeroed(s.leftJumps, (vehicles(s.maxLeft, s.n)-1)*s.origin)
	for m := 1; m*s.n < s.maxLeft; m++ {
		for owed := 1; owed <= s.maxOwed; owed++ {
			s.leftJumps[m*s.origin-owed] = s.at(exactly(owed), justOver(m*s.n)) - s.at(exactly(owed), exactly(m*s.n))
		}
	}
}

// extend fills in the shortfalls of more than a full vehicle.
func (s *shortStates) extend() {
	s.owed, s.left = s.maxOwed, s.maxLeft
	for owed := range s.maxOwed + 1 {
		first := s.n + 1
		if owed > s.n {
			first = 0
		}
		for left := first; left <= s.maxLeft; left++ {
			s.costs[s.index(owed, left)] = s.at(exactly(owed), exactly(left))
		}
	}
}
