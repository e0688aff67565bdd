package server

import (
	"strconv"
	"testing"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func manyRoutes(count int) (routes []*restockv1.Route) {
	for i := range count {
		routes = append(routes, smallRoute(strconv.Itoa(i), 5))
	}
	return routes
}

func TestPreloadKeepsOrder(t *testing.T) {
	t.Parallel()
	f := start(t, func(s *setup) { s.SolveWorkers = 4 })
	var routes []*restockv1.Route
	for version := range 40 {
		route := smallRoute("repeated", float64(100-version))
		routes = append(routes, route, route, smallRoute("bad", -1), smallRoute(strconv.Itoa(version), 5))
	}
	responses := must(f.preload(routes...))
	want(t, "responses", len(responses), len(routes))
	for i, response := range responses {
		want(t, "id", response.RouteId, routes[i].Id)
		want(t, "unchanged", response.Unchanged, i%4 == 1)
		switch i % 4 {
		case 0, 1:
			want(t, "revision", response.GetSummary().GetRevision(), uint32(1+i/4))
			want(t, "first load", response.GetSummary().GetInitialLoad(), routes[i].Capacity)
		case 2:
			wantField(t, fault.FromProto(response.GetError()), fault.InvalidRoute, "capacity")
		case 3:
			want(t, "revision", response.GetSummary().GetRevision(), 1)
		}
	}
}

func TestPreloadAnswersWithoutWaitingForMore(t *testing.T) {
	t.Parallel()
	f := start(t)
	stream := must(f.PreloadRoutes(f.ctx))
	request := &restockv1.PreloadRoutesRequest{Route: smallRoute("a", 5), ExpectedRevision: new(uint32(0))}
	check(t, stream.Send(request))
	want(t, "revision", must(stream.Recv()).GetSummary().GetRevision(), 1)
	request.Route.Capacity++
	check(t, stream.Send(request))
	wantKind(t, fault.FromProto(must(stream.Recv()).GetError()), fault.RevisionConflict)
}

func TestPreloadIsSlowedNotRefused(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		routes int
		limit  func(*setup)
	}{
		"by default":     {10_000, func(*setup) {}},
		"past the rate":  {50, func(s *setup) { s.MaxRate = 40 }},
		"past the queue": {50, func(s *setup) { s.SolveQueue = 2 }},
	} {
		if raceDetector {
			c.routes = min(c.routes, 500)
		}
		responses := must(start(t, c.limit).preload(manyRoutes(c.routes)...))
		want(t, name+": responses", len(responses), c.routes)
		for _, response := range responses {
			if response.GetSummary().GetRevision() != 1 {
				t.Fatalf("%s: %v", name, response)
			}
		}
	}
}
