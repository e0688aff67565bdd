package recursion

import "github.com/restockd/restock/solver/internal/kernel"

// pickUpOwing fills a tile of rows with z < 0. A pickup y that fits the room v
// leaves nothing, so all those share one cost; any other leaves y − v.
func (t *term) pickUpOwing(p panel, z int) {
	short, w, tile := &t.short, t.pickup, p.tile(z)
	*tile = kernel.Tile{}
	costs := func(left int) kernel.Left {
		return kernel.Left{Data: short.costs, Start: short.index(-z, left), Down: short.width, Next: -1}
	}
	kernel.MulAdd(tile, costs(0), kernel.Right{Data: t.fits, Start: p.room}, 1)

	from, to := max(w.Low-p.top, 1), min(w.High-p.room, short.left)
	kernel.MulAdd(tile, costs(from), kernel.Right{Data: w.Mass, Start: w.Index(p.room + from), Next: 1}, to-from+1)

	n := t.Grid.Levels
	for m := 1; w.Diffuse() && p.room+m*n < w.High; m++ {
		if p.top+m*n >= w.Low {
			kernel.MulAdd(tile,
				kernel.Left{Data: short.leftJumps, Start: m*short.origin + z, Down: 1},
				kernel.Right{Data: w.Above, Start: w.Index(p.room + m*n)}, 1)
		}
	}
}

// startServed sets a tile of rows with z ≥ 0 to the cost if every served state restocked.
// Pickups that only just do not fit are counted at r = 0 too, so that gain is taken back.
func (t *term) startServed(p panel, z int, overflow, above bySpace, diffuse bool) {
	tile := p.tile(z)
	for i := range rows {
		space := p.room - z - i
		row, costs := (*[cols]float64)(tile[i*cols:]), (*[cols]float64)(overflow.from(space))
		full := t.served[(z+i)*(t.width+1)]
		if !diffuse || full == 0 || space > t.pickup.High {
			*row = *costs
			continue
		}
		share := (*[cols]float64)(above.from(space))
		for j := range row {
			row[j] = costs[j] - share[j]*full
		}
	}
}

// pickUpServed adds the gains of going on, after pickups that take the room v down to some u.
func (t *term) pickUpServed(p panel, z int) {
	w := t.pickup
	from, to := max(p.room-w.High, t.firstGain[z/rows]), p.top-w.Low
	kernel.MulAdd(p.tile(z),
		kernel.Left{Data: t.served, Start: z*t.width + from, Down: t.width, Next: 1},
		kernel.Right{Data: w.Mass, Start: w.Index(p.room - from), Next: -1},
		to-from+1)
}

// deliver is the second pass: goods a become z = a − x, for z from lowest to highest.
func (t *term) deliver(out []float64, p panel, weights []float64, lowest, highest int) {
	w := t.delivery
	for goods := max(lowest+w.Low, 0) / rows * rows; goods <= min(p.top, highest+w.High); goods += rows {
		from, to := max(goods-w.High, lowest), min(min(goods+rows-1, p.top)-w.Low, highest)
		kernel.MulAdd((*kernel.Tile)(out[goods*cols:]),
			kernel.Left{Data: weights, Start: w.Index(goods - from), Down: 1, Next: -1},
			kernel.Right{Data: p.costs, Start: (p.origin + from) * cols, Next: cols},
			to-from+1)
	}
}

// deliverSkipped adds the rows that the first pass skipped. They are all like the one
// before them, so they count as that one with their chances summed.
func (t *term) deliverSkipped(out []float64, p panel) {
	like := kernel.Right{Data: p.costs, Start: (p.origin - t.skipped - 1) * cols}
	for goods := 0; goods <= min(p.top, t.delivery.High); goods += rows {
		kernel.MulAdd((*kernel.Tile)(out[goods*cols:]), kernel.Left{Data: t.owesLittle, Start: goods, Down: 1}, like, 1)
	}
}

// addOwedJumps counts the deliveries that are a hair more than the goods on board,
// or than those and some full vehicles.
func (t *term) addOwedJumps(out []float64, p panel) {
	w, n := t.delivery, t.Grid.Levels
	for m := range t.short.owedJumps {
		jumps := kernel.Right{Data: t.owedJumps, Start: m*len(t.fits) + p.room}
		for goods := max(w.Low-m*n, 0) / rows * rows; goods <= min(p.top, w.High-m*n); goods += rows {
			kernel.MulAdd((*kernel.Tile)(out[goods*cols:]),
				kernel.Left{Data: w.Above, Start: w.Index(goods + m*n), Down: 1}, jumps, 1)
		}
	}
}
