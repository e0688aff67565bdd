//go:build unix

package e2e

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/grpc"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/testenv"
)

// stopReading opens a Drive stream and a watch that read nothing, and returns once
// the server can send no more on either. The route "a" must exist.
func (s server) stopReading(ctx context.Context, addr string) *client.Client {
	// A fixed window, which gRPC would otherwise grow, fills quickly.
	stuck := connect(s.t, addr, client.Options{DialOptions: []grpc.DialOption{grpc.WithStaticStreamWindowSize(64 << 10)}})
	watch, err := restockv1.NewRouteServiceClient(stuck.Conn()).WatchRoutes(ctx, &restockv1.WatchRoutesRequest{})
	must(s.t, err)
	_, err = watch.Recv()
	must(s.t, err)
	routes := make([]*restockv1.Route, 500)
	for i := range routes {
		routes[i] = marked(fmt.Sprintf("%0128d", i), 1)
		routes[i].Name = strings.Repeat("n", 256)
	}
	must(s.t, s.Preload(ctx, routes, func(_ int, _ *restockv1.PutRouteResponse, err error) { must(s.t, err) }))

	drive, err := restockv1.NewPolicyServiceClient(stuck.Conn()).Drive(ctx)
	must(s.t, err)
	var sent atomic.Int64
	go func() {
		request := &restockv1.DriveRequest{Report: &restockv1.Report{RouteId: "a", Customer: "depot", RequestId: strings.Repeat("r", 100)}}
		for drive.Send(request) == nil {
			sent.Add(1)
		}
	}()
	eventually(s.t, "the server stops taking reports that it cannot answer", func() bool {
		before := sent.Load()
		time.Sleep(200 * time.Millisecond)
		return before > 500 && sent.Load() == before
	})
	must(s.t, drive.Context().Err())
	return stuck
}

func TestClientThatStopsReading(t *testing.T) {
	t.Parallel()
	s := serve(t, newFile(t), "--shutdown-timeout=1s")
	s.put(marked("a", 1))
	s.stopReading(t.Context(), s.GRPC)

	s.put(marked("a", 2))
	s.serves("a", 0, 2)
	for event, err := range s.Watch(bounded(t)) {
		must(t, err)
		if event.RouteId == "a" && event.Revision == 3 {
			break
		} else if event.Type == restockv1.EventType_EVENT_TYPE_SNAPSHOT_END {
			s.put(marked("a", 3))
		}
	}
	must(t, s.Stop())
}

func TestNoGoroutineLeftBehind(t *testing.T) {
	t.Parallel()
	pg := testenv.Postgres(t)
	s := serve(t, pg.NewDatabase(t), "--keepalive=1s")
	s.put(marked("a", 1))
	s.serves("a", 0, 1)
	idle := s.goroutines()
	for range 10 { // Some are there only for a moment.
		idle = min(idle, s.goroutines())
	}

	cut, silent := newLink(t, s.GRPC), newLink(t, s.GRPC)
	cancelled, cancel := context.WithCancel(bounded(t))
	s.stopReading(t.Context(), silent.Addr)
	for range 10 {
		openStreams(t.Context(), t, connect(t, cut.Addr, client.Options{}))
		openStreams(t.Context(), t, connect(t, silent.Addr, client.Options{}))
		openStreams(cancelled, t, s.Client)
	}
	if busy := s.goroutines(); busy < idle+90 {
		t.Fatalf("90 streams took the goroutines only from %d to %d", idle, busy)
	}
	cancel()
	cut.cut()
	silent.silence()
	pg.Stop()
	s.cannotWrite()
	pg.Start()
	s.put(marked("a", 2))
	eventually(t, fmt.Sprint("the goroutines are back to ", idle), func() bool { return s.goroutines() <= idle })
}

// openStreams leaves a stream of each long-lived kind open after one answer.
func openStreams(ctx context.Context, t *testing.T, c *client.Client) {
	routes := restockv1.NewRouteServiceClient(c.Conn())
	drive, err := restockv1.NewPolicyServiceClient(c.Conn()).Drive(ctx)
	must(t, err)
	must(t, drive.Send(&restockv1.DriveRequest{Report: &restockv1.Report{RouteId: "a", Customer: "depot"}}))
	_, err = drive.Recv()
	must(t, err)
	preload, err := routes.PreloadRoutes(ctx)
	must(t, err)
	must(t, preload.Send(&restockv1.PreloadRoutesRequest{Route: marked("a", 1)}))
	_, err = preload.Recv()
	must(t, err)
	watch, err := routes.WatchRoutes(ctx, &restockv1.WatchRoutesRequest{})
	must(t, err)
	_, err = watch.Recv()
	must(t, err)
}
