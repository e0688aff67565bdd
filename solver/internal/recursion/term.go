package recursion

import (
	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/kernel"
)

const (
	rows = kernel.Rows
	cols = kernel.Cols
)

// term adds one independent pair of laws to the cost of arriving.
//
// It works one strip of rooms at a time. The first pass averages over the pickup
// and fills a panel with a row for each z; the second averages the panel over the
// delivery. The panel stays in the cache between them, and strips share nothing.
type term struct {
	*plane
	delivery, pickup *demand.Weights
	// deepest is the most that can be owed at a cost other than two trips.
	deepest int
	// Owing up to skipped costs the same as owing one more.
	skipped int

	owesLittle []float64 // by goods: the chance of owing from 1 to skipped
	fits       []float64 // by room: the chance that the pickup fits
	overflow   bySpace   // the cost when nothing is owed, if every served state restocked
	above      bySpace   // the part of the pickup that only just does not fit
	owedJumps  []float64 // shortStates.owedJumps, averaged over the pickup, one after another

	// A pickup that fills the space exactly is short when the delivery was a hair
	// less than its level. These two stand in for overflow and above in that case.
	hairOverflow, hairAbove bySpace
}

// bySpace holds a value for each free space. It starts a tile's width below zero,
// where a tile crosses the triangle's edge.
type bySpace []float64

func (b bySpace) from(space int) []float64 { return b[cols+space:] }

func (t *term) prepare(s *plane, delivery, pickup *demand.Weights) {
	t.plane, t.delivery, t.pickup = s, delivery, pickup
	t.deepest = min(s.short.owed, delivery.High)
	size := roundUp(s.Grid.Levels+1, block)

	if t.skipped = max(min(s.short.flat, t.deepest)-1, 0) / rows * rows; t.skipped > 0 {
		t.owesLittle = cumulative(t.owesLittle, delivery, size+t.skipped)
		for goods := range size {
			t.owesLittle[goods] = t.owesLittle[goods+t.skipped] - t.owesLittle[goods]
		}
	}
	t.fits = cumulative(t.fits, pickup, size)
	t.overflow = zeroed(t.overflow, cols+size)
	s.short.unowed.expect(t.overflow.from(0), pickup)
	if pickup.Diffuse() {
		t.above = t.spread(t.above, pickup.Above)
	}
	if !delivery.Diffuse() {
		return
	}
	t.owedJumps = zeroed(t.owedJumps, len(s.short.owedJumps)*size)
	for m := range s.short.owedJumps {
		s.short.owedJumps[m].expect(t.owedJumps[m*size:], pickup)
	}
	if pickup.PositiveAtoms {
		t.hairAbove = t.spread(t.hairAbove, pickup.Atoms())
		t.hairOverflow = zeroed(t.hairOverflow, cols+size)
		s.short.unowed.addJumps(t.hairOverflow.from(0), 0, pickup, pickup.Atoms())
	}
}

// cumulative returns the chance of at most each level.
func cumulative(buffer []float64, w *demand.Weights, size int) []float64 {
	buffer = zeroed(buffer, size)
	for level, sum := w.Low, 0.0; level < size; level++ {
		if level <= w.High {
			sum += w.Mass[w.Index(level)]
		}
		buffer[level] = sum
	}
	return buffer
}

// spread copies a part of the pickup's weights to their levels.
func (t *term) spread(buffer bySpace, part []float64) bySpace {
	buffer = zeroed(buffer, len(t.overflow))
	if w := t.pickup; w.Low < len(buffer)-cols {
		copy(buffer.from(w.Low), part[w.Index(w.Low):])
	}
	return buffer
}

// panel is one strip after the first pass: a row for each z, with z = 0 at origin.
type panel struct {
	costs  []float64
	origin int
	room   int // of its first column
	top    int // the most goods that matter
}

func (p panel) tile(z int) *kernel.Tile { return (*kernel.Tile)(p.costs[(p.origin+z)*cols:]) }

func (t *term) addStrip(strip int, buffer *[]float64) {
	out := t.arriving[strip]
	p := panel{origin: roundUp(t.deepest, rows), room: strip * cols}
	p.top = min(p.room+cols-1, t.Grid.Levels)
	*buffer = sized(*buffer, p.origin*cols+len(out))
	p.costs = *buffer

	for z := -p.origin; z < -t.skipped; z += rows {
		t.pickUpOwing(p, z)
	}
	for z := 0; z <= p.top-t.delivery.Low; z += rows {
		t.startServed(p, z, t.overflow, t.above, t.pickup.Diffuse())
		t.pickUpServed(p, z)
	}
	if t.skipped == 0 {
		t.deliver(out, p, t.delivery.Mass, -t.deepest, p.top)
	} else {
		t.deliver(out, p, t.delivery.Mass, -t.deepest, -t.skipped-1)
		t.deliverSkipped(out, p)
		t.deliver(out, p, t.delivery.Mass, 0, p.top)
	}
	if t.delivery.Diffuse() {
		t.addHairs(out, p)
	}
	if t.errands.used {
		t.addErrands(out, p, buffer)
	}
}

// addHairs counts the deliveries that lay just beside their level, where that makes a visit short.
func (t *term) addHairs(out []float64, p panel) {
	t.addOwedJumps(out, p)
	if t.pickup.PositiveAtoms {
		for z := 0; z <= p.top-t.delivery.Low; z += rows {
			t.startServed(p, z, t.hairOverflow, t.hairAbove, true)
		}
		t.deliver(out, p, t.delivery.Below, 0, p.top)
	}
}
