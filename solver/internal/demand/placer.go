package demand

import (
	"iter"
	"math"
)

// Placer puts demands on one grid. It remembers the last few laws, so that
// customers who share one share its weights, and otherwise reuses its buffers.
type Placer struct {
	grid   Grid
	recent [8]placed
	clock  int

	cells            []cell
	delivery, pickup Weights
}

type placed struct {
	law      *Law
	lastUsed int
	cells    []cell
	weights  Weights
}

// Reset readies the placer for a grid.
func (p *Placer) Reset(grid Grid) {
	p.grid = grid
	for i := range p.recent {
		p.recent[i].law = nil
	}
}

// Weights places one law. The result is valid until the second call after this one.
func (p *Placer) Weights(law *Law) *Weights { return &p.place(law).weights }

func (p *Placer) place(law *Law) *placed {
	p.clock++
	slot := &p.recent[0]
	for i := range p.recent {
		candidate := &p.recent[i]
		if candidate.law == law {
			candidate.lastUsed = p.clock
			return candidate
		}
		if candidate.lastUsed < slot.lastUsed {
			slot = candidate
		}
	}
	slot.law, slot.lastUsed = law, p.clock
	slot.cells = law.place(slot.cells[:0], p.grid)
	slot.weights.set(slot.cells, p.grid)
	return slot
}

// Terms splits a demand into terms in each of which delivery and pickup are
// independent; the products of their weights sum to the joint law. A term is valid
// until the next is yielded.
func (p *Placer) Terms(d Demand) iter.Seq2[*Weights, *Weights] {
	return func(yield func(delivery, pickup *Weights) bool) {
		switch {
		case d.outcomes != nil:
			p.jointTerms(d.outcomes, yield)
		case d.correlation != 0:
			p.copulaTerms(d, yield)
		default:
			yield(p.Weights(d.Delivery), p.Weights(d.Pickup))
		}
	}
}

// Extent estimates, without placing anything, how many terms a demand has and how
// many levels of delivery and of pickup each spans.
func (d Demand) Extent(grid Grid) (terms, deliveries, pickups float64) {
	span := func(l *Law) float64 { return (l.High-l.Low)/grid.Step() + 2 }
	deliveries, pickups = span(d.Delivery), span(d.Pickup)
	switch {
	case d.outcomes != nil:
		rows := float64(len(d.outcomes))
		terms = min(rows, 2*deliveries)
		return terms, 2, min(pickups, 2+(rows-terms)*pickups)
	case d.correlation != 0:
		f := newFactor(d, grid)
		narrowing := math.Min(1, 1.5*f.own)
		return float64(2*f.points + 1), 2 + deliveries*narrowing, 2 + pickups*narrowing
	}
	return 1, deliveries, pickups
}

// jointTerms makes a term of the outcomes whose deliveries share a cell. Within a
// cell it ignores how the pickup depends on the delivery, as the copula does.
func (p *Placer) jointTerms(outcomes []Outcome, yield func(delivery, pickup *Weights) bool) {
	for len(outcomes) > 0 {
		delivery := make([]cell, 0, 2)
		p.cells = p.cells[:0]
		for ; len(outcomes) > 0; outcomes = outcomes[1:] {
			o := outcomes[0]
			if delivery = appendMerged(delivery, p.grid.cell(o.Delivery, o.Weight)); len(delivery) > 1 {
				break
			}
			p.cells = append(p.cells, p.grid.cell(o.Pickup, o.Weight))
		}
		delivery[0].mass = 1
		p.delivery.set(delivery[:1], p.grid)
		p.pickup.set(p.cells, p.grid)
		if !yield(&p.delivery, &p.pickup) {
			return
		}
	}
}
