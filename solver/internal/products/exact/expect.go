package exact

import "gonum.org/v1/gonum/floats"

// expect turns the costs after a visit into the cost of arriving.
//
// A pass works on a grid's outermost axis and writes it innermost. So each axis comes
// to the front in turn, and after the last they are in their first order again.
func (s *solver) expect() {
	rest := 1
	for h := range s.holds {
		rest *= s.holds[h].shortfalls()
	}
	for h := range s.holds {
		c, last := &s.holds[h], h == len(s.holds)-1
		rest /= c.shortfalls()
		switch {
		case c.Axes() == 1:
			s.passServed(c)
			s.run(&s.shorts, rest, c.shortfallChances(&s.chances))
			if last {
				floats.Add(s.shorts[:s.states], s.gains[:s.states])
			}
		case last:
			s.passShort(spread{hold: c, shorts: s.shorts, gains: s.gains, width: rest})
		default:
			s.passServed(c)
			s.passShort(spread{hold: c, shorts: s.shorts, width: rest})
		}
		rest *= c.states()
	}
	s.arriving, s.shorts = s.shorts, s.arriving
}

// passServed takes the expectation of the gains along a compartment's axes. Below 0 they are zero.
func (s *solver) passServed(c *hold) {
	c.keepServed(s.gains, s.states/c.states())
	for _, law := range c.laws {
		s.run(&s.gains, s.states/(c.n+1), shift(law, c.n, 0))
	}
}

// passShort spreads a compartment's shortfalls over axes that begin as far below 0 as
// the customer can take them, and takes the expectation along those.
func (s *solver) passShort(after spread) {
	size := after.reached() * after.width
	s.spare = buffer(s.spare, size)
	after.write(s.spare)
	s.shorts, s.spare = s.spare, s.shorts
	for _, law := range after.laws {
		rest := size / (law.High + after.n + 1)
		s.run(&s.shorts, rest, shift(law, after.n, law.High))
		size = rest * (after.n + 1)
	}
}

// keepServed scales each state's gains by the share of it that is served.
func (c *hold) keepServed(gains []float64, width int) {
	atNoSpace := c.shareAtNoSpace()
	c.eachLoad(false, func(at reach) {
		rows := gains[at.load*c.rooms*width:][:c.rooms*width]
		if at.share < 1 {
			floats.Scale(at.share, rows)
		}
		if !c.Collects {
			return
		}
		clear(rows[:min(at.goods, c.rooms)*width])
		if atNoSpace < 1 && at.goods <= c.n {
			floats.Scale(atNoSpace, rows[at.goods*width:][:width])
		}
	})
}
