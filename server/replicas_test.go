package server

import (
	"fmt"
	"strings"
	"testing"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/testenv"
)

type watchStream struct {
	restockv1.RouteService_WatchRoutesClient
}

func (f *fixture) watch() watchStream { return watchStream{must(f.WatchRoutes(f.ctx, nil))} }

func (w watchStream) next() string {
	event := must(w.Recv())
	return fmt.Sprintf("%s %s@%d", strings.TrimPrefix(event.Type.String(), "EVENT_TYPE_"), event.RouteId, event.Revision)
}

func (f *fixture) awaitRevision(route string, revision uint32) {
	f.t.Helper()
	eventually(f.t, fmt.Sprintf("revision %d is served", revision), func() bool {
		decision, err := f.decide(startOfDay(route))
		return revision == 0 && fault.RouteNotFound.Is(err) || err == nil && decision.Revision == revision
	})
}

func TestChangesAndDeletesReachEveryReplica(t *testing.T) {
	t.Parallel()
	a := start(t)
	b := start(t, func(s *setup) { s.Store = a.config.Store })
	must(a.put(smallRoute("r", 5)))
	b.awaitRevision("r", 1)
	watch := b.watch()
	want(t, "snapshot", watch.next()+", "+watch.next(), "PUT r@1, SNAPSHOT_END @0")

	must(a.put(smallRoute("r", 6)))
	want(t, "event", watch.next(), "PUT r@2")
	b.awaitRevision("r", 2)
	check(t, a.remove("r"))
	want(t, "event", watch.next(), "DELETE r@2")
	b.awaitRevision("r", 0)
	want(t, "a day under way", must(b.decide(emptyAtFirst("r", 1))).Theta, 5)
}

// The put after the restart comes while b's LISTEN is still reconnecting, so its notification is lost.
func TestTheDatabaseGoesAwayAndComesBack(t *testing.T) {
	t.Parallel()
	pg := testenv.Postgres(t)
	url := pg.NewDatabase(t)
	onPostgres := func(s *setup) { s.Store = url }
	b := start(t, onPostgres)
	must(b.put(smallRoute("r", 5)))
	watch := b.watch()
	want(t, "snapshot", watch.next()+", "+watch.next(), "PUT r@1, SNAPSHOT_END @0")

	pg.Stop()
	b.awaitMetric("restock_store_up", 0)
	want(t, "a cached policy's answer", must(b.decide(startOfDay("r"))).Theta, 5)
	wantKind(t, errorOf(b.put(smallRoute("r", 6))), fault.StoreUnavailable)
	ready := b.fetch("GET", "/readyz", "")
	want(t, "readiness", ready.status, 200)
	wantText(t, ready.body, "the store is away")

	pg.Start()
	must(start(t, onPostgres).put(smallRoute("r", 7)))
	want(t, "event", watch.next(), "PUT r@2")
	b.awaitRevision("r", 2)
	want(t, "the password is in the log", strings.Contains(b.logs.String(), pg.Password), false)
}

func TestAStalledWatcherHoldsNobodyUpAndCatchesUp(t *testing.T) {
	t.Parallel()
	f := start(t)
	watch := f.over(smallWindows...).watch()
	want(t, "snapshot", watch.next(), "SNAPSHOT_END @0")

	// Twice what the stream's buffers hold, in names.
	routes := manyRoutes(1000)
	for _, route := range routes {
		route.Name = strings.Repeat("n", 256)
	}
	must(f.preload(routes...))
	for capacity := range 20 {
		must(f.put(smallRoute("last", float64(1+capacity))))
	}

	seen, lasts := make(map[string]bool), 0
	for len(seen) < len(routes) || lasts == 0 {
		if event := watch.next(); strings.HasPrefix(event, "PUT last@") {
			want(t, "the first event of a route that changed 20 times", event, "PUT last@20")
			lasts++
		} else {
			seen[event] = true
		}
	}
}
