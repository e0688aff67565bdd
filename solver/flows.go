package solver

import (
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
)

// Flow is one product that a route's customers take, or the material that they hand
// over for one compartment. It gives their laws as the solver reads them, for
// estimates that must be quicker than a solve.
type Flow struct {
	// Compartment counts from 0, and is 0 on a route without compartments.
	Compartment int
	// Capacity is that compartment's.
	Capacity float64
	// Pickup says that the flow is collected, not delivered.
	Pickup bool

	laws []*demand.Law
}

// Flows checks a route, and returns those of its flows that are ever above zero.
func Flows(route *restockv1.Route) ([]Flow, error) {
	checked, err := model.Read(route)
	if err != nil {
		return nil, err
	}
	var flows []Flow
	add := func(flow Flow, law func(*model.Stop) *demand.Law) {
		for i := range checked.Stops {
			flow.laws = append(flow.laws, law(&checked.Stops[i]))
		}
		if slices.ContainsFunc(flow.laws, func(l *demand.Law) bool { return l.High > 0 }) {
			flows = append(flows, flow)
		}
	}
	if len(checked.Compartments) == 0 {
		add(Flow{Capacity: checked.Capacity}, func(s *model.Stop) *demand.Law { return s.Delivery })
		add(Flow{Capacity: checked.Capacity, Pickup: true}, func(s *model.Stop) *demand.Law { return s.Pickup })
	}
	for h, c := range checked.Compartments {
		for k := c.First; k < c.End; k++ {
			add(Flow{Compartment: h, Capacity: c.Capacity}, func(s *model.Stop) *demand.Law { return s.Deliveries[k] })
		}
		add(Flow{Compartment: h, Capacity: c.Capacity, Pickup: true}, func(s *model.Stop) *demand.Law { return s.Pickups[h] })
	}
	return flows, nil
}

// Most is the largest amount of a customer's law, a negligible tail aside.
func (f Flow) Most(customer int) float64 { return f.laws[customer].High }

// Chances puts a customer's law on the multiples of a step, from first times the step
// on. Unless the result is exact, probability that lay between two multiples has
// been shared between them, in a way that keeps the mean.
func (f Flow) Chances(customer int, step float64) (first int, chances []float64, exact bool) {
	var placer demand.Placer
	placer.Reset(demand.Grid{Capacity: step, Levels: 1})
	w := placer.Weights(f.laws[customer])
	return w.Low, w.Mass[w.Index(w.Low) : w.Index(w.High)+1], !w.Diffuse()
}
