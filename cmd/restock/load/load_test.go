package load

import (
	"math"
	"net"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestPercentiles(t *testing.T) {
	var h histogram
	for ms := 1; ms <= 1000; ms++ {
		h.add(time.Duration(ms) * time.Millisecond)
	}
	count, got := h.summarize()
	for want, got := range map[float64]float64{0.5: got.P50, 0.9: got.P90, 0.99: got.P99, 0.999: got.P999, 1: got.Max} {
		if count != 1000 || math.Abs(got/want-1) > 0.0051 {
			t.Errorf("got %v of %d, want %v", got, count, want)
		}
	}
}

func script(t *testing.T, layout restockv1.Layout, firstLoad uint32) Script {
	t.Helper()
	p, err := policy.New(&restockv1.PolicyFile{
		RouteId: "a", Capacity: 10, Levels: 10, Layout: layout, InitialLoad: firstLoad,
		Stops: []*restockv1.PolicyStop{{Id: "1", RestockLoad: 2}, {Id: "2", RestockLoad: 9}, {Id: "3"}},
	})
	if err != nil {
		t.Fatal(err)
	}
	s, err := NewScript(p, 1)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func connect(t *testing.T, server *grpc.Server, s Script, vehicles int) *Fleet {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(server.Stop)
	fleet, err := Connect(t.Context(), func(int) (*grpc.ClientConn, error) {
		return grpc.NewClient(listener.Addr().String(), grpc.WithTransportCredentials(insecure.NewCredentials()))
	}, []Script{s}, vehicles)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(fleet.Close)
	return fleet
}

func TestStopsAtTheCount(t *testing.T) {
	for _, layout := range []restockv1.Layout{1, 2, 3} {
		s := script(t, layout, 5)
		got := connect(t, NewEcho(s), s, 8).Play(t.Context(), Pace{Duration: time.Minute, Reports: 1000})
		if got.Decisions != 1000 || len(got.Errors) != 0 {
			t.Errorf("%v: got %+v", layout, got)
		}
	}
}

func TestKeepsToTheRate(t *testing.T) {
	s := script(t, 1, 5)
	got := connect(t, NewEcho(s), s, 4).Play(t.Context(), Pace{Rate: 100, Duration: time.Minute, Reports: 20})
	if got.Decisions != 20 || got.Seconds < 0.19 {
		t.Errorf("got %+v", got)
	}
}

func TestReportsDueAfterTheEndAreNotSent(t *testing.T) {
	s := script(t, 1, 5)
	fleet := connect(t, NewEcho(s), s, 200)
	for range 5 {
		got := fleet.Play(t.Context(), Pace{Rate: 1, Duration: 50 * time.Millisecond})
		if got.Decisions > 1 || got.Seconds < 0.05 {
			t.Fatalf("got %+v, want the whole run and only the first vehicle's report", got)
		}
	}
}

func TestTheCountGoesToTheReportsDueFirst(t *testing.T) {
	s := script(t, 1, 5)
	// Any vehicle but the first would wait out the run, and send nothing.
	got := connect(t, NewEcho(s), s, 50).Play(t.Context(), Pace{Rate: 0.01, Duration: 20 * time.Second, Reports: 1})
	if got.Decisions != 1 || got.Seconds >= 20 {
		t.Errorf("got %+v", got)
	}
}

func TestCountsWrongAnswersAndBrokenStreams(t *testing.T) {
	s, other := script(t, 1, 5), script(t, 1, 5)
	other.Exchanges[1].Decision.Theta++
	server := NewEcho(other)
	fleet := connect(t, server, s, 1)
	if got := fleet.Play(t.Context(), Pace{Duration: time.Minute, Reports: 10}); got.Decisions != 9 || got.Errors["WRONG_ANSWER"] != 1 {
		t.Errorf("got %+v", got)
	}
	server.Stop()
	if got := fleet.Play(t.Context(), Pace{Duration: time.Minute}); got.Decisions != 0 || got.Errors["STREAM_BROKEN"] != 1 {
		t.Errorf("got %+v", got)
	}
}

type stallingStream struct {
	grpc.ServerStream
	sends atomic.Int32
}

func (s *stallingStream) SendMsg(m any) error {
	if s.sends.Add(1) == 2 {
		time.Sleep(400 * time.Millisecond)
	}
	return s.ServerStream.SendMsg(m)
}

func TestStallDelaysEveryReportThatWasDue(t *testing.T) {
	s := script(t, 1, 5)
	server := NewEcho(s, grpc.StreamInterceptor(func(srv any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, next grpc.StreamHandler) error {
		return next(srv, &stallingStream{ServerStream: stream})
	}))
	if got := connect(t, server, s, 1).Play(t.Context(), Pace{Rate: 100, Duration: time.Minute, Reports: 20}); got.Latency.P50 < 0.25 {
		t.Errorf("got %+v", got)
	}
}
