package gate

import (
	"context"
	"log/slog"
	"net"
	"path"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"google.golang.org/grpc/codes"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/server/internal/limit"
	"github.com/restockd/restock/server/internal/telemetry"
)

// Method is the way in to one RPC.
type Method struct {
	gate      *Gate
	fullName  string
	name      string
	role      auth.Role
	callers   *limit.Callers
	open      prometheus.Gauge
	succeeded prometheus.Counter
}

// Request is what the gate needs to know of a call.
type Request struct {
	Authorization, Traceparent string
	Local                      net.Addr
	Remote                     string
}

// Method returns the way in to a method such as "/restock.v1.PolicyService/Decide".
// It panics if the method has no rule.
func (g *Gate) Method(fullName string) *Method {
	role, ok := rules[fullName]
	if !ok {
		panic("no access rule for " + fullName)
	}
	name, callers := path.Base(fullName), g.callers
	if role == anyone {
		callers = g.strangers
	}
	return &Method{
		gate: g, fullName: fullName, name: name, role: role, callers: callers,
		open:      g.Metrics.OpenCalls.WithLabelValues(name),
		succeeded: g.Metrics.Calls.WithLabelValues(name, codes.OK.String(), ""),
	}
}

// Unary runs handle if the request is admitted, and returns an error fit to send.
func (m *Method) Unary(ctx context.Context, request Request, handle func(context.Context) error) error {
	began := time.Now()
	err := m.run(ctx, request, handle)
	m.gate.Metrics.CallSeconds.WithLabelValues(m.name).Observe(time.Since(began).Seconds())
	return err
}

func (m *Method) run(ctx context.Context, request Request, handle func(context.Context) error) (err error) {
	g := m.gate
	g.running.Add(1)
	defer g.running.Add(-1)
	ctx = g.Traces.StartCall(ctx, m.fullName[1:], request.Traceparent)
	defer func() { err = m.record(ctx, err) }()
	defer g.Recover(&err)

	call, err := m.admit(request)
	if err != nil {
		return err
	}
	defer call.Close()
	m.open.Inc()
	defer m.open.Dec()
	return handle(context.WithValue(ctx, callKey{}, call))
}

func (m *Method) admit(request Request) (*Call, error) {
	switch {
	case limit.IsSurplus(request.Local):
		return nil, fault.TooManyConnections.Errorf("the server is at its limit of connections")
	case m.role != anyone && m.gate.closed.Err() != nil:
		return nil, ErrShuttingDown
	}
	grant, name, err := m.identify(request)
	if err != nil {
		return nil, err
	}
	caller, err := m.callers.Open(name)
	if err != nil {
		return nil, err
	}
	if err := caller.Spend(time.Now()); err != nil {
		caller.Close()
		return nil, err
	}
	return &Call{Grant: grant, Caller: caller}, nil
}

// identify returns what the caller may do, and the name that its limits are kept under.
func (m *Method) identify(request Request) (grant auth.Grant, caller string, err error) {
	if m.role == anyone || m.gate.Verifier == nil {
		host, _, _ := net.SplitHostPort(request.Remote)
		if m.role != anyone {
			grant = auth.Grant{Fleet: auth.DefaultFleet, Role: auth.Planner}
		}
		return grant, host, nil
	}
	scheme, token, _ := strings.Cut(request.Authorization, " ")
	if token = strings.TrimSpace(token); token == "" || !strings.EqualFold(scheme, "Bearer") {
		return grant, "", fault.TokenMissing.Errorf(`this server needs a token, sent as "authorization: Bearer TOKEN"`)
	}
	if grant, err = m.gate.Verifier.Verify(token); err != nil {
		return grant, "", err
	}
	if !grant.Role.Includes(m.role) {
		return grant, "", fault.RoleDenied.Errorf("%s needs the role %s, and the token's is %s", m.name, m.role, grant.Role)
	}
	if grant.Subject == "" {
		return grant, token[:strings.LastIndexByte(token, '.')], nil
	}
	return grant, grant.Fleet + "\x00" + grant.Subject, nil
}

// record counts and logs how a call ended, and returns its error as the caller may see it.
func (m *Method) record(ctx context.Context, err error) error {
	if err == nil {
		m.succeeded.Inc()
		telemetry.EndSpan(ctx, nil)
		return nil
	}
	failure := m.gate.Public(err)
	m.gate.Metrics.Calls.WithLabelValues(m.name, failure.Code.String(), failure.Reason).Inc()
	m.gate.Log.LogAttrs(ctx, slog.LevelDebug, "call failed",
		slog.String("method", m.name), slog.String("reason", failure.Reason), slog.String("error", failure.Message))
	telemetry.EndSpan(ctx, failure)
	return failure
}
