package recursion

import "github.com/restockd/restock/solver/internal/kernel"

// addErrands adds the short states' gains to a strip, in the same two passes as all else.
func (t *term) addErrands(out []float64, strip panel, buffer *[]float64) {
	e, x, y := &t.errands, t.delivery, t.pickup
	*buffer = zeroed(*buffer, e.origin*cols+len(out))
	p := panel{costs: *buffer, origin: e.origin, room: strip.room, top: strip.top}
	for z := -e.origin; z <= p.top-x.Low; z += rows {
		from, to := max(p.room-y.High, -e.full), p.top-y.Low
		if z >= 0 {
			from, to = max(from, z-e.full), min(to, z+rows-2)
		}
		kernel.MulAdd(p.tile(z),
			kernel.Left{Data: e.gains, Start: e.index(z, from), Down: e.width, Next: 1},
			kernel.Right{Data: y.Mass, Start: y.Index(p.room - from), Next: -1},
			to-from+1)
	}
	if y.Diffuse() {
		t.addBarelyLeft(p, y.Above)
	}
	t.deliver(out, p, x.Mass, -e.origin, p.top)
	if !x.Diffuse() {
		return
	}

	// A delivery of a hair more than the goods was counted as leaving none.
	for room := p.room; room <= p.top; room++ {
		jump := -p.costs[p.origin*cols+room-p.room]
		for pickup := y.Low; pickup <= min(y.High, room); pickup++ {
			jump += y.Mass[y.Index(pickup)] * e.barelyOwed[room-pickup]
		}
		for goods := x.Low; goods <= min(x.High, room); goods++ {
			out[goods*cols+room-p.room] += x.Above[x.Index(goods)] * jump
		}
	}
	if y.PositiveAtoms {
		clear(p.costs)
		t.addBarelyLeft(p, y.Atoms())
		t.deliver(out, p, x.Below, 0, p.top)
	}
}

// addBarelyLeft counts the part of the pickup that only just does not fit.
func (t *term) addBarelyLeft(p panel, part []float64) {
	y := t.pickup
	for room := p.room; room <= p.top; room++ {
		for z := max(room-y.High, 0); z <= room-y.Low; z++ {
			p.costs[(p.origin+z)*cols+room-p.room] += part[y.Index(room-z)] * t.errands.barelyLeft[z]
		}
	}
}
