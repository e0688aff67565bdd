package server

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"google.golang.org/grpc"
)

// lastWords is how long clients get to read their final answers once no call is running.
const lastWords = 500 * time.Millisecond

// Serve answers calls until ctx ends or a port fails. It then shuts down in bounded
// time, whatever clients do, and closes the store. It may be called once.
func (s *Server) Serve(ctx context.Context) error {
	defer s.release()
	var ports sync.WaitGroup
	failed := make(chan error, 2)
	ports.Go(func() {
		if err := s.grpc.Serve(s.grpcListener); err != nil && !errors.Is(err, grpc.ErrServerStopped) {
			failed <- fmt.Errorf("serve gRPC: %w", err)
		}
	})
	if s.httpListener != nil {
		ports.Go(func() {
			if err := s.http.Serve(s.httpListener); !errors.Is(err, http.ErrServerClosed) {
				failed <- fmt.Errorf("serve HTTP: %w", err)
			}
		})
	}
	s.announce()

	var err error
	select {
	case <-ctx.Done():
	case err = <-failed:
	}
	s.shutDown()
	ports.Wait()
	s.log.Info("stopped")
	return err
}

func (s *Server) announce() {
	c := s.config
	s.log.Info("listening", "grpc", s.Addr(), "http", s.HTTPAddr(), "tls", s.certs != nil, "tokens", c.hasTokens(), "store", s.store.String())
	switch exposed := !isLoopback(s.Addr()) || s.httpListener != nil && !isLoopback(s.HTTPAddr()); {
	case exposed && !c.hasTokens():
		s.log.Warn("no tokens are asked for: anyone who reaches this server can change every route")
	case exposed && s.certs == nil:
		s.log.Warn("no TLS: tokens travel in the clear, unless a proxy in front ends TLS")
	}
}

// readiness stays true while the store is away. All replicas lose it together, and
// taking them all out would silence drivers whose policies are cached.
func (s *Server) readiness() (ready bool, text string) {
	switch {
	case s.stopping.Load():
		return false, "shutting down"
	case s.cache.Err() != nil:
		return true, "ready, but the store is away: only cached policies answer"
	case s.cache.WriteErr() != nil:
		return true, "ready, but the store cannot be written to: stored policies answer"
	}
	return true, "ready"
}

func (s *Server) shutDown() {
	s.log.Info("shutting down")
	s.stopping.Store(true)
	s.health.Shutdown()
	time.Sleep(s.config.ShutdownDelay)

	ctx, cancel := context.WithTimeout(context.Background(), s.config.ShutdownTimeout)
	defer cancel()
	var draining sync.WaitGroup
	draining.Go(s.grpc.GracefulStop)
	draining.Go(func() { _ = s.http.Shutdown(ctx) }) // what it leaves open is closed below
	drained := make(chan struct{})
	go func() {
		draining.Wait()
		close(drained)
	}()
	s.gate.Close()
	s.gate.Wait(ctx)

	// A client that reads nothing, or never finishes its handshake, would hold a graceful stop for ever.
	select {
	case <-drained:
	case <-ctx.Done():
	case <-time.After(lastWords):
	}
	cancel()
	s.connections.CloseAll()
	select {
	case <-drained:
	case <-time.After(lastWords):
		s.log.Warn("some calls did not end when cancelled")
		s.grpc.Stop()
	}
}
