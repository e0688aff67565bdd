// Package session implements SessionService: what a caller may do, and drivers' links.
package session

import (
	"context"
	"log/slog"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
)

const (
	defaultLifetime = 16 * time.Hour
	maxLifetimeDays = 31
)

// Options are the parts of the service.
type Options struct {
	Cache *policystore.Cache
	// Verifier is nil on a server that asks for no tokens.
	Verifier        *auth.Verifier
	MaxMessageBytes int64
	Log             *slog.Logger
}

// Service is SessionService.
type Service struct {
	restockv1.UnimplementedSessionServiceServer
	Options
}

// New returns the service.
func New(options Options) *Service { return &Service{Options: options} }

// GetSession says what the caller's token allows.
func (s *Service) GetSession(ctx context.Context, _ *restockv1.GetSessionRequest) (*restockv1.GetSessionResponse, error) {
	call := gate.From(ctx)
	response := &restockv1.GetSessionResponse{
		Fleet: call.Fleet, Role: string(call.Role), AllRoutes: call.Routes == nil, Routes: call.Routes,
		Tokens: s.Verifier != nil, DriverTokens: s.Verifier == nil || s.Verifier.SignsLinks(),
		MaxMessageBytes: uint32(s.MaxMessageBytes),
	}
	if s.Verifier != nil {
		response.ExpireTime = timestamppb.New(call.Expiry)
	}
	return response, nil
}

// CreateDriverToken makes the token of a driver's link. It may outlive the caller's own,
// since a provider's tokens last minutes and a shift lasts hours.
func (s *Service) CreateDriverToken(ctx context.Context, request *restockv1.CreateDriverTokenRequest) (*restockv1.CreateDriverTokenResponse, error) {
	lifetime := defaultLifetime
	if request.Lifetime != nil {
		lifetime = request.Lifetime.AsDuration()
	}
	if lifetime <= 0 || lifetime > maxLifetimeDays*24*time.Hour {
		return nil, fault.InvalidRequest.Fieldf("lifetime", "must be above zero and at most %d days", maxLifetimeDays)
	}
	call := gate.From(ctx)
	key, err := call.Key(request.RouteId, fault.InvalidRequest)
	if err != nil {
		return nil, err
	}
	if _, err := s.Cache.Policy(ctx, key, 0); err != nil {
		return nil, err
	}
	switch {
	case s.Verifier == nil:
		return &restockv1.CreateDriverTokenResponse{}, nil
	case !s.Verifier.SignsLinks():
		return nil, fault.LinksOff.Errorf("this server has no secret to sign drivers' links with; its operator can give one with --auth-link-secret-file")
	}
	token, expiry, err := s.Verifier.SignLink(key.Fleet, key.Route, lifetime)
	if err != nil {
		return nil, err
	}
	s.Log.Info("driver's link made", "fleet", key.Fleet, "route", key.Route, "by", call.Subject, "expires", expiry)
	return &restockv1.CreateDriverTokenResponse{Token: token, ExpireTime: timestamppb.New(expiry)}, nil
}
