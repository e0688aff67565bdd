//go:build unix

package e2e

import (
	"path/filepath"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/testenv"
)

// driver is in the middle of a day on revision 1 of the paper's route, which has
// since been replaced by one with other answers.
type driver struct {
	t    *testing.T
	day  *client.Day
	want *restockv1.Decision
}

func paper(t *testing.T) *restockv1.Route {
	route, err := routefile.Read(filepath.Join(testenv.Root(t), "examples", "paper.yaml"))
	must(t, err)
	return route
}

func startDriver(t *testing.T, s server, via *link) driver {
	route := paper(t)
	s.put(route)
	day, err := connect(t, via.Addr, client.Options{AnswerTimeout: 300 * time.Millisecond}).OpenDay(bounded(t), "paper", 0)
	must(t, err)
	d := driver{t: t, day: day}
	d.want, err = s.Decide(bounded(t), &restockv1.Report{RouteId: "paper", Customer: "5", Z: new(-2.75), R: new(2.0)})
	must(t, err)
	route.Capacity *= 2
	s.put(route)
	d.comesOnline()
	return d
}

// offline makes a report, which must get the right answer whatever the link does.
func (d driver) offline() bool {
	d.t.Helper()
	answer, err := d.day.Report(bounded(d.t), "5", -2.75, 2)
	must(d.t, err)
	got := proto.CloneOf(answer.Decision)
	got.RequestId, got.LatestRevision = d.want.RequestId, d.want.LatestRevision
	if !proto.Equal(got, d.want) {
		d.t.Fatalf("got %v (offline: %t), want %v", got, answer.Offline, d.want)
	}
	return answer.Offline
}

func (d driver) isOffline() {
	d.t.Helper()
	for range 2 { // The first finds the outage, and the second knows of it.
		if !d.offline() {
			d.t.Error("an answer does not say that it is offline")
		}
	}
}

func (d driver) comesOnline() {
	d.t.Helper()
	eventually(d.t, "the server answers", func() bool { return !d.offline() })
}

func TestLinkCut(t *testing.T) {
	t.Parallel()
	s := serve(t, newFile(t))
	via := newLink(t, s.GRPC)
	d := startDriver(t, s, via)
	via.cut()
	d.isOffline()
	via.lead(s.GRPC)
	d.comesOnline()
}

func TestLinkGoneSilent(t *testing.T) {
	s := serve(t, newFile(t))
	via := newLink(t, s.GRPC)
	d := startDriver(t, s, via)
	via.silence()
	d.isOffline()
	via.lead(s.GRPC)
	// The old connection stays silent. The client's pings take up to 25 s to find that
	// out, which may as well pass while other tests run.
	t.Parallel()
	d.comesOnline()
}

func TestReplicaKilledInMidDay(t *testing.T) {
	t.Parallel()
	store := testenv.Postgres(t).NewDatabase(t)
	first, second := serve(t, store), serve(t, store)
	balancer := newLink(t, first.GRPC)
	d := startDriver(t, first, balancer)
	first.Kill()
	d.isOffline()
	balancer.lead(second.GRPC)
	d.comesOnline()
}
