package server

import (
	"google.golang.org/grpc"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/dayplan"
	"github.com/restockd/restock/server/internal/days"
	"github.com/restockd/restock/server/internal/httpapi"
	"github.com/restockd/restock/server/internal/pool"
	"github.com/restockd/restock/server/internal/rounds"
	"github.com/restockd/restock/server/internal/service"
	"github.com/restockd/restock/server/internal/session"
	"github.com/restockd/restock/server/internal/uploads"
)

// addServices makes every service. Each is served by gRPC, Connect and gRPC-Web, behind
// the gate, whose rules must name the role for each of its methods.
func (s *Server) addServices(solvers *pool.Pool) error {
	c := s.config
	journal, err := days.New(days.Options{
		Store: s.store, Routes: s.cache, Retention: c.JournalRetention, Heartbeat: c.heartbeat(), Pool: solvers, Logger: s.log,
	})
	if err != nil {
		return err
	}
	s.onRelease(journal.Close)
	restockv1.RegisterDayServiceServer(&s.services, journal)

	s.service = service.New(service.Options{
		Cache: s.cache, Pool: solvers, Planner: dayplan.New(s.cache, journal, s.log),
		Queue: c.SolveQueue, Heartbeat: c.heartbeat(), Gate: s.gate, Metrics: s.metrics, Log: s.log,
	})
	restockv1.RegisterPolicyServiceServer(&s.services, s.service)
	restockv1.RegisterRouteServiceServer(&s.services, s.service)

	restockv1.RegisterImportServiceServer(&s.services, uploads.New(uploads.Options{Pool: solvers, Routes: s.service, Journal: journal}))
	restockv1.RegisterPlannerServiceServer(&s.services, rounds.New(rounds.Options{Pool: solvers, Searches: c.MaxSearches, Longest: c.MaxSearchTime}))
	restockv1.RegisterSessionServiceServer(&s.services, session.New(session.Options{
		Cache: s.cache, Verifier: s.gate.Verifier, MaxMessageBytes: c.MaxMessageBytes, Log: s.log,
	}))
	return nil
}

// services collects what is registered, for both ports to serve.
type services []httpapi.Service

// RegisterService implements [grpc.ServiceRegistrar].
func (s *services) RegisterService(description *grpc.ServiceDesc, implementation any) {
	*s = append(*s, httpapi.Service{Description: description, Implementation: implementation})
}
