// Package service implements restock.v1 on a cache of policies and a pool of
// solvers. Every handler runs behind the gate, which says who is calling.
package service

import (
	"log/slog"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/dayplan"
	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/server/internal/pool"
	"github.com/restockd/restock/server/internal/telemetry"
)

// Options are the parts of the services.
type Options struct {
	Cache   *policystore.Cache
	Pool    *pool.Pool
	Planner *dayplan.Planner
	// Queue is how many routes may be on their way to the store at once.
	Queue int
	// Heartbeat is the silence after which a watch sends one.
	Heartbeat time.Duration
	Gate      *gate.Gate
	Metrics   *telemetry.Metrics
	Log       *slog.Logger
}

// Service is both PolicyService and RouteService.
type Service struct {
	restockv1.UnimplementedPolicyServiceServer
	restockv1.UnimplementedRouteServiceServer
	Options
	queue *semaphore.Weighted
}

// New returns the services.
func New(options Options) *Service {
	return &Service{Options: options, queue: semaphore.NewWeighted(int64(options.Queue))}
}
