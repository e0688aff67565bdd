package recursion

import (
	"context"
	"math"

	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/kernel"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/parallel"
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

	// served is the cost after a visit that was served, less that of restocking. It has
	// a row for each z and a column for each room, and is zero where r < 0.
	served []float64
	width  int
	// firstGain has, for each tile of those rows, the room before which they are zero.
	firstGain []int
	short     shortStates

	choices choices
	errands errands
	term    term
	scratch [][]float64 // one for each worker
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
	s.firstGain = sized(s.firstGain, strips*kernel.Cols/kernel.Rows)
	s.scratch = sized(s.scratch, p.Workers)
	s.choices.reset(p.Grid.Levels)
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
	n, strips := s.Grid.Levels, len(s.arriving)
	p.margin += s.offset
	s.short.reset(n, reach(s.Grid, stop.Delivery), reach(s.Grid, stop.Pickup), p.roundTrip)

	// Deciding is too quick to cancel.
	_ = parallel.Each(context.Background(), min(parallel.Workers(s.Workers, decideWork(n)), strips), strips, func(worker, i int) {
		s.decideStrip(strips-1-i, p.margin, t, &s.scratch[worker])
	})
	out.OneTrip, s.errands.used = s.choices.oneTripTable(), false
	if stop.HasErrands() {
		s.decideErrands(stop, p.margin, t, out)
	} else {
		out.Proceed = s.choices.proceedTable(s.firstGain)
	}
	s.short.finish(s.served[:n+1])
}

func (s *plane) decideStrip(strip int, margin float64, t ties, buffer *[]float64) {
	costs, room := s.arriving[strip], strip*kernel.Cols
	// More goods than room is no state, and so must never be a choice.
	for over := 1; over < kernel.Cols; over++ {
		fill(costs[(room+over)*kernel.Cols:][:over], math.Inf(1))
	}
	*buffer = sized(*buffer, len(costs))
	swept := kernel.Swept{Marks: s.choices.marksOf(strip), Gains: s.served[room:], Stride: s.width, Least: *buffer}
	kernel.Sweep(&swept, costs, margin, t.tolerance)
	if t.noGoods {
		// Only the first row, of no goods, may be chosen.
		for load := 1; load < len(swept.Marks); load++ {
			swept.Marks[load].Record = 0
			copy(swept.Least[load*cols:][:cols], swept.Least)
		}
	}
	s.choices.findLoads(strip, costs, swept.Least, margin, t)
	s.short.keep(strip, swept.Least)
}

func (s *plane) expect(ctx context.Context, stop *model.Stop, p prices, onlyFresh bool) error {
	s.offset = 0
	strips, first := len(s.arriving), true
	if onlyFresh {
		strips = 1
	}
	for delivery, pickup := range s.placer.Terms(stop.Demand) {
		s.offset += p.twoTrips * delivery.Total * pickup.Total
		s.term.prepare(s, delivery, pickup)
		work := termWork(s.Grid.Levels, float64(delivery.High-delivery.Low), float64(pickup.High-pickup.Low))
		// The tallest strips go first, which leaves the short ones to even out the end.
		err := parallel.Each(ctx, min(parallel.Workers(s.Workers, work), strips), strips, func(worker, i int) {
			strip := len(s.arriving) - 1 - i
			if first {
				clear(s.arriving[strip])
			}
			s.term.addStrip(strip, &s.scratch[worker])
		})
		if err != nil {
			return err
		}
		first = false
	}
	return nil
}
