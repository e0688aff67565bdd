// Package sample makes small stored routes for tests, without the solver.
package sample

import (
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// Route returns a route with one customer who takes a fixed load, from 0 to 1,000.
// The load shows in the summary and the policy, and so tells revisions apart.
// The fixtures hold these routes: they must stay as they are.
func Route(id string, load int) policystore.Solved {
	const capacity, leg = 1000, 7
	name := "Tour " + id
	solved, err := policy.New(&restockv1.PolicyFile{
		RouteId: id, Name: name, Capacity: capacity, Levels: capacity, Layout: restockv1.Layout_LAYOUT_GOODS,
		InitialLoad: uint32(load), ExpectedCost: 2 * leg, Stops: []*restockv1.PolicyStop{{Id: "1"}},
	})
	if err != nil {
		panic(err)
	}
	file, err := solved.Encode()
	if err != nil {
		panic(err)
	}
	return policystore.Solved{
		Route: &restockv1.Route{Id: id, Name: name, Capacity: capacity, Customers: []*restockv1.Customer{{
			ToDepot:  proto.Float64(leg),
			Delivery: &restockv1.Law{Kind: &restockv1.Law_Fixed{Fixed: float64(load)}},
		}}},
		Summary: &restockv1.Summary{Name: name, ExpectedCost: 2 * leg, InitialLoad: float64(load), Step: 1, CustomerCount: 1},
		File:    file,
	}
}

// Load returns the load of the Route that a revision holds.
func Load(revision policystore.Revision) int { return int(revision.Policy.Outline().InitialLoad) }
