package server

import (
	"context"
	"fmt"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// zigzag is a route whose customers lie east and west of the depot by turns.
func zigzag(customers int) []*restockv1.Route {
	route := &restockv1.Route{
		Id: "zigzag", Capacity: 20, Sites: []*restockv1.Site{{Id: "depot", Location: &restockv1.Location{}}},
		Legs: &restockv1.Legs{Places: []string{"depot"}, Costs: []float64{0}},
	}
	for i := range customers {
		route.Customers = append(route.Customers, &restockv1.Customer{
			Id: fmt.Sprint("c", i), Location: &restockv1.Location{Lat: float64(i) / 1000, Lon: 0.1 - 0.2*float64(i%2)}, ToDepot: new(14.0),
			Delivery: &restockv1.Law{Kind: &restockv1.Law_Poisson{Poisson: &restockv1.PoissonLaw{Mean: new(3.0)}}},
		})
	}
	return []*restockv1.Route{route}
}

type roundsStream = grpc.ServerStreamingClient[restockv1.PlanRoundsResponse]

func (f *fixture) planRounds(ctx context.Context, fleet string, role auth.Role, request *restockv1.PlanRoundsRequest) roundsStream {
	ctx = metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+tokenFor(fleet, role, "zigzag"))
	return must(restockv1.NewPlannerServiceClient(f.conn).PlanRounds(ctx, request))
}

func finalPlan(stream roundsStream) (*restockv1.RoundsPlan, error) {
	for {
		if update, err := stream.Recv(); err != nil || update.GetPlan() != nil {
			return update.GetPlan(), err
		}
	}
}

func TestPlannedRoundsCanBePut(t *testing.T) {
	f := start(t, withTokens(t))
	request := &restockv1.PlanRoundsRequest{Routes: zigzag(10), Vehicles: 2, MaxLoad: 16, Iterations: 2000}
	plan := must(finalPlan(f.planRounds(f.ctx, "north", auth.Planner, request)))
	if len(plan.Rounds) != 2 || plan.ExpectedCost > plan.GivenCost/2 {
		t.Fatalf("%d rounds cost %v, against %v", len(plan.Rounds), plan.ExpectedCost, plan.GivenCost)
	}
	backend := metadata.AppendToOutgoingContext(f.ctx, "authorization", "Bearer "+tokenFor("north", auth.Planner))
	for _, round := range plan.Rounds {
		if got := must(f.PutRoute(backend, &restockv1.PutRouteRequest{Route: round.Route})).Summary.ExpectedCost; got != round.ExpectedCost {
			t.Errorf("%s costs %v once it is put, and %v in the plan", round.Route.Id, got, round.ExpectedCost)
		}
	}

	if _, err := finalPlan(f.planRounds(f.ctx, "north", auth.Driver, request)); !fault.RoleDenied.Is(err) {
		t.Errorf("a driver got %v", err)
	}
	request.MaxLoad = 10
	if _, err := finalPlan(f.planRounds(f.ctx, "north", auth.Planner, request)); !fault.LimitsNotMet.Is(err) || fault.From(err).Field != "max_load" {
		t.Errorf("too small a load got %v", err)
	}
}

func TestSearchesAreBoundedAndCanBeCancelled(t *testing.T) {
	f := start(t, withTokens(t), func(s *setup) { s.MaxSearches = 2 })
	long := &restockv1.PlanRoundsRequest{Routes: zigzag(300), Seconds: 100}
	brief := &restockv1.PlanRoundsRequest{Routes: zigzag(4), Iterations: 10}
	ctx, cancel := context.WithCancel(f.ctx)
	defer cancel()
	for stream := f.planRounds(ctx, "north", auth.Planner, long); ; {
		if progress := must(stream.Recv()).GetProgress(); progress.GetEstimatedCost() > 0 {
			if got := len(progress.Rounds[0].Customers); got != 300 {
				t.Errorf("the progress shows %d customers", got)
			}
			break
		}
	}

	if _, err := finalPlan(f.planRounds(f.ctx, "north", auth.Planner, brief)); !fault.PlannerBusy.Is(err) {
		t.Errorf("the fleet's second search got %v", err)
	}
	if _, err := finalPlan(f.planRounds(f.ctx, "south", auth.Planner, brief)); err != nil {
		t.Errorf("another fleet's search got %v", err)
	}
	cancel()
	for err := fault.PlannerBusy.Errorf("not asked yet"); err != nil; _, err = finalPlan(f.planRounds(f.ctx, "north", auth.Planner, brief)) {
		if !fault.PlannerBusy.Is(err) {
			t.Fatalf("after the cancel: %v", err)
		}
	}

	long.Seconds = 1000
	if _, err := finalPlan(f.planRounds(f.ctx, "north", auth.Planner, long)); fault.From(err).Field != "seconds" {
		t.Errorf("too long a search got %v", err)
	}
}
