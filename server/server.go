// Package server runs restock's gRPC services and, on a port of its own, their
// HTTP form with the web page, probes and metrics.
//
//	config := server.DefaultConfig()
//	config.Store = "routes.db"
//	srv, err := server.New(ctx, config, slog.Default())
//	...
//	err = srv.Serve(ctx) // until ctx ends
//
// A call passes the gate (token, limits, metrics), then a service, which answers
// from the policy cache or sends a route through the pool of solvers to the store.
package server

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/health"

	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/certs"
	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/server/internal/limit"
	"github.com/restockd/restock/server/internal/pool"
	"github.com/restockd/restock/server/internal/service"
	"github.com/restockd/restock/server/internal/telemetry"
)

// Server is one replica. It keeps nothing that is not in its store.
type Server struct {
	config   Config
	log      *slog.Logger
	metrics  *telemetry.Metrics
	certs    *certs.Reloader // nil without TLS
	gate     *gate.Gate
	store    policystore.Store
	cache    *policystore.Cache
	service  *service.Service
	services services

	connections  *limit.Connections
	grpcListener net.Listener
	httpListener net.Listener // nil without HTTP
	grpc         *grpc.Server
	http         *http.Server
	health       *health.Server

	stopping atomic.Bool
	cleanups []func()
}

// New binds the ports, opens the store and puts the configured routes. The context
// bounds only that start. Call [Server.Serve] next, which also releases everything.
func New(ctx context.Context, config Config, log *slog.Logger) (*Server, error) {
	return newServer(ctx, config, log, seams{})
}

// seams are what tests replace. The zero value is the real thing.
type seams struct {
	prepare           func(*restockv1.Route) (pool.Plan, error)
	pingGap           time.Duration
	documentedStreams bool
}

func newServer(ctx context.Context, config Config, log *slog.Logger, seams seams) (*Server, error) {
	if err := config.Validate(); err != nil {
		return nil, err
	}
	s := &Server{config: config, log: log, metrics: telemetry.NewMetrics(), connections: limit.NewConnections(config.MaxConnections)}
	if err := s.start(ctx, seams); err != nil {
		s.release()
		return nil, err
	}
	return s, nil
}

func (s *Server) start(ctx context.Context, seams seams) (err error) {
	if err := s.loadCerts(); err != nil {
		return err
	}
	if err := s.openGate(ctx, seams); err != nil {
		return err
	}
	if s.grpcListener, err = s.listen(ctx, "gRPC", s.config.Listen); err != nil {
		return err
	}
	if s.config.HTTPListen != "" {
		if s.httpListener, err = s.listen(ctx, "HTTP", s.config.HTTPListen); err != nil {
			return err
		}
	}
	if err := s.openStore(ctx); err != nil {
		return err
	}
	solvers := pool.New(pool.Options{
		Workers: s.config.workers(), Bytes: s.config.SolveBytes, Timeout: s.config.SolveTimeout,
		Decisions: s.metrics.Decisions, Prepare: seams.prepare,
	})
	if err := s.addServices(solvers); err != nil {
		return err
	}
	s.addGauges(solvers)
	if err := s.seed(ctx); err != nil {
		return err
	}
	if err := s.buildHTTP(); err != nil {
		return err
	}
	s.buildGRPC(cmp.Or(seams.pingGap, minPingGap))
	return nil
}

func (s *Server) listen(ctx context.Context, protocol, address string) (net.Listener, error) {
	// gRPC pings and HTTP times out; TCP's own probes would only wake phones' radios more often.
	listener, err := (&net.ListenConfig{KeepAlive: -1}).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("serve %s: %w", protocol, err)
	}
	s.onRelease(func() { listener.Close() })
	return s.connections.Listener(listener), nil
}

// Addr returns the address of the gRPC port.
func (s *Server) Addr() string { return s.grpcListener.Addr().String() }

// HTTPAddr returns the address of the HTTP port, or "" if there is none.
func (s *Server) HTTPAddr() string {
	if s.httpListener == nil {
		return ""
	}
	return s.httpListener.Addr().String()
}

func (s *Server) onRelease(cleanup func()) { s.cleanups = append(s.cleanups, cleanup) }

func (s *Server) release() {
	for _, cleanup := range slices.Backward(s.cleanups) {
		cleanup()
	}
}
