package exact

import "github.com/restockd/restock/solver/internal/products"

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
	c := &s.holds[h]
	if c.Axes() > 1 {
		return false
	}
	count := c.bounds
	bounds, state = bounds*count, (state+1)*c.states()-count
	if h == len(s.holds)-1 {
		return noDearer(s.arriving[state:][:count], c.cheapest[bounds:], s.tolerance)
	}
	for i := range count {
		if !s.fullestIsBest(h+1, bounds+i, state+i) {
			return false
		}
	}
	return true
}

func noDearer(costs, than []float64, tolerance float64) bool {
	for i, other := range than[:len(costs)] {
		if costs[i] > other+tolerance {
			return false
		}
	}
	return true
}
