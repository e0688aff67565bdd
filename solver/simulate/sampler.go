package simulate

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/demand"
)

// Visit is what one customer asked for on one day.
type Visit struct{ Delivery, Pickup float64 }

// Sampler draws days from a route's laws, off any grid. It is safe for concurrent use.
type Sampler struct {
	round *round
	draws []draw
}

// draw fills two places of a day, or with several products only the first.
type draw struct {
	delivery, pickup int
	amounts          func(*rand.Rand) (delivery, pickup float64)
}

// NewSampler checks a route and readies its laws.
func NewSampler(route *restockv1.Route) (*Sampler, error) {
	r, err := newRound(route)
	if err != nil {
		return nil, err
	}
	return newSampler(r), nil
}

func newSampler(r *round) *Sampler {
	s := &Sampler{round: r}
	add := func(at int, law *demand.Law) {
		if law.High > 0 {
			s.draws = append(s.draws, draw{at, -1, demand.Pair(law, demand.None, 0).Sampler()})
		}
	}
	for i := range r.Stops {
		stop, first := &r.Stops[i], i*r.width()
		if !r.Several() {
			s.draws = append(s.draws, draw{first, first + 1, stop.Sampler()})
			continue
		}
		for h, c := range r.holds {
			for k, law := range stop.Deliveries[c.First:c.End] {
				add(first+c.first+k, law)
			}
			add(first+len(r.products)+h, stop.Pickups[h])
		}
	}
	return s
}

func (s *Sampler) day(seed, index uint64) day {
	// Neighbouring states of one generator are related, so scramble both numbers first.
	scrambler := rand.NewPCG(seed, index)
	random := rand.New(rand.NewPCG(scrambler.Uint64(), scrambler.Uint64()))
	d := make(day, len(s.round.Stops)*s.round.width())
	for _, draw := range s.draws {
		var pickup float64
		if d[draw.delivery], pickup = draw.amounts(random); draw.pickup >= 0 {
			d[draw.pickup] = pickup
		}
	}
	return d
}

// Day returns a visit for each customer. It depends on its arguments alone, so
// days can be drawn in any order and on any number of cores. With compartments, a
// visit has the sums of what [Sampler.Amounts] gives.
func (s *Sampler) Day(seed, index uint64) []Visit {
	d, visits := s.day(seed, index), make([]Visit, len(s.round.Stops))
	for i := range visits {
		deliveries, pickups := s.round.visit(d, i)
		visits[i] = Visit{floats.Sum(deliveries), floats.Sum(pickups)}
	}
	return visits
}

// Amounts returns the same day as [Sampler.Day], by product if the route has compartments.
func (s *Sampler) Amounts(seed, index uint64) []*restockv1.Amounts {
	d, all := s.day(seed, index), make([]*restockv1.Amounts, len(s.round.Stops))
	for i := range all {
		if deliveries, pickups := s.round.visit(d, i); s.round.named() {
			all[i] = &restockv1.Amounts{Deliveries: s.round.byProduct(deliveries), Pickups: s.round.byHold(pickups)}
		} else {
			all[i] = &restockv1.Amounts{Delivery: deliveries[0], Pickup: pickups[0]}
		}
	}
	return all
}
