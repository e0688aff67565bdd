// Package gate stands before every call, over gRPC or HTTP. It checks the token
// and the limits before a request is even decoded, turns a panic into one failed
// call, records the outcome, and ends streams at token expiry and at shutdown.
package gate

import (
	"context"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/server/internal/limit"
	"github.com/restockd/restock/server/internal/telemetry"
)

// ErrShuttingDown refuses new calls and ends open streams.
var ErrShuttingDown = fault.ShuttingDown.Errorf("the server is shutting down")

// Options are the parts of a gate.
type Options struct {
	// Verifier is nil on a server that asks for no tokens.
	Verifier *auth.Verifier
	Quotas   limit.Quotas
	Metrics  *telemetry.Metrics
	Traces   *telemetry.Traces
	Log      *slog.Logger
	// DocumentedStreams ends gRPC streams in the way that is otherwise the fallback.
	DocumentedStreams bool
}

// Gate admits calls until it is closed.
type Gate struct {
	Options
	// Calls that need no token have quotas of their own, so that they cannot use up
	// the drivers', nor a full server fail its health check.
	callers, strangers *limit.Callers

	running atomic.Int64
	closed  context.Context
	close   context.CancelFunc
}

// New returns an open gate.
func New(options Options) *Gate {
	g := &Gate{Options: options, callers: limit.NewCallers(options.Quotas), strangers: limit.NewCallers(options.Quotas)}
	g.closed, g.close = context.WithCancel(context.Background())
	return g
}

// Close refuses new calls and ends open streams. Unary calls run on.
func (g *Gate) Close() { g.close() }

// Wait returns when no call is running, or when ctx ends.
func (g *Gate) Wait(ctx context.Context) {
	poll := time.NewTicker(5 * time.Millisecond)
	defer poll.Stop()
	for g.running.Load() > 0 && ctx.Err() == nil {
		<-poll.C
	}
}

// Call is an admitted call.
type Call struct {
	auth.Grant
	*limit.Caller
}

type callKey struct{}

// From returns the call that a handler's context belongs to.
func From(ctx context.Context) *Call {
	return ctx.Value(callKey{}).(*Call)
}
