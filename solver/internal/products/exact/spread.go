package exact

import "gonum.org/v1/gonum/floats"

// reach is where a visit leaves one compartment's products.
type reach struct {
	goods, owed int
	// load numbers the goods on board, and share says how much of this cell is served.
	// Both hold only if nothing is owed.
	load  int
	share float64
}

// eachLoad goes through the products' levels in the grid's order, from 0 or, with
// short, from the most that can be owed.
func (c *hold) eachLoad(short bool, visit func(reach)) {
	var walk func(k int, so reach)
	walk = func(k int, so reach) {
		if k == len(c.deliveries) {
			visit(so)
			return
		}
		law, lowest := c.deliveries[k], 0
		if short {
			lowest = -law.High
		}
		for z := lowest; z <= c.n; z++ {
			next := reach{goods: so.goods + max(z, 0), owed: so.owed + max(-z, 0), load: so.load*(c.n+1) + z, share: so.share}
			if z == 0 && law.Diffuse {
				next.share /= 2
			}
			walk(k+1, next)
		}
	}
	walk(0, reach{share: 1})
}

// reached counts the compartment's served and short states.
func (c *hold) reached() int {
	count := c.rooms + c.maxLeft
	for _, law := range c.deliveries {
		count *= c.n + 1 + law.High
	}
	return count
}

// shareAtNoSpace is how much of a cell with no free space is served.
func (c *hold) shareAtNoSpace() float64 {
	diffuse := c.pickup.Diffuse
	for _, law := range c.deliveries {
		diffuse = diffuse || law.Diffuse
	}
	if diffuse && !c.pickup.None() {
		return 0.5
	}
	return 1
}

// spread turns the outermost axis of shorts, which is a compartment's shortfalls,
// into its served and short states. Each of these is a row of some width.
type spread struct {
	*hold
	shorts []float64
	// gains, if not nil, are added to the served states.
	gains []float64
	width int
}

func (s *spread) write(out []float64) {
	size, atNoSpace := (s.rooms+s.maxLeft)*s.width, s.shareAtNoSpace()
	s.eachLoad(true, func(at reach) {
		s.writeRooms(out[:size], at, atNoSpace)
		out = out[size:]
	})
}

// writeRooms leaves alone the rooms so far below the goods that no vehicle reaches them.
func (s *spread) writeRooms(out []float64, at reach, atNoSpace float64) {
	full := 0
	if s.Collects {
		if full = at.goods; full > s.n {
			return
		}
	}
	out = out[full*s.width:]
	out = out[copy(out[:s.maxLeft*s.width], s.shorts[s.shortfall(at.owed, s.maxLeft)*s.width:]):]
	short := s.shorts[s.shortfall(at.owed, 0)*s.width:][:s.width]
	if at.owed > 0 {
		repeat(out, short)
		return
	}

	repeat(out, s.shorts[served*s.width:][:s.width])
	if s.gains != nil {
		floats.Add(out, s.gains[(at.load*s.rooms+full)*s.width:][:len(out)])
	}
	blend(out, short, at.share)
	blend(out[:s.width], short, atNoSpace)
}

func repeat(out, row []float64) {
	if cost := row[0]; len(row) == 1 { // too little for copy to pay
		for i := range out {
			out[i] = cost
		}
		return
	}
	for done := copy(out, row); done < len(out); {
		done += copy(out[done:], out[:done])
	}
}

// blend makes each row that share of itself, and for the rest short.
func blend(rows, short []float64, share float64) {
	for ; share < 1 && len(rows) > 0; rows = rows[len(short):] {
		for i, cost := range short {
			rows[i] = cost + share*(rows[i]-cost)
		}
	}
}
