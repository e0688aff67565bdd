package recursion

import (
	"context"

	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/tables"
)

// plane is a stage of a route with deliveries and pickups. Only the triangle
// goods ≤ room is ever read.
type plane struct {
	Problem
	placer *demand.Placer

	// arriving is the cost of arriving, less offset, in strips of kernel.Cols rooms.
	// A strip holds one row for each level of goods up to its last room.
	arriving [][]float64
	offset   float64
	storage  []float64

	// The cost after the visit, less two trips. served has a row for each z ≥ 0 and
	// a column for each room, and is zero where r < 0.
	served []float64
	width  int
	short  shortStates

	term             term
	panels           [][]float64 // one for each worker
	proceed, oneTrip tables.Builder
	rows             [2][]uint32
}

func (s *plane) reset(p Problem, placer *demand.Placer) *plane {
	strips := p.Grid.Levels/kernel.Cols + 1
	s.Problem, s.placer, s.offset = p, placer, 0

	s.storage = zeroed(s.storage, strips*(strips+1)/2*kernel.Cols*kernel.Cols)
	s.arriving = s.arriving[:0]
	for rest, i := s.storage, 1; i <= strips; i++ {
		size := i * kernel.Cols * kernel.Cols
		s.arriving, rest = append(s.arriving, rest[:size]), rest[size:]
	}
	s.width = oddLines(strips * kernel.Cols)
	s.served = zeroed(s.served, strips*kernel.Cols*s.width)
	for len(s.panels) < p.Workers {
		s.panels = append(s.panels, nil)
	}
	return s
}

// oddLines pads a row to an odd number of cache lines, so that the rows of a tile
// do not compete for one set of the cache.
func oddLines(width int) int { return roundUp(width, 8) | 8 }

func (s *plane) column(room int) column {
	return column{costs: s.arriving[room/kernel.Cols][room%kernel.Cols:], stride: kernel.Cols, top: room}
}

func (s *plane) cheapestLoad(t ties) (int, float64) {
	load, cost := s.column(s.Grid.Levels).cheapest(t)
	return load, cost + s.offset
}

func (s *plane) decide(stop *model.Stop, p prices, t ties, out *tables.Stop) {
	n := s.Grid.Levels
	p.margin += s.offset
	s.short.reset(n, reach(s.Grid, stop.Delivery), reach(s.Grid, stop.Pickup), p.roundTrip)

	// The two halves share nothing that they write, and are too quick to cancel.
	_ = each(context.Background(), min(s.workersFor(decideWork(n)), 2), 2, func(_, half int) {
		if half == 0 {
			out.Proceed = s.decideServed(p, t)
		} else {
			out.OneTrip = s.decideShort(p, t)
		}
	})
	s.short.finish(s.served[:n+1])
}

func (s *plane) decideServed(p prices, t ties) tables.Table {
	n, row := s.Grid.Levels, s.rows[0]
	for z := range n + 1 {
		row = row[:0]
		after := s.served[z*s.width:]
		for room := z; room <= n; {
			strip, lane := room/kernel.Cols, room%kernel.Cols
			run := s.arriving[strip][z*kernel.Cols+lane:][:min(kernel.Cols-lane, n+1-room)]
			row = proceed(row, room-z, after[room:], run, p, t.tolerance)
			room += len(run)
		}
		s.proceed.Add(z, row)
	}
	s.rows[0] = row
	return s.proceed.Finish()
}

func (s *plane) decideShort(p prices, t ties) tables.Table {
	n, row := s.Grid.Levels, s.rows[1]
	for room := range n + 1 {
		row = s.column(room).oneTrip(row[:0], s.short.saving, p.margin, t)
		s.oneTrip.Add(room, row)
		s.short.keep(room)
	}
	s.rows[1] = row
	return s.oneTrip.Finish()
}

func (s *plane) expect(ctx context.Context, stop *model.Stop, p prices, onlyFresh bool) error {
	clear(s.storage)
	s.offset = 0
	strips := len(s.arriving)
	if onlyFresh {
		strips = 1
	}
	for delivery, pickup := range s.placer.Terms(stop.Demand) {
		s.offset += p.twoTrips * delivery.Total * pickup.Total
		s.term.prepare(s, delivery, pickup)
		work := termWork(s.Grid.Levels, float64(delivery.High-delivery.Low), float64(pickup.High-pickup.Low))
		// The tallest strips go first, which leaves the short ones to even out the end.
		err := each(ctx, min(s.workersFor(work), strips), strips, func(worker, i int) {
			s.term.addStrip(len(s.arriving)-1-i, &s.panels[worker])
		})
		if err != nil {
			return err
		}
	}
	return nil
}
