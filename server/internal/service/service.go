// Package service implements restock.v1 on a cache of policies and a pool of
// solvers. Every handler runs behind the gate, which says who is calling.
package service

import (
	"log/slog"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/sync/semaphore"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/server/internal/pool"
	"github.com/restockd/restock/server/internal/telemetry"
)

const maxIDBytes = 128

// Options are the parts of the services.
type Options struct {
	Cache *policystore.Cache
	Pool  *pool.Pool
	// Queue is how many routes may be on their way to the store at once.
	Queue   int
	Gate    *gate.Gate
	Metrics *telemetry.Metrics
	Log     *slog.Logger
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

// keyFor is the only way from a request's route id to the store, so that the fleet
// always comes from the token.
func keyFor(grant *auth.Grant, routeID string, invalid fault.Kind) (policystore.Key, error) {
	if routeID == "" {
		return policystore.Key{}, invalid.Fieldf("route_id", "is required")
	}
	if err := grant.CheckRoute(routeID); err != nil {
		return policystore.Key{}, err
	}
	if !couldBeID(routeID) {
		return policystore.Key{}, fault.RouteNotFound.Fieldf("route_id", "there is no route %.140q", routeID)
	}
	return policystore.Key{Fleet: grant.Fleet, Route: routeID}, nil
}

func couldBeID(id string) bool { return len(id) <= maxIDBytes && isPlainText(id) }

// isPlainText keeps from the database what it would fail on, as if it were away.
func isPlainText(text string) bool {
	return utf8.ValidString(text) && !strings.ContainsFunc(text, unicode.IsControl)
}
