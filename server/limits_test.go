package server

import (
	"bytes"
	"context"
	"strconv"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/pool"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/policy"
)

func TestStreamLimits(t *testing.T) {
	t.Parallel()
	f := start(t, withTokens(t), func(s *setup) { s.MaxStreams, s.MaxStreamsPerCaller = 3, 2 })
	open := func(caller *fixture) error { return errorOf(caller.drive().ask(startOfDay("none"))) }
	first, hangUp := f.as(tokenFor("north", auth.Driver)).cancellable()
	second := f.as(tokenFor("south", auth.Driver))
	wantKind(t, open(first), fault.RouteNotFound)
	wantKind(t, open(first), fault.RouteNotFound)
	wantKind(t, open(first), fault.TooManyStreams)
	wantKind(t, open(second), fault.RouteNotFound)
	wantKind(t, open(second), fault.TooManyStreams)
	want(t, "over HTTP", second.fetch("POST", "/v1/decide", "{}").status, 429)
	must(grpc_health_v1.NewHealthClient(f.conn).Check(f.ctx, nil))
	hangUp()
	eventually(t, "there is room again", func() bool { return fault.RouteNotFound.Is(open(second)) })
}

func TestConnectionLimit(t *testing.T) {
	t.Parallel()
	f := start(t, func(s *setup) { s.MaxConnections = 1 })
	must(f.put(smallRoute("a", 5)))
	wantKind(t, errorOf(f.over().decide(startOfDay("a"))), fault.TooManyConnections)
	wantText(t, f.fetch("GET", "/v1/routes", "").body, fault.TooManyConnections.Reason)
	eventually(t, "the surplus connection is closed", func() bool { return f.connections.Count() == 1 })
	must(f.decide(startOfDay("a")))
	f.conn.Close()
	eventually(t, "there is room again", func() bool { return f.connections.Count() == 0 })
	must(f.over().decide(startOfDay("a")))
}

func TestEachCallerHasItsOwnRate(t *testing.T) {
	t.Parallel()
	f := start(t, withTokens(t), func(s *setup) { s.MaxRate = 5 })
	hasty := f.as(tokenFor("north", auth.Driver, "a"))
	stream := hasty.drive()
	eventually(t, "the stream is limited", func() bool { return fault.RateLimited.Is(errorOf(stream.ask(startOfDay("a")))) })
	eventually(t, "calls are limited", func() bool { return fault.RateLimited.Is(errorOf(hasty.decide(startOfDay("a")))) })
	eventually(t, "HTTP is limited", func() bool { return hasty.fetch("POST", "/v1/decide", "{}").status == 429 })
	wantKind(t, errorOf(f.as(tokenFor("north", auth.Driver, "b")).decide(startOfDay("b"))), fault.RouteNotFound)
	eventually(t, "the stream goes on", func() bool { return fault.RouteNotFound.Is(errorOf(stream.ask(startOfDay("a")))) })
}

// routeOfSize pads a route with outcomes, to a little under the given size.
func routeOfSize(bytes int) *restockv1.Route {
	route := &restockv1.Route{Id: "large", Capacity: 5}
	table := &restockv1.TableLaw{Values: make([]float64, 1000)}
	customer := &restockv1.Customer{ToDepot: new(1.0), ToNext: new(1.0), Delivery: &restockv1.Law{Kind: &restockv1.Law_Table{Table: table}}}
	for range bytes / (proto.Size(customer) + 3) {
		route.Customers = append(route.Customers, proto.CloneOf(customer))
	}
	route.Customers[len(route.Customers)-1].ToNext = nil
	return route
}

// bloatedPlan gives a policy file and warnings that each pass a stock client's limit.
type bloatedPlan struct{ *solver.Plan }

func (p bloatedPlan) Solve(ctx context.Context) (*solver.Result, error) {
	result := must(p.Plan.Solve(ctx))
	file := proto.CloneOf(result.Policy.File())
	file.Name = strings.Repeat("n", 5<<20)
	result.File = must(must(policy.New(file)).Encode())
	for i := range 50_000 {
		result.Summary.Warnings = append(result.Summary.Warnings, strings.Repeat("w", 100)+strconv.Itoa(i))
	}
	return result, nil
}

func TestAStockClientCanFetchAllThatWasAccepted(t *testing.T) {
	t.Parallel()
	f := start(t, func(s *setup) {
		s.prepare = func(route *restockv1.Route) (pool.Plan, error) {
			plan, err := solver.Prepare(route, solver.Options{})
			return bloatedPlan{plan}, err
		}
	})
	want(t, "a message past the limit", status.Code(errorOf(f.put(routeOfSize(5<<20)))), codes.ResourceExhausted)
	wantKind(t, errorOf(f.put(routeOfSize(4<<20-64<<10))), fault.RouteTooLarge)

	largest := routeOfSize(4<<20 - 256<<10 - 20)
	warnings := must(f.put(largest)).Summary.Warnings
	wantText(t, warnings[len(warnings)-1], "more warnings are left out")
	want(t, "the route", proto.Equal(must(f.GetRoute(f.ctx, &restockv1.GetRouteRequest{RouteId: "large"})).Route, largest), true)
	want(t, "list", f.listed(), "large@1")
	file := must(f.policyFile("large", 0))
	want(t, "the policy's name", len(must(policy.Decode(file)).File().Name), 5<<20)
	want(t, "the policy over HTTP", bytes.Equal([]byte(f.fetch("GET", "/v1/routes/large/policy", "").body), file), true)
}
