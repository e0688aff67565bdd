package recursion

import (
	"context"

	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/parallel"
	"github.com/restockd/restock/solver/internal/tables"
)

// sparseGap is the mean gap between a law's levels from which it is quicker to skip the gaps.
const sparseGap = 8

// line is a stage of a route with one quantity. Its level is goods on a route of
// deliveries and free space on a route of pickups. The two are the same problem, but
// that a site always gives all the space, and any amount of goods.
type line struct {
	Problem
	placer *demand.Placer

	arriving []float64 // by level, less offset
	offset   float64
	// saving is what the best load up to each limit costs beyond two trips, or else zero.
	saving []float64
	after  profile
	row    []uint32
	tables tables.Builder
}

func (l *line) reset(p Problem, placer *demand.Placer) *line {
	l.Problem, l.placer, l.offset = p, placer, 0
	l.arriving = zeroed(l.arriving, roundUp(p.Grid.Levels+1, block))
	l.saving = zeroed(l.saving, p.Grid.Levels+1)
	return l
}

func (l *line) column() column { return column{costs: l.arriving, stride: 1, top: l.Grid.Levels} }

func (l *line) cheapestLoad(t ties) (int, float64) {
	if n := l.Grid.Levels; l.Layout == tables.Space {
		return n, l.arriving[n] + l.offset
	}
	level, cost := l.column().cheapest(t)
	return level, cost + l.offset
}

func (l *line) decide(stop *model.Stop, p prices, t ties, out *tables.Stop) {
	n := l.Grid.Levels
	p.margin += l.offset
	l.after.reset(n, reach(l.Grid, l.law(stop)))

	out.Proceed = l.decideServed(p, t)
	if l.Layout == tables.Goods {
		out.OneTrip = l.decideShort(p, t)
	} else {
		// With no goods to choose, a round trip leads to a served state like any other.
		out.OneTrip = out.Proceed
		for room := range l.saving {
			l.saving[room] = min(l.arriving[room]+p.margin, 0)
		}
	}

	near := l.after.near()
	copy(near, l.saving[n-len(near):])
	l.after.setShort(n+1, func(s shortfall) float64 {
		trips := s.extraTrips(n)
		return float64(trips)*p.roundTrip + l.saving[n-s.after(trips, n)]
	})
}

// decideServed also sets the served costs. Going straight on wins a tie.
func (l *line) decideServed(p prices, t ties) tables.Table {
	after, row := l.after.served(), l.row[:0]
	arriving := l.arriving[:len(after)]
	for level := 0; level < len(after); {
		for ; level < len(after) && !(arriving[level]+p.margin <= t.tolerance); level++ {
			after[level] = -p.roundTrip
		}
		if level < len(after) {
			row = append(row, uint32(level))
		}
		for ; level < len(after) && arriving[level]+p.margin <= t.tolerance; level++ {
			after[level] = -p.roundTrip
			if extra := arriving[level] + p.margin; extra < 0 {
				after[level] += extra
			}
		}
		if level < len(after) {
			row = append(row, uint32(level))
		}
	}
	return l.table(row)
}

// decideShort also sets the savings.
func (l *line) decideShort(p prices, t ties) tables.Table {
	saving, row, best := l.saving, l.row[:0], 0.0
	if t.noGoods {
		fill(saving, min(l.arriving[0]+p.margin, 0))
		if l.arriving[0]+p.margin <= t.tolerance {
			row = append(row, 0, 1)
		}
		return l.table(row)
	}
	arriving := l.arriving[:len(saving)]
	for load := 0; ; {
		for ; load < len(saving) && !(arriving[load]+p.margin <= best+t.tolerance); load++ {
			saving[load] = best
		}
		if load == len(saving) {
			return l.table(row)
		}
		r := run{first: load, before: best}
		for ; load < len(saving) && arriving[load]+p.margin <= best+t.tolerance; load++ {
			if cost := arriving[load] + p.margin; cost < best {
				best = cost
			}
			saving[load] = best
		}
		r.last, r.best = load-1, best
		row = l.column().offer(row, r, p.margin, t)
	}
}

func (l *line) table(row []uint32) tables.Table {
	l.row = row
	l.tables.Add(0, row)
	return l.tables.Finish()
}

func (l *line) expect(ctx context.Context, stop *model.Stop, p prices, _ bool) error {
	w, blocks := l.placer.Weights(l.law(stop)), len(l.arriving)/block
	l.offset = p.twoTrips * w.Total
	if !w.Diffuse() && l.law(stop).Atoms()*sparseGap < w.High-w.Low {
		l.after.expectAtoms(l.arriving, w)
		return ctx.Err()
	}
	work := float64(len(l.arriving)) * float64(w.High-w.Low+block)
	return parallel.Each(ctx, parallel.Workers(l.Workers, work), blocks, func(_, i int) {
		l.after.expectBlock(l.arriving, i*block, w)
	})
}

func (p Problem) law(stop *model.Stop) *demand.Law {
	if p.Layout == tables.Space {
		return stop.Pickup
	}
	return stop.Delivery
}
