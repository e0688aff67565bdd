package httpapi

import (
	"context"
	"net"
	"net/http"
	"time"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"golang.org/x/sync/semaphore"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/server/internal/gate"
)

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
	for _, service := range options.Services {
		if err := addPaths(mux, service); err != nil {
			return nil, err
		}
	}
	return mux, mux.HandlePath(http.MethodGet, "/v1/routes/{route_id}/policy", g.servePolicy)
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
		response := &outcome{ResponseWriter: w, timeout: g.Timeout}
		err := g.methods[e.method].Unary(r.Context(), requestOf(r), func(ctx context.Context) error {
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

func requestOf(r *http.Request) gate.Request {
	local, _ := r.Context().Value(http.LocalAddrContextKey).(net.Addr)
	return gate.Request{
		Authorization: r.Header.Get("Authorization"), Traceparent: r.Header.Get("Traceparent"),
		Local: local, Remote: r.RemoteAddr,
	}
}
