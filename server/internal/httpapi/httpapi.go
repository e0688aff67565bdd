// Package httpapi serves the RPCs by Connect and gRPC-Web, and most unary ones under
// /v1/ too, through the same gate as gRPC. Beside them are the page, probes and metrics.
package httpapi

import (
	_ "embed"
	"fmt"
	"net/http"
	"net/http/pprof"
	"strings"
	"time"

	"google.golang.org/grpc"

	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/server/internal/service"
)

//go:embed generated/restock.swagger.json
var openAPI []byte

// ownHeader marks every reply, so that a page can tell ours from a proxy's or a captive portal's.
const ownHeader = "Restock-Api"

// Service is a gRPC service as it was registered.
type Service struct {
	Description    *grpc.ServiceDesc
	Implementation any
}

// Options are the parts of the handler.
type Options struct {
	Services []Service
	// Policies has the files for the plain download.
	Policies *service.Service
	Page     http.Handler
	Gate     *gate.Gate
	Metrics  http.Handler
	// Ready returns what /readyz says.
	Ready        func() (ready bool, text string)
	MaxBodyBytes int64
	// Timeout bounds the writing of a response, from when it is ready.
	Timeout time.Duration
	// Origins are the other sites whose pages may call, such as "https://app.example.com".
	Origins []string
	// LocalOnly refuses requests that are addressed to any name but this machine's.
	LocalOnly bool
	Profiles  bool
}

// New returns the handler of the whole HTTP port.
func New(options Options) (http.Handler, error) {
	api, err := newGateway(options)
	if err != nil {
		return nil, fmt.Errorf("set up the HTTP gateway: %w", err)
	}
	rest := http.NewServeMux()
	rest.Handle("/", options.Page)
	rest.Handle("GET /metrics", options.Metrics)
	rest.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	rest.HandleFunc("GET /readyz", func(w http.ResponseWriter, _ *http.Request) {
		ready, text := options.Ready()
		if !ready {
			w.WriteHeader(http.StatusServiceUnavailable)
		}
		fmt.Fprintln(w, text)
	})
	rest.HandleFunc("GET /openapi.json", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(openAPI)
	})
	if options.Profiles {
		// Not pprof.Cmdline: the command line may hold the database's password.
		rest.HandleFunc("GET /debug/pprof/", pprof.Index)
		rest.HandleFunc("GET /debug/pprof/profile", pprof.Profile)
		rest.HandleFunc("GET /debug/pprof/trace", pprof.Trace)
	}

	calls := newRPCs(options)

	guarded := guardOrigin(options, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// The API bypasses ServeMux, which would tidy a route id such as "a//b".
		switch {
		case isRPC(r):
			calls.ServeHTTP(w, r)
		case isAPI(r):
			api.ServeHTTP(w, r)
		default:
			rest.ServeHTTP(w, r)
		}
	}))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set(ownHeader, "v1")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		if isAPI(r) {
			w.Header().Set("Cache-Control", "no-store")
		}
		guarded.ServeHTTP(w, r)
	}), nil
}

func isRPC(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/restock.v1.") }

func isAPI(r *http.Request) bool { return isRPC(r) || strings.HasPrefix(r.URL.Path, "/v1/") }
