package httpapi

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"golang.org/x/sync/semaphore"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
	generated "github.com/restockd/restock/server/internal/httpapi/generated/restock/v1"
)

// endpoint ties a path to the RPC whose access rule it falls under.
type endpoint struct {
	method     string
	parameters []string
	body       func(g *gateway, data []byte, r *http.Request) ([]byte, error)
}

// endpoints is keyed as the gateway prints its patterns. A path that is missing here is refused.
var endpoints = map[string]endpoint{
	"POST /v1/decide":                    {restockv1.PolicyService_Decide_FullMethodName, nil, (*gateway).jsonBody},
	"GET /v1/routes/{route_id=*}/policy": {restockv1.PolicyService_GetPolicy_FullMethodName, []string{"revision"}, nil},
	"PUT /v1/routes/{route.id=*}":        {restockv1.RouteService_PutRoute_FullMethodName, []string{"expected_revision"}, (*gateway).routeBody},
	"POST /v1/routes":                    {restockv1.RouteService_PutRoute_FullMethodName, []string{"expected_revision", "default_id"}, (*gateway).routeBody},
	"GET /v1/routes/{route_id=*}":        {restockv1.RouteService_GetRoute_FullMethodName, []string{"revision"}, nil},
	"GET /v1/routes":                     {restockv1.RouteService_ListRoutes_FullMethodName, []string{"page_size", "page_token", "query"}, nil},
	"DELETE /v1/routes/{route_id=*}":     {restockv1.RouteService_DeleteRoute_FullMethodName, []string{"expected_revision"}, nil},
}

var jsonFormat = &runtime.JSONPb{MarshalOptions: protojson.MarshalOptions{UseProtoNames: true, EmitDefaultValues: true}}

type gateway struct {
	Options
	methods map[string]*gate.Method
	// parsing lets one route file be parsed at a time: a large one takes a core and much memory.
	parsing *semaphore.Weighted
}

func newGateway(options Options) (http.Handler, error) {
	g := &gateway{Options: options, methods: make(map[string]*gate.Method), parsing: semaphore.NewWeighted(1)}
	for _, e := range endpoints {
		g.methods[e.method] = options.Gate.Method(e.method)
	}
	mux := runtime.NewServeMux(
		runtime.WithMarshalerOption(runtime.MIMEWildcard, jsonFormat),
		runtime.WithMiddlewares(g.guard),
		runtime.WithErrorHandler(handOverError),
		runtime.WithRoutingErrorHandler(writeRoutingError),
		runtime.WithIncomingHeaderMatcher(func(string) (string, bool) { return "", false }),
		runtime.WithUnescapingMode(runtime.UnescapingModeAllExceptReserved),
		runtime.WithDisablePathLengthFallback(),
	)
	return mux, errors.Join(
		generated.RegisterPolicyServiceHandlerServer(context.Background(), mux, options.Service),
		generated.RegisterRouteServiceHandlerServer(context.Background(), mux, options.Service),
		mux.HandlePath(http.MethodGet, "/v1/routes/{route_id}/policy", g.servePolicy),
	)
}

// guard takes a request through the gate before any of its body is read.
func (g *gateway) guard(next runtime.HandlerFunc) runtime.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request, path map[string]string) {
		pattern, _ := runtime.HTTPPattern(r.Context())
		e, known := endpoints[r.Method+" "+pattern.String()]
		if !known {
			writeError(w, fault.Internal.Errorf("this path has no access rule"))
			return
		}
		local, _ := r.Context().Value(http.LocalAddrContextKey).(net.Addr)
		request := gate.Request{
			Authorization: r.Header.Get("Authorization"), Traceparent: r.Header.Get("Traceparent"),
			Local: local, Remote: r.RemoteAddr,
		}
		response := &outcome{ResponseWriter: w, timeout: g.Timeout}
		err := g.methods[e.method].Unary(r.Context(), request, func(ctx context.Context) error {
			if err := e.checkQuery(r.URL.RawQuery); err != nil {
				return err
			}
			r = r.WithContext(ctx)
			if err := g.replaceBody(w, r, e); err != nil {
				return err
			}
			// A put may wait and solve for longer than the port's time-outs.
			response.setDeadline(time.Time{})
			next(response, r, path)
			return response.err
		})
		if err != nil {
			writeError(response, err)
		}
	}
}

// checkQuery refuses what the gateway would ignore: a misspelt expected_revision
// must not make a put unconditional.
func (e endpoint) checkQuery(raw string) error {
	query, err := url.ParseQuery(raw)
	if err != nil {
		return fault.InvalidRequest.Errorf("the query is malformed: %v", err)
	}
	for name := range query {
		if !slices.Contains(e.parameters, name) {
			return fault.InvalidRequest.Fieldf(name, "is not a parameter of this call, which takes [%s]", strings.Join(e.parameters, ", "))
		}
	}
	return nil
}
