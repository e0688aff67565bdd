package dayplan

import (
	"context"
	"crypto/sha256"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/planner"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const orderBytes = 8 << 20

type digest [sha256.Size]byte

// reorder plans the day again in the best order that a short search finds. The search
// repeats itself exactly, so replicas agree, and remembering it only saves time.
func (p *Planner) reorder(ctx context.Context, expected *forecast.Forecast, request *restockv1.PlanDayRequest, given *forecast.Plan) (*forecast.Plan, error) {
	if len(given.Stops) < 2 {
		return given, nil
	}
	standing := len(given.Route.Customers) - len(given.Stops) // the customer where the vehicle is
	encoded, err := proto.MarshalOptions{Deterministic: true}.MarshalAppend([]byte{byte(standing)}, given.Route)
	if err != nil {
		return nil, err
	}
	name := digest(sha256.Sum256(encoded))
	order, known := p.orders.get(name)
	if !known {
		if order, err = planner.Reorder(ctx, given.Route, standing > 0); err != nil {
			return nil, err
		}
		p.orders.set(name, order, 64*len(order))
	}
	reordered := proto.CloneOf(request)
	reordered.Stops = slices.Clone(order[standing:])
	for _, added := range reordered.Added {
		// These were written for the stop that followed it.
		if after(order, added.Id) != after(append(order[:standing:standing], given.Stops...), added.Id) {
			added.ToNext, added.Detour = nil, nil
		}
	}
	return expected.Plan(reordered)
}

// after returns the stop that follows one, or "".
func after(order []string, stop string) string {
	if i := slices.Index(order, stop); i >= 0 && i+1 < len(order) {
		return order[i+1]
	}
	return ""
}
