package recursion

import (
	"context"

	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/tables"
)

// line is a stage of a route with one quantity. Its level is goods on a route of
// deliveries and free space on a route of pickups; the two are the same problem.
type line struct {
	Problem
	placer *demand.Placer

	arriving []float64 // by level, less offset
	offset   float64
	saving   []float64
	after    profile
	row      []uint32
	tables   tables.Builder
}

func (l *line) reset(p Problem, placer *demand.Placer) *line {
	l.Problem, l.placer, l.offset = p, placer, 0
	l.arriving = zeroed(l.arriving, roundUp(p.Grid.Levels+1, block))
	l.saving = zeroed(l.saving, p.Grid.Levels+1)
	return l
}

func (l *line) column() column { return column{costs: l.arriving, stride: 1, top: l.Grid.Levels} }

func (l *line) cheapestLoad(t ties) (int, float64) {
	level, cost := l.column().cheapest(t)
	return level, cost + l.offset
}

func (l *line) decide(stop *model.Stop, p prices, t ties, out *tables.Stop) {
	n := l.Grid.Levels
	p.margin += l.offset
	l.after.reset(n, reach(l.Grid, l.law(stop)))

	l.row = proceed(l.row[:0], 0, l.after.served(), l.arriving[:n+1], p, t.tolerance)
	l.tables.Add(0, l.row)
	out.Proceed = l.tables.Finish()

	l.row = l.column().oneTrip(l.row[:0], l.saving, p.margin, t)
	l.tables.Add(0, l.row)
	out.OneTrip = l.tables.Finish()

	l.after.setShort(func(s shortfall) float64 {
		trips := s.extraTrips(n)
		return float64(trips)*p.roundTrip + l.saving[n-s.after(trips, n)]
	})
}

func (l *line) expect(ctx context.Context, stop *model.Stop, p prices, _ bool) error {
	w, blocks := l.placer.Weights(l.law(stop)), len(l.arriving)/block
	l.offset = p.twoTrips * w.Total
	work := float64(len(l.arriving)) * float64(w.High-w.Low+block)
	return each(ctx, l.workersFor(work), blocks, func(_, i int) {
		l.after.expectBlock(l.arriving, i*block, w)
	})
}

func (p Problem) law(stop *model.Stop) *demand.Law {
	if p.Layout == tables.Space {
		return stop.Pickup
	}
	return stop.Delivery
}
