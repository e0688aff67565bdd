package exact

import (
	"math/bits"

	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/products"
)

// proceedDiagram stores the states from which to go straight on. Its inputs are goods
// and free space, and it leaves out the loads that do not fit.
func (s *solver) proceedDiagram() uint32 { return s.proceedFrom(0, 0, 0, 0, s.states) }

// proceedFrom covers the states from first on, of which there are count. They share
// the compartments before h and the products before k, whose goods in h are loaded.
func (s *solver) proceedFrom(h, k, loaded, first, count int) uint32 {
	if s.nextChange(first, first+count) == first+count {
		return s.proceedsAt(first)
	}
	c := &s.holds[h]
	input, stride := k, count/(c.n+1)
	if k == c.End {
		if !c.Collects {
			return s.proceedFrom(h+1, k, 0, first, count)
		}
		input, first = len(s.Route.Products)+h, first+loaded*stride
	}
	node := s.diagram.Begin(input)
	for level, top := 0, c.n-loaded; level <= top; {
		switch at := first + level*stride; {
		case stride == 1:
			s.diagram.Add(node, level, s.proceedsAt(at))
			level = s.nextChange(at, first+top+1) - first
			continue
		case k == c.End:
			s.diagram.Add(node, level, s.proceedFrom(h+1, k, 0, at, stride))
		default:
			s.diagram.Add(node, level, s.proceedFrom(h, k+1, loaded+level, at, stride))
		}
		level++
	}
	return s.diagram.End(node)
}

func (s *solver) proceedsAt(state int) uint32 {
	return products.Leaf(int(s.proceeds[state/kernel.Cols].Free >> (state % kernel.Cols) & 1))
}

// nextChange returns the first state after this one with another choice, or else end.
func (s *solver) nextChange(state, end int) int {
	row, shift := state/kernel.Cols, state%kernel.Cols
	same := -(s.proceeds[row].Free >> shift & 1)
	differs := (s.proceeds[row].Free ^ same) >> shift << shift
	for differs == 0 {
		if row++; row*kernel.Cols >= end {
			return end
		}
		differs = s.proceeds[row].Free ^ same
	}
	return min(row*kernel.Cols+bits.TrailingZeros16(differs), end)
}

// oneTrips builds the diagram of the best load for each combination of bounds.
type oneTrips struct {
	*solver
	// affordable is the most that arriving may cost if one trip is to beat two.
	affordable float64
	choices    []choice
	levels     []uint32
}

// oneTripDiagram has the value 0 where two trips are cheaper, and for the bounds that
// this customer cannot bring about.
func (s *solver) oneTripDiagram(affordable float64) uint32 {
	if len(s.Route.Products) == 0 || s.fullestIsBest(0, 0, 0) {
		return products.Leaf(0)
	}
	o := oneTrips{s, affordable + s.tolerance, make([]choice, len(s.holds)), make([]uint32, len(s.Route.Products))}
	return o.from(0, 0)
}

func (o *oneTrips) from(h, outer int) uint32 {
	c, chosen, d := &o.holds[h], &o.choices[h], &o.diagram
	rooms := d.Begin(len(o.holds) + h)
	if c.Collects && c.lowestRoom > 0 {
		d.Add(rooms, 0, products.Leaf(0))
	}
	for room := c.lowestRoom; room <= c.n; room++ {
		limits := d.Begin(h)
		if c.lowestLimit > 0 {
			d.Add(limits, 0, products.Leaf(0))
		}
		chosen.room, chosen.outer = room, outer
		bounds := outer*c.bounds + c.bound(c.lowestLimit, room)
		for limit := c.lowestLimit; limit <= min(room, c.mostGoods); limit, bounds = limit+1, bounds+c.keptRooms {
			switch chosen.limit = limit; {
			case h+1 < len(o.holds):
				d.Add(limits, limit, o.from(h+1, bounds))
			case c.cheapest[bounds] > o.affordable:
				d.Add(limits, limit, products.Leaf(0))
			default:
				d.Add(limits, limit, o.load())
			}
		}
		d.Add(rooms, room, d.End(limits))
	}
	return d.End(rooms)
}

func (o *oneTrips) load() uint32 {
	o.bestLoads(o.choices, o.levels)
	for h := range o.choices {
		if c, chosen := &o.holds[h], &o.choices[h]; chosen.total == chosen.limit {
			products.FillUp(o.levels[c.First:c.End], c.n)
		}
	}
	return o.diagram.Load(o.levels)
}

// fullestIsBest reports whether, under every bound, no load beats the most that fits.
// A look-up takes that of its own accord, so the diagram can then be empty. It is the
// usual case where no compartment has two axes.
func (s *solver) fullestIsBest(h, bounds, state int) bool {
	c, last := &s.holds[h], h == len(s.holds)-1
	if c.Axes() > 1 {
		return false
	}
	count := c.bounds
	bounds, state = bounds*count, (state+1)*c.states()-count
	for i := range count {
		if last && s.arriving[state+i] > c.cheapest[bounds+i]+s.tolerance || !last && !s.fullestIsBest(h+1, bounds+i, state+i) {
			return false
		}
	}
	return true
}
