package tables

import "github.com/restockd/restock/internal/fault"

// maxWidened bounds the rows that widening may write, over all stops.
const maxWidened = 10_000_000

// WidenIfRagged rewrites a solution for pickups only in the layout of both
// quantities, if it needs that. Where legs break the triangle inequality, one trip
// can be best with little room and two trips with more. The narrow layout would
// read that as advice to fill the room with goods.
func (s *Solution) WidenIfRagged(levels int) error {
	var row []uint32
	ragged := false
	for i := range len(s.Stops) - 1 {
		row = s.Stops[i].OneTrip.Row(0, row[:0])
		ragged = ragged || len(row) > 1
	}
	if !ragged {
		return nil
	}
	if len(s.Stops)*levels > maxWidened {
		return fault.RouteTooLarge.Fieldf("step", "the legs break the triangle inequality, and then a grid of %d steps "+
			"makes too large a policy; give a step that makes at most %d", levels, maxWidened/len(s.Stops))
	}

	var b Builder
	noGoods := []uint32{0, 1}
	for i := range s.Stops {
		stop := &s.Stops[i]
		row = stop.Proceed.Row(0, row[:0])
		for goods := range levels + 1 {
			b.Add(goods, row)
		}
		stop.Proceed = b.Finish()
		for room, passed := 0, 0; room <= levels; room++ {
			if passed < len(row) && int(row[passed]) == room {
				passed++
			}
			if passed%2 == 1 {
				b.Add(room, noGoods)
			}
		}
		stop.OneTrip = b.Finish()
	}
	s.Layout = GoodsAndSpace
	return nil
}
