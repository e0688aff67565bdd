package server

import (
	"crypto/tls"
	"log/slog"
	"math"
	"net"
	"net/http"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/reflection"

	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/server/internal/httpapi"
)

const (
	handshakeTimeout = 20 * time.Second
	idleTimeout      = 5 * time.Minute // of a connection without a call
	maxHeaderBytes   = 32 << 10

	// Clients may ping every 10 s; half of that forgives a link that bunches them up.
	minPingGap = 5 * time.Second

	// A report is some 50 bytes, and larger reads bypass the buffer. The default of
	// 32 KiB would double the memory of a connected vehicle.
	readBufferBytes = 1 << 10
	// Write buffers are pooled, but a busy server has one in hand for most connections.
	writeBufferBytes = 4 << 10
	// Fixed windows bound what a stream can queue, and spare each report the ping
	// with which gRPC would measure the link.
	streamWindowBytes     = 256 << 10
	connectionWindowBytes = 1 << 20
)

func (s *Server) buildGRPC(pingGap time.Duration) {
	c := s.config
	options := []grpc.ServerOption{
		grpc.UnknownServiceHandler(gate.RefuseUnknown),
		grpc.MaxRecvMsgSize(int(c.MaxMessageBytes)),
		grpc.MaxHeaderListSize(maxHeaderBytes),
		// Clients wait in silence at this limit, so it lies above the one that the gate refuses at.
		grpc.MaxConcurrentStreams(uint32(min(c.MaxStreamsPerCaller, math.MaxInt32-100) + 100)),
		grpc.ConnectionTimeout(handshakeTimeout),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: c.Keepalive, Timeout: c.Keepalive / 2, MaxConnectionIdle: idleTimeout}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: pingGap, PermitWithoutStream: true}),
		grpc.ReadBufferSize(readBufferBytes),
		grpc.WriteBufferSize(writeBufferBytes),
		grpc.StaticStreamWindowSize(streamWindowBytes),
		grpc.StaticConnWindowSize(connectionWindowBytes),
	}
	if s.certs != nil {
		options = append(options, grpc.Creds(credentials.NewTLS(s.certs.Config("h2"))))
	}
	s.grpc, s.health = grpc.NewServer(options...), health.NewServer()

	guarded := s.gate.Before(s.grpc)
	for _, service := range s.services {
		guarded.RegisterService(service.Description, service.Implementation)
	}
	for name := range s.grpc.GetServiceInfo() {
		s.health.SetServingStatus(name, grpc_health_v1.HealthCheckResponse_SERVING)
	}
	grpc_health_v1.RegisterHealthServer(guarded, s.health)
	reflection.Register(guarded)
}

func (s *Server) buildHTTP() error {
	c := s.config
	page, err := c.page()
	if err != nil {
		return err
	}
	handler, err := httpapi.New(httpapi.Options{
		Services: s.services, Policies: s.service, Page: page, Gate: s.gate, Metrics: s.metrics.Handler(), Ready: s.readiness,
		MaxBodyBytes: c.MaxMessageBytes, Timeout: c.HTTPTimeout, Origins: c.HTTPAllowOrigins, Profiles: c.Pprof,
		LocalOnly: !c.hasTokens() && isLoopback(s.HTTPAddr()),
	})
	if err != nil {
		return err
	}
	s.http = &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: min(c.HTTPTimeout, handshakeTimeout),
		ReadTimeout:       c.HTTPTimeout,
		WriteTimeout:      2 * c.HTTPTimeout, // counts from the request's start
		IdleTimeout:       idleTimeout,
		MaxHeaderBytes:    maxHeaderBytes,
		// Strangers' failed handshakes would fill the log.
		ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelDebug),
	}
	if s.certs != nil && s.httpListener != nil {
		s.httpListener = tls.NewListener(s.httpListener, s.certs.Config("h2", "http/1.1"))
	}
	return nil
}

func isLoopback(address string) bool {
	host, _, _ := net.SplitHostPort(address)
	return httpapi.IsLoopback(host)
}
