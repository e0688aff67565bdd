// Package httpapi serves the unary RPCs as JSON, through the same gate as gRPC,
// beside the page, the probes and the metrics.
package httpapi

import (
	_ "embed"
	"fmt"
	"net/http"
	"net/http/pprof"
	"strings"
	"time"

	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/server/internal/service"
	"github.com/restockd/restock/server/web"
)

//go:embed generated/restock.swagger.json
var openAPI []byte

// Options are the parts of the handler.
type Options struct {
	Service *service.Service
	Gate    *gate.Gate
	Metrics http.Handler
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
	rest.Handle("/", web.Handler())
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

	return guardOrigin(options, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		// The API bypasses ServeMux, which would tidy a route id such as "a//b".
		if isAPI(r) {
			w.Header().Set("Cache-Control", "no-store")
			api.ServeHTTP(w, r)
		} else {
			rest.ServeHTTP(w, r)
		}
	})), nil
}

func isAPI(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/v1/") }
