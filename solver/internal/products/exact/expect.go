package exact

import (
	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/parallel"
	"github.com/restockd/restock/solver/internal/products"
)

// stripsPerTask is how many strips of a pass a core takes on at a time.
const stripsPerTask = 64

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
		after := spread{hold: c, shorts: s.shorts, width: rest}
		if last {
			after.gains = s.gains
		} else {
			c.keepServed(s.gains, s.states/c.states())
			s.passes(&s.gains, s.states, c, false)
		}
		size := c.reached() * rest
		s.spare = buffer(s.spare, size)
		after.write(s.spare)
		s.shorts, s.spare = s.spare, s.shorts
		s.passes(&s.shorts, size, c, true)
		rest *= c.states()
	}
	s.arriving, s.shorts = s.shorts, s.arriving
}

// passes takes the expectation along each of a compartment's axes. With short, they
// begin as far below 0 as the customer can take them; otherwise all below 0 is zero.
func (s *solver) passes(costs *[]float64, size int, c *hold, short bool) {
	along := func(law products.Law) {
		p := pass{law: law, n: c.n, in: *costs}
		if short {
			p.below = law.High
		}
		p.rest = size / (p.below + c.n + 1)
		size = p.rest * (c.n + 1)
		p.out = buffer(s.spare, size)

		const perTask = stripsPerTask * kernel.Rows
		workers := parallel.Workers(s.Workers, float64(size*(law.High-law.Low+passOverhead)))
		_ = parallel.Each(s.ctx, workers, (p.rest+perTask-1)/perTask, func(_, task int) { // Solve reports an ended context
			p.run(task*perTask, min((task+1)*perTask, p.rest))
		})
		*costs, s.spare = p.out, *costs
	}
	for _, law := range c.deliveries {
		along(law)
	}
	if c.Collects {
		along(c.pickup)
	}
}

// pass is the convolution along one axis, from in[level][rest] to out[rest][level].
type pass struct {
	law            products.Law
	n, below, rest int
	in, out        []float64
}

func (p *pass) run(first, end int) {
	length := p.n + 1
	for strip := first; strip < end; strip += kernel.Rows {
		// A tile's row is copied whole while it can only overshoot into what is written later.
		for level := p.n / kernel.Cols * kernel.Cols; level >= 0; level -= kernel.Cols {
			var tile kernel.Tile
			from, to := max(level-p.law.High, -p.below), min(level+kernel.Cols-1, p.n)-p.law.Low
			kernel.MulAdd(&tile,
				kernel.Left{Data: p.in, Start: (from+p.below)*p.rest + strip, Down: 1, Next: p.rest},
				kernel.Right{Data: p.law.Mass, Start: p.law.Index(level - from), Next: -1}, to-from+1)
			for i := range min(kernel.Rows, end-strip) {
				row := (*[kernel.Cols]float64)(tile[i*kernel.Cols:])
				if at := (strip+i)*length + level; at+kernel.Cols <= end*length {
					*(*[kernel.Cols]float64)(p.out[at:]) = *row
				} else {
					copy(p.out[at:end*length], row[:])
				}
			}
		}
	}
}

// keepServed scales each state's gains by the share of it that is served.
func (c *hold) keepServed(gains []float64, width int) {
	c.eachLoad(false, func(at reach) {
		rows := gains[at.load*c.rooms*width:][:c.rooms*width]
		if at.share < 1 {
			floats.Scale(at.share, rows)
		}
		if !c.Collects {
			return
		}
		clear(rows[:min(at.goods, c.rooms)*width])
		if share := c.shareAtNoSpace(); share < 1 && at.goods <= c.n {
			floats.Scale(share, rows[at.goods*width:][:width])
		}
	})
}
