package service

import (
	"context"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/server/internal/telemetry"
)

// A route and its summary together stay within a stock client's 4 MiB.
const (
	maxRouteBytes   = 4<<20 - 256<<10
	maxWarningBytes = 128 << 10
)

// placeBytes of a route take one place in the queue, which so bounds memory too.
const placeBytes = 64 << 10

// put is one route on its way to the store.
type put struct {
	grant    *auth.Grant
	route    *restockv1.Route
	expected *uint32
	bytes    int
	workers  workers
}

func (s *Service) newPut(grant *auth.Grant, route *restockv1.Route, expected *uint32) put {
	return put{grant: grant, route: route, expected: expected, bytes: proto.Size(route), workers: s.newWorkers()}
}

// places returns how much the put takes of a queue of the given length.
func (p put) places(length int) int64 { return placesFor(p.bytes, length) }

func placesFor(bytes, length int) int64 { return int64(min(1+bytes/placeBytes, length)) }

// PutRoute solves a route and stores it, unless it is unchanged.
func (s *Service) PutRoute(ctx context.Context, request *restockv1.PutRouteRequest) (*restockv1.PutRouteResponse, error) {
	p := s.newPut(&gate.From(ctx).Grant, request.Route, request.ExpectedRevision)
	if !s.queue.TryAcquire(p.places(s.Queue)) {
		return nil, fault.SolverBusy.Errorf("too many routes are waiting to be solved; try again shortly, or preload them")
	}
	defer s.queue.Release(p.places(s.Queue))
	response, err := s.store(ctx, p)
	if err == nil && !response.Unchanged {
		s.Log.Info("route stored", "fleet", p.grant.Fleet, "route", p.route.Id, "revision", response.Summary.Revision)
	}
	return response, err
}

// Seed puts a route on the operator's authority, outside any call.
func (s *Service) Seed(ctx context.Context, fleet string, route *restockv1.Route) (*restockv1.PutRouteResponse, error) {
	return s.store(ctx, s.newPut(&auth.Grant{Fleet: fleet, Role: auth.Planner}, route, nil))
}

func (s *Service) store(ctx context.Context, p put) (response *restockv1.PutRouteResponse, err error) {
	defer func() { s.Metrics.Puts.WithLabelValues(resultOf(err, response.GetUnchanged())).Inc() }()
	defer s.Gate.Recover(&err)
	if err := p.check(); err != nil {
		return nil, err
	}
	summary, err := s.Cache.Unchanged(ctx, p.grant.Fleet, p.route, p.expected)
	if err != nil {
		return nil, err
	} else if summary != nil {
		return &restockv1.PutRouteResponse{Summary: summary, Unchanged: true}, nil
	}

	result, err := p.workers.Solve(ctx, p.route)
	if err != nil {
		return nil, err
	}
	storing := telemetry.StartStep(ctx, "store")
	solved := policystore.Solved{Route: p.route, Summary: result.Summary, File: result.File}
	summary, unchanged, err := s.Cache.Put(storing, p.grant.Fleet, solved, p.expected)
	telemetry.EndSpan(storing, err)
	if err != nil {
		return nil, err
	}
	return &restockv1.PutRouteResponse{Summary: summary, Unchanged: unchanged}, nil
}

// check covers what the solver does not, and what must hold before the store is asked.
func (p put) check() error {
	switch {
	case p.route == nil:
		return fault.InvalidRoute.Fieldf("route", "is required")
	case p.route.Id == "":
		return fault.InvalidRoute.Fieldf("id", "is required")
	case !gate.CouldBeID(p.route.Id):
		return fault.InvalidRoute.Fieldf("id", "must be at most %d bytes, without control characters", gate.MaxIDBytes)
	case p.bytes > maxRouteBytes:
		return fault.RouteTooLarge.Fieldf("route", "takes %d bytes; the limit is %d", p.bytes, maxRouteBytes)
	}
	if err := p.grant.CheckRoute(p.route.Id); err != nil {
		return err
	}
	return refuseUnknownFields(p.route, fault.InvalidRoute, "route")
}

func resultOf(err error, unchanged bool) string {
	switch {
	case err != nil:
		return "failed"
	case unchanged:
		return "unchanged"
	}
	return "stored"
}
