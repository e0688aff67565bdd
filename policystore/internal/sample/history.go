package sample

import (
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// history is what every format's fixture holds: these puts, then the delete of gone.
var (
	history = []struct {
		fleet, route     string
		load             int
		revision, latest uint32
	}{
		{"north", "monday", 10, 1, 2},
		{"north", "monday", 20, 2, 2},
		{"north", "Köln 100%", 30, 1, 1},
		{"north", "gone", 40, 1, 0},
		{"south", "monday", 50, 1, 1},
	}
	gone = policystore.Key{Fleet: "north", Route: "gone"}
)

// WriteHistory fills an empty store, to make the fixture of a new format.
func WriteHistory(t *testing.T, store policystore.Store) {
	t.Helper()
	cache := patientCache(t, store)
	for _, h := range history {
		if _, _, err := cache.Put(t.Context(), h.fleet, Route(h.route, h.load), nil); err != nil {
			t.Fatal(err)
		}
	}
	if err := cache.Delete(t.Context(), gone, nil); err != nil {
		t.Fatal(err)
	}
}

// CheckHistory checks that a store holds what WriteHistory wrote, and goes on from there.
func CheckHistory(t *testing.T, store policystore.Store) {
	t.Helper()
	ctx, cache := t.Context(), patientCache(t, store)
	for _, h := range history {
		key, want := policystore.Key{Fleet: h.fleet, Route: h.route}, Route(h.route, h.load)
		if got, err := cache.Policy(ctx, key, h.revision); err != nil || Load(got) != h.load || got.Latest != h.latest {
			t.Errorf("the policy of %v is %+v, %v", h, got, err)
		}
		got, err := cache.Route(ctx, key, h.revision)
		if !proto.Equal(got.GetRoute(), want.Route) || got.GetSummary().GetInitialLoad() != float64(h.load) {
			t.Errorf("the route of %v is %v, %v", h, got, err)
		}
	}
	if _, err := cache.Policy(ctx, gone, 0); !fault.RouteNotFound.Is(err) {
		t.Errorf("the deleted route gave %v", err)
	}
	if page, err := cache.List(ctx, "north", &restockv1.ListRoutesRequest{Query: "KÖLN"}); len(page.GetRoutes()) != 1 {
		t.Errorf("the search gave %v, %v", page, err)
	}
	if summary, unchanged, err := cache.Put(ctx, "north", Route("monday", 20), nil); !unchanged || summary.GetRevision() != 2 {
		t.Errorf("the same route again gave %v, %v", summary, err)
	}
	if summary, _, err := cache.Put(ctx, gone.Fleet, Route(gone.Route, 40), nil); summary.GetRevision() != 2 {
		t.Errorf("the deleted route again gave %v, %v", summary, err)
	}
}

// CheckFixture opens a database of some format as several servers that start at once,
// and checks all that it should hold.
func CheckFixture(t *testing.T, format int, open func() (policystore.Store, error)) {
	t.Helper()
	stores := make([]policystore.Store, 4)
	var starts errgroup.Group
	for i := range stores {
		starts.Go(func() (err error) {
			if stores[i], err = open(); err == nil {
				t.Cleanup(func() { _ = stores[i].Close() })
			}
			return err
		})
	}
	if err := starts.Wait(); err != nil {
		t.Fatal(err)
	}
	CheckHistory(t, stores[0])
	if format < 2 {
		WriteDays(t, stores[1])
	}
	CheckDays(t, stores[2])
}

// patientCache keeps a fixture's retired revisions however old it gets.
func patientCache(t *testing.T, store policystore.Store) *policystore.Cache {
	t.Helper()
	cache, err := policystore.NewCache(t.Context(), store, policystore.Options{Retention: 200 * 365 * 24 * time.Hour})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(cache.Close)
	return cache
}
