package recursion

import (
	"slices"

	"github.com/restockd/restock/internal/roads"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/tables"
)

// errands adds to a plane the trips that only unload, or only load.
//
// They can only lower a state's cost. For a served state that goes into the plane's
// own gains. For a short one it depends on what is on board, which the plane
// ignores, so those gains have a rectangle here, and a pass of their own.
type errands struct {
	// used says that some short state gains.
	used bool
	// gains has a row for each z, with 0 at origin. Along it runs the room less the
	// pickup, with 0 at the column full.
	gains               []float64
	width, origin, full int
	// barelyLeft, by goods, and barelyOwed, by room, are the gains where next to nothing is short.
	barelyLeft, barelyOwed []float64

	// least has a row for each room: what the best load up to each limit costs beyond a restock.
	least []float64
	marks []mark // a row for each z, and a column for each room
	row   []uint32
	tables.Builder
}

// mark has a bit for each table that a state belongs to.
type mark uint8

const (
	proceeds mark = 1 << iota
	unloadDetour
	loadDetour
	unloadRoundTrip // with z on board, and the room at n less what was left
	loadRoundTrip   // owing z
)

// decideErrands follows the sweeps, and replaces their table of when to proceed.
func (s *plane) decideErrands(stop *model.Stop, margin float64, t ties, out *tables.Stop) {
	e, n := &s.errands, s.Grid.Levels
	e.marks, e.least = zeroed(e.marks, (n+1)*(n+1)), sized(e.least, (n+1)*(n+1))
	for room := range n + 1 {
		costs, least, best := s.column(room), e.least[room*(n+1):][:room+1], s.column(room).at(0)+margin
		for limit := range least {
			if cost := costs.at(limit) + margin; cost < best && !t.noGoods {
				best = cost
			}
			least[limit] = best
		}
	}
	s.decideDetours(stop, margin, t)
	s.decideRoundTrips(stop, t)

	out.Proceed = e.table(n, proceeds, alongSpace)
	out.UnloadOnly = errand(e.table(n, unloadDetour, alongSpace), e.table(n, unloadRoundTrip, alongLeft))
	out.LoadOnly = errand(e.table(n, loadDetour, alongSpace), e.table(n, loadRoundTrip, alongRoom))
	if out.LoadOnly != nil && out.LoadOnly.Detour != nil {
		for room := range n + 1 {
			load, _ := s.column(room).cheapest(t)
			e.Add(room, append(e.row[:0], uint32(load)))
		}
		out.LoadOnly.Loads = e.Finish()
	}
}

// decideDetours lowers the served states' costs. Proceeding wins a tie, and then doing both errands.
func (s *plane) decideDetours(stop *model.Stop, margin float64, t ties) {
	e, n := &s.errands, s.Grid.Levels
	unload, load := stop.Ways[roads.Unload].Detour.Cost, stop.Ways[roads.Load].Detour.Cost
	fill(s.firstGain, n+1)
	for z := range n + 1 {
		unloading := s.column(n).at(z) + margin + (unload - stop.Direct)
		for room := z; room <= n; room++ {
			best, choice := 0.0, mark(0)
			if unload < stop.Detour && unloading < best-t.tolerance {
				best, choice = unloading, unloadDetour
			}
			if loading := e.least[room*(n+1)+room] + (load - stop.Direct); load < stop.Detour && loading < best-t.tolerance {
				best, choice = loading, loadDetour
			}
			if onward := s.arriving[room/cols][z*cols+room%cols] + margin; onward <= best+t.tolerance {
				best, choice = min(best, onward), proceeds
			}
			s.served[z*s.width+room], e.marks[z*(n+1)+room] = best, choice
			if choice != 0 {
				s.firstGain[z/rows] = min(s.firstGain[z/rows], room)
			}
		}
	}
}

// decideRoundTrips finds the short states' gains over a round trip that does both errands.
func (s *plane) decideRoundTrips(stop *model.Stop, t ties) {
	e, n := &s.errands, s.Grid.Levels
	maxOwed, maxLeft := min(s.short.maxOwed, n), min(s.short.maxLeft, n)
	e.origin, e.full, e.used = roundUp(maxOwed, rows), maxLeft, false
	e.width = oddLines(e.full + n + 1)
	e.gains = zeroed(e.gains, (e.origin+roundUp(n+1, rows))*e.width)
	e.barelyLeft, e.barelyOwed = zeroed(e.barelyLeft, n+1), zeroed(e.barelyOwed, n+1)
	afterTrip := func(limit, room int) float64 { return min(e.least[room*(n+1)+limit], 0) }

	saving := stop.RoundTrip - stop.Ways[roads.Unload].RoundTrip.Cost
	for room := 0; room <= n && saving > 0; room++ {
		left, both := n-room, afterTrip(room, room)
		for z := range room + 1 {
			gain := s.served[z*s.width+room] - saving - both
			if !(gain < -t.tolerance) {
				continue
			}
			e.marks[z*(n+1)+room] |= unloadRoundTrip
			if e.used = true; left == 0 {
				e.barelyLeft[z] = gain
			} else if left <= maxLeft {
				e.gains[e.index(z, z-left)] = gain
			}
		}
	}

	saving = stop.RoundTrip - stop.Ways[roads.Load].RoundTrip.Cost
	for owed := 0; owed <= n && saving > 0; owed++ {
		both := afterTrip(n-owed, n)
		// Even a hair needs some room.
		for room := max(owed, 1); room <= n; room++ {
			gain := afterTrip(room-owed, room) - saving - both
			if !(gain < -t.tolerance) {
				continue
			}
			e.marks[owed*(n+1)+room] |= loadRoundTrip
			if e.used = true; owed == 0 {
				e.barelyOwed[room] = gain
			} else if owed <= maxOwed {
				e.gains[e.index(-owed, room)] = gain
			}
		}
	}
}

func (e *errands) index(z, room int) int { return (e.origin+z)*e.width + e.full + room }

// axis says what runs along a table's rows.
type axis int

const (
	alongSpace axis = iota
	alongLeft
	alongRoom
)

func (e *errands) table(n int, member mark, along axis) tables.Table {
	for z := range n + 1 {
		marks, first := e.marks[z*(n+1):][z:n+1], 0
		switch along {
		case alongLeft:
			slices.Reverse(marks)
		case alongRoom:
			first = z
		}
		row, inside := e.row[:0], mark(0)
		for i, m := range marks {
			if m&member != inside {
				row, inside = append(row, uint32(first+i)), m&member
			}
		}
		if along == alongLeft {
			slices.Reverse(marks)
		}
		e.row = row
		e.Add(z, row)
	}
	return e.Finish()
}

func errand(detour, roundTrip tables.Table) *tables.Errand {
	if detour == nil && roundTrip == nil {
		return nil
	}
	return &tables.Errand{Detour: detour, RoundTrip: roundTrip}
}
