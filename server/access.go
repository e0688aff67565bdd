package server

import (
	"cmp"
	"context"
	"time"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/server/internal/certs"
	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/server/internal/limit"
	"github.com/restockd/restock/server/internal/telemetry"
)

const traceFlushTimeout = time.Second

func (s *Server) loadCerts() (err error) {
	if c := s.config; c.TLSCert != "" {
		s.certs, err = certs.Load(certs.Files{Cert: c.TLSCert, Key: c.TLSKey, ClientCA: c.TLSClientCA}, s.log)
	}
	return err
}

func (s *Server) openGate(ctx context.Context, seams seams) error {
	verifier, err := s.newVerifier(ctx)
	if err != nil {
		return err
	}
	traces, err := s.newTraces(ctx)
	if err != nil {
		return err
	}
	s.gate = gate.New(gate.Options{
		Verifier: verifier, Metrics: s.metrics, Traces: traces, Log: s.log, DocumentedStreams: seams.documentedStreams,
		Quotas: limit.Quotas{
			Streams: s.config.MaxStreams, StreamsPerCaller: s.config.MaxStreamsPerCaller,
			Rate: s.config.MaxRate, PlanRate: cmp.Or(s.config.MaxPlanRate, defaultPlanRate),
		},
	})
	return nil
}

// newVerifier returns nil for a server that asks for no tokens.
func (s *Server) newVerifier(ctx context.Context) (*auth.Verifier, error) {
	c := s.config
	if !c.hasTokens() {
		return nil, nil
	}
	verifier, err := s.newTokenVerifier(ctx)
	if err != nil || c.AuthLinkSecretFile == "" {
		return verifier, err
	}
	secret, err := auth.ReadSecret(c.AuthLinkSecretFile)
	if err != nil {
		return nil, err
	}
	return verifier.WithLinks(secret), nil
}

func (s *Server) newTokenVerifier(ctx context.Context) (*auth.Verifier, error) {
	c := s.config
	if c.AuthSecretFile != "" {
		secret, err := auth.ReadSecret(c.AuthSecretFile)
		if err != nil {
			return nil, err
		}
		return auth.NewSecretVerifier(secret, c.claims()), nil
	}
	refreshing, stop := context.WithCancel(context.WithoutCancel(ctx))
	s.onRelease(stop)
	return auth.NewProviderVerifier(refreshing, auth.Provider{
		Issuer: c.AuthIssuer, Audience: c.AuthAudience, KeysURL: c.AuthJWKSURL, Claims: c.claims(), Trusted: c.trustsKeysFrom,
	}, s.log)
}

func (s *Server) newTraces(ctx context.Context) (*telemetry.Traces, error) {
	if s.config.TraceURL == "" {
		return nil, nil
	}
	traces, err := telemetry.NewTraces(ctx, s.config.TraceURL)
	if err != nil {
		return nil, err
	}
	s.onRelease(func() {
		ctx, cancel := context.WithTimeout(context.Background(), traceFlushTimeout)
		defer cancel()
		if err := traces.Close(ctx); err != nil {
			s.log.Warn("some traces were not sent", "error", err)
		}
	})
	return traces, nil
}
