package server

import (
	"net"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/health/grpc_health_v1"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const openDrives = `restock_open_calls{method="Drive"}`

// smallWindows stop a client's buffers from growing, so that not reading soon blocks the server.
var smallWindows = []grpc.DialOption{grpc.WithStaticStreamWindowSize(64 << 10), grpc.WithStaticConnWindowSize(64 << 10)}

// stopReading opens a stream on which the server is, or soon will be, blocked in Send.
func (f *fixture) stopReading(route string, options ...grpc.DialOption) {
	stream, report := f.over(append(options, smallWindows...)...).drive(), startOfDay(route)
	must(stream.ask(report))
	report.RequestId = strings.Repeat("x", 32<<10)
	for range 10 {
		_ = stream.Send(&restockv1.DriveRequest{Report: report}) // the stream may already have been ended
	}
}

// idleStreams opens one stream of each kind, and returns a check of how they end.
func (f *fixture) idleStreams() (wantEnd func(fault.Kind)) {
	drive, preload, watch := f.drive(), must(f.PreloadRoutes(f.ctx)), f.watch()
	check(f.t, preload.Send(&restockv1.PreloadRoutesRequest{Route: smallRoute("a", 5)}))
	must(preload.Recv())
	must(drive.ask(startOfDay("a")))
	watch.next()
	return func(kind fault.Kind) {
		f.t.Helper()
		wantKind(f.t, errorOf(drive.Recv()), kind)
		wantKind(f.t, errorOf(preload.Recv()), kind)
		wantKind(f.t, errorOf(readAll(watch)), kind)
	}
}

// bothWays runs a test with each way in which the gate can end a stream.
func bothWays(t *testing.T, test func(*testing.T, func(*setup))) {
	t.Parallel()
	for name, documented := range map[string]bool{"by writing its status": false, "by returning": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, func(s *setup) { s.documentedStreams = documented })
		})
	}
}

func TestStreamsEndWithTheirToken(t *testing.T) { bothWays(t, streamsEndWithTheirToken) }

func streamsEndWithTheirToken(t *testing.T, way func(*setup)) {
	f := start(t, way, withTokens(t))
	lasting := f.as(tokenFor("north", auth.Planner))
	must(lasting.put(smallRoute("a", 5)))
	other := lasting.drive()

	brief := f.as(must(auth.Sign([]byte(secret), auth.Grant{Fleet: "north", Role: auth.Planner}, 3*time.Second)))
	wantEnd := brief.idleStreams()
	brief.stopReading("a")
	wantEnd(fault.TokenExpired)
	f.awaitMetric(`restock_calls_total{code="Unauthenticated",method="Drive",reason="TOKEN_EXPIRED"}`, 2)
	f.awaitMetric(openDrives, 1)
	must(other.ask(startOfDay("a")))
}

func TestShutdownWaitsForNoClient(t *testing.T) { bothWays(t, shutdownWaitsForNoClient) }

func shutdownWaitsForNoClient(t *testing.T, way func(*setup)) {
	f := start(t, way, func(s *setup) { s.ShutdownTimeout = time.Hour })
	wantEnd := f.idleStreams()
	f.stopReading("a")
	for _, address := range []string{f.Addr(), f.HTTPAddr()} {
		silent := must(net.Dial("tcp", address))
		defer silent.Close()
	}
	health := must(grpc_health_v1.NewHealthClient(f.conn).Watch(f.ctx, nil))
	want(t, "health", must(health.Recv()).Status, grpc_health_v1.HealthCheckResponse_SERVING)

	f.stop()
	want(t, "health", must(health.Recv()).Status, grpc_health_v1.HealthCheckResponse_NOT_SERVING)
	wantKind(t, errorOf(health.Recv()), fault.ShuttingDown)
	wantEnd(fault.ShuttingDown)
	want(t, "a call outlived the shutdown", strings.Contains(f.logs.String(), "did not end"), false)
}

func TestShutdownLetsAPutFinishButNotForEver(t *testing.T) {
	t.Parallel()
	solves := newHeldSolves()
	f := start(t, solves.install, func(s *setup) { s.SolveWorkers, s.ShutdownDelay, s.ShutdownTimeout = 2, time.Second, 2*time.Second })
	stream := f.drive()
	finishing, stuck := solves.put(f, "held"), solves.put(f, "stuck")
	var stopping sync.WaitGroup
	stopping.Go(f.stop)
	defer stopping.Wait()

	eventually(t, "the server is not ready", func() bool { return f.fetch("GET", "/readyz", "").status == 503 })
	wantKind(t, errorOf(stream.ask(startOfDay("none"))), fault.RouteNotFound)
	wantKind(t, errorOf(stream.Recv()), fault.ShuttingDown)
	close(solves.release)
	check(t, receive(t, finishing))
	want(t, "the stuck put failed", receive(t, stuck) != nil, true)
}

// BenchmarkStreamMemory shows what the documented way to end a stream would cost each vehicle.
// Run each way in a process of its own: the second would reuse the stacks of the first.
func BenchmarkStreamMemory(b *testing.B) {
	const streams = 2000
	stacks := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.StackInuse)
	}
	for name, documented := range map[string]bool{"status": false, "return": true} {
		b.Run(name, func(b *testing.B) {
			f := start(b, withTokens(b), func(s *setup) { s.documentedStreams = documented }).as(tokenFor("north", auth.Planner))
			must(f.put(smallRoute("a", 5)))
			before := stacks()
			for range streams {
				must(f.drive().ask(startOfDay("a")))
			}
			b.ReportMetric((stacks()-before)/streams, "stack-B/stream")
		})
	}
}
