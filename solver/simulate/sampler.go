package simulate

import (
	"math/rand/v2"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/model"
)

// Visit is what one customer asked for on one day.
type Visit struct{ Delivery, Pickup float64 }

// Sampler draws days from a route's laws, off any grid. It is safe for concurrent use.
type Sampler struct {
	draws []func(*rand.Rand) (delivery, pickup float64)
}

// NewSampler checks a route and readies its laws.
func NewSampler(route *restockv1.Route) (*Sampler, error) {
	checked, err := model.Read(route)
	if err != nil {
		return nil, err
	}
	return newSampler(checked), nil
}

func newSampler(route *model.Route) *Sampler {
	s := new(Sampler)
	for _, stop := range route.Stops {
		s.draws = append(s.draws, stop.Sampler())
	}
	return s
}

// Day returns a visit for each customer. It depends on its arguments alone, so
// days can be drawn in any order and on any number of cores.
func (s *Sampler) Day(seed, index uint64) []Visit {
	// Neighbouring states of one generator are related, so scramble both numbers first.
	scrambler := rand.NewPCG(seed, index)
	random := rand.New(rand.NewPCG(scrambler.Uint64(), scrambler.Uint64()))
	day := make([]Visit, len(s.draws))
	for i, draw := range s.draws {
		day[i].Delivery, day[i].Pickup = draw(random)
	}
	return day
}
