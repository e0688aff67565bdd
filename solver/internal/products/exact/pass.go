package exact

import (
	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/parallel"
	"github.com/restockd/restock/solver/internal/products"
)

// stripsPerTask is how many strips of a pass a core takes on at a time.
const stripsPerTask = 32

// chances is a banded matrix: the chance of ending in each row of an axis, from each level.
type chances struct {
	levels, rows int
	// A level reaches the rows from level+first to level+last, as far as there are any.
	first, last int
	// The chance of going from a level to a row is data[start + level + row*next].
	data        []float64
	start, next int
}

// shift is the chances of a visit that takes some amount, on an axis that begins below 0.
func shift(law products.Law, n, below int) chances {
	return chances{levels: n + 1, rows: below + n + 1, first: below - law.High, last: below - law.Low, data: law.Mass, start: law.Index(below), next: -1}
}

// shortfallChances leads straight from the levels of a compartment with one axis to its shortfalls.
func (c *hold) shortfallChances(storage *[]float64) chances {
	law, width := c.laws[0], products.RoundUp(c.n+1, kernel.Narrow)
	*storage = products.Sized(*storage, c.shortfalls()*width)
	data, rest := *storage, 1.0
	clear(data)
	for short := 0; short <= law.High; short++ {
		row := c.shortfall(short, 0)
		if c.Collects {
			row = c.shortfall(0, short)
		}
		if lowest := max(law.Low-short, 0); lowest <= c.n && (short > 0 || law.Diffuse) {
			copy(data[row*width+lowest:row*width+c.n+1], law.Masses()[lowest+short-law.Low:])
		}
		if short == 0 {
			floats.Scale(0.5, data[row*width:][:width])
		}
	}
	for level := law.High; level >= law.Low; level-- {
		if level <= c.n {
			data[served*width+level] = rest - data[c.shortfall(0, 0)*width+level]
		}
		rest -= law.Mass[law.Index(level)]
	}
	for level := law.High + 1; level <= c.n; level++ {
		data[served*width+level] = 1
	}
	return chances{levels: c.n + 1, rows: c.shortfalls(), first: -c.n, last: c.shortfalls(), data: data, next: width}
}

// run multiplies along a grid's outermost axis, from costs[row][rest] to costs[rest][level].
func (s *solver) run(costs *[]float64, rest int, m chances) {
	in, strips := *costs, (rest+kernel.Rows-1)/kernel.Rows
	out := buffer(s.spare, strips*kernel.Rows*m.levels)
	*costs, s.spare = out, in
	if strips <= stripsPerTask { // one task, which need not allocate a closure
		m.multiply(out, in, rest, 0, strips)
		return
	}
	// An axis narrower than the kernel spills into the next row, which must then be written later.
	workers := 1
	if m.levels >= kernel.Narrow {
		workers = parallel.Workers(s.Workers, float64(rest*m.levels*(min(m.last-m.first, m.rows)+passOverhead)))
	}
	// Solve reports an ended context.
	_ = parallel.Each(s.ctx, workers, (strips+stripsPerTask-1)/stripsPerTask, func(_, task int) {
		m.multiply(out, in, rest, task*stripsPerTask, min(stripsPerTask, strips-task*stripsPerTask))
	})
}

func (m chances) multiply(out, in []float64, rest, firstStrip, strips int) {
	for end := m.levels; end > 0; end -= kernel.Narrow {
		level := max(end-kernel.Narrow, 0)
		from, to := max(level+m.first, 0), min(level+kernel.Narrow-1+m.last, m.rows-1)
		kernel.MulTurned(out[firstStrip*kernel.Rows*m.levels+level:], m.levels,
			kernel.Left{Data: in, Start: from*rest + firstStrip*kernel.Rows, Next: rest},
			kernel.Right{Data: m.data, Start: m.start + level + from*m.next, Next: m.next}, to-from+1, strips)
	}
}
