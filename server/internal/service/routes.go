package service

import (
	"context"
	"sync/atomic"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/server/internal/heartbeat"
)

const maxQueryBytes = 256

// GetRoute returns a route as it was put, with its summary.
func (s *Service) GetRoute(ctx context.Context, request *restockv1.GetRouteRequest) (*restockv1.GetRouteResponse, error) {
	key, err := gate.From(ctx).Key(request.RouteId, fault.InvalidRequest)
	if err != nil {
		return nil, err
	}
	return s.Cache.Route(ctx, key, request.Revision)
}

// DeleteRoute removes a route from lists and from revision 0.
func (s *Service) DeleteRoute(ctx context.Context, request *restockv1.DeleteRouteRequest) (*restockv1.DeleteRouteResponse, error) {
	key, err := gate.From(ctx).Key(request.RouteId, fault.InvalidRequest)
	if err != nil {
		return nil, err
	}
	if err := s.Cache.Delete(ctx, key, request.ExpectedRevision); err != nil {
		return nil, err
	}
	s.Log.Info("route deleted", "fleet", key.Fleet, "route", key.Route)
	return &restockv1.DeleteRouteResponse{}, nil
}

// ListRoutes returns one page of the routes that the caller may see.
func (s *Service) ListRoutes(ctx context.Context, request *restockv1.ListRoutesRequest) (*restockv1.ListRoutesResponse, error) {
	if len(request.Query) > maxQueryBytes || !gate.IsPlainText(request.Query) {
		return nil, fault.InvalidRequest.Fieldf("query", "must be at most %d bytes, without control characters", maxQueryBytes)
	}
	call := gate.From(ctx)
	if call.Routes != nil {
		return s.Cache.ListAmong(ctx, call.Fleet, call.Routes, request)
	}
	return s.Cache.List(ctx, call.Fleet, request)
}

// WatchRoutes sends the routes that the caller may see, a marker, then each change.
func (s *Service) WatchRoutes(_ *restockv1.WatchRoutesRequest, stream restockv1.RouteService_WatchRoutesServer) error {
	call := gate.From(stream.Context())
	// The heartbeat repeats the marker, which is the only event that released clients drop.
	var current atomic.Bool
	send, stop := heartbeat.Start(s.Heartbeat, stream.Send, func(*restockv1.WatchRoutesResponse) *restockv1.WatchRoutesResponse {
		if !current.Load() {
			return nil
		}
		return &restockv1.WatchRoutesResponse{Type: restockv1.EventType_EVENT_TYPE_SNAPSHOT_END, Heartbeat: true}
	})
	defer stop()
	return s.Cache.Watch(stream.Context(), call.Fleet, func(event *restockv1.WatchRoutesResponse) error {
		if event.Type == restockv1.EventType_EVENT_TYPE_SNAPSHOT_END {
			defer current.Store(true)
		} else if !call.Covers(event.RouteId) {
			return nil
		}
		return send(event)
	})
}
