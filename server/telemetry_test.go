package server

import (
	"context"
	"encoding/hex"
	"net"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	collector "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
)

func TestMetricsCountAndAreDocumented(t *testing.T) {
	t.Parallel()
	f := start(t)
	must(f.preload(smallRoute("a", 5), smallRoute("a", 5), smallRoute("b", -1)))
	stream := f.drive()
	must(stream.ask(startOfDay("a")))
	must(stream.ask(emptyAtFirst("a", 0)))
	must(f.decide(emptyAtFirst("a", 0)))
	f.fetch("POST", "/v1/decide", `{"report": {"route_id": "b"}}`)
	for series, value := range map[string]float64{
		`restock_decisions_total{action="start"}`:                                       1,
		`restock_decisions_total{action="restock"}`:                                     2,
		`restock_decision_seconds_count`:                                                3,
		`restock_report_errors_total{reason="ROUTE_NOT_FOUND"}`:                         1,
		`restock_calls_total{code="OK",method="Decide",reason=""}`:                      1,
		`restock_calls_total{code="NotFound",method="Decide",reason="ROUTE_NOT_FOUND"}`: 1,
		`restock_call_seconds_count{method="Decide"}`:                                   2,
		`restock_puts_total{result="stored"}`:                                           1,
		`restock_puts_total{result="unchanged"}`:                                        1,
		`restock_puts_total{result="failed"}`:                                           1,
		`restock_cache_routes`:                                                          1,
		openDrives:                                                                      1,
	} {
		want(t, series, f.metric(series), value)
	}

	manual := string(must(os.ReadFile("../docs/operating.md")))
	for line := range strings.Lines(f.fetch("GET", "/metrics", "").body) {
		if strings.HasPrefix(line, "# TYPE restock_") {
			name := strings.Fields(line)[2]
			want(t, name+" is documented", strings.Contains(manual, "`"+name+"`"), true)
		}
	}
}

// mockCollector keeps each span as "trace id, name".
type mockCollector struct {
	collector.UnimplementedTraceServiceServer
	mu    sync.Mutex
	spans []string
}

func (c *mockCollector) Export(_ context.Context, request *collector.ExportTraceServiceRequest) (*collector.ExportTraceServiceResponse, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, span := range request.ResourceSpans[0].ScopeSpans[0].Spans {
		c.spans = append(c.spans, hex.EncodeToString(span.TraceId)+" "+span.Name)
	}
	return &collector.ExportTraceServiceResponse{}, nil
}

func TestTracesContinueTheCallers(t *testing.T) {
	t.Parallel()
	mock, host, listener := new(mockCollector), grpc.NewServer(), must(net.Listen("tcp", "127.0.0.1:0"))
	collector.RegisterTraceServiceServer(host, mock)
	inBackground(func() error { return host.Serve(listener) })
	defer host.Stop()

	const trace = "0123456789abcdef0123456789abcdef"
	const parent = "00-" + trace + "-0123456789abcdef-01"
	f := start(t, func(s *setup) { s.TraceURL = "http://" + listener.Addr().String() })
	f.ctx = metadata.AppendToOutgoingContext(f.ctx, "traceparent", parent)
	must(f.put(smallRoute("a", 5)))
	f.fetch("GET", "/v1/routes", "", "Traceparent", parent)
	f.stop()

	mock.mu.Lock()
	defer mock.mu.Unlock()
	slices.Sort(mock.spans)
	want(t, "spans", strings.ReplaceAll(strings.Join(mock.spans, ","), trace, ""),
		" restock.v1.RouteService/ListRoutes, restock.v1.RouteService/PutRoute, solve, store")
}
