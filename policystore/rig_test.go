package policystore_test

import (
	"context"
	"errors"
	"log/slog"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
	"github.com/restockd/restock/policystore/sqlite"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const fleet = "north"

func key(route string) policystore.Key { return policystore.Key{Fleet: fleet, Route: route} }

// link is a real store behind a connection that a test can cut or hold up.
type link struct {
	policystore.Database
	cut, readsCut, garbled, rewound atomic.Bool
	reads                           atomic.Int32
	// gate, if set, holds back the result of the next read or write: it is sent to
	// once the result is there, and then received from.
	gate atomic.Pointer[chan struct{}]
}

var errCut = errors.New("db.internal:5432 does not answer")

func (l *link) holdNext() (held, release func()) {
	gate := make(chan struct{})
	l.gate.Store(&gate)
	return func() { <-gate }, func() { close(gate) }
}

func (l *link) wait() {
	if gate := l.gate.Swap(nil); gate != nil {
		*gate <- struct{}{}
		<-*gate
	}
}

func (l *link) Read(ctx context.Context, key policystore.Key, revision uint32) (policystore.Head, *policystore.Record, error) {
	defer l.reads.Add(1)
	if l.cut.Load() || l.readsCut.Load() {
		return policystore.Head{}, nil, errCut
	}
	defer l.wait()
	head, record, err := l.Database.Read(ctx, key, revision)
	if record != nil && l.garbled.Load() {
		record.Policy[20] ^= 1
	}
	return head, record, err
}

func (l *link) Write(ctx context.Context, write policystore.Write) (policystore.Head, policystore.Outcome, error) {
	if l.cut.Load() {
		return policystore.Head{}, 0, errCut
	}
	defer l.wait()
	return l.Database.Write(ctx, write)
}

func (l *link) Sequence(ctx context.Context) (int64, error) {
	switch {
	case l.cut.Load():
		return 0, errCut
	case l.rewound.Load():
		return 0, nil
	}
	return l.Database.Sequence(ctx)
}

func (l *link) Changes(ctx context.Context, fleet string, after int64, limit int) ([]policystore.Head, error) {
	if l.cut.Load() {
		return nil, errCut
	}
	return l.Database.Changes(ctx, fleet, after, limit)
}

// replica is a cache with a link of its own.
type replica struct {
	*policystore.Cache
	*link
	t testing.TB
}

// replicas returns two that share a store.
func replicas(t testing.TB, opts policystore.Options) (here, there replica) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "restock.db")
	opts.Logger = slog.New(slog.DiscardHandler)
	start := func() replica {
		store, err := sqlite.Open(t.Context(), path)
		must(t, err)
		t.Cleanup(func() { must(t, store.Close()) })
		r := replica{link: &link{Database: store.(policystore.Database)}, t: t}
		r.Cache, err = policystore.NewCache(t.Context(), r.link, opts)
		must(t, err)
		t.Cleanup(r.Close)
		return r
	}
	return start(), start()
}

func (r replica) put(id string, load int) {
	r.t.Helper()
	if _, _, err := r.Put(r.t.Context(), fleet, sample.Route(id, load), nil); err != nil {
		r.t.Error(err)
	}
}

// serves checks the load and the latest revision that a look-up gives.
func (r replica) serves(id string, revision uint32, load int, latest uint32) {
	r.t.Helper()
	got, err := r.Policy(r.t.Context(), key(id), revision)
	must(r.t, err)
	if sample.Load(got) != load || got.Latest != latest {
		r.t.Errorf("revision %d of %s has load %d and latest %d, want %d and %d", revision, id, sample.Load(got), got.Latest, load, latest)
	}
}

func (r replica) refuses(id string, revision uint32, want fault.Kind) {
	r.t.Helper()
	if got, err := r.Policy(r.t.Context(), key(id), revision); !want.Is(err) {
		r.t.Errorf("revision %d of %s gave %+v, %v; want %s", revision, id, got, err, want.Reason)
	}
}

// catchUp returns once this replica has dealt with every change made so far.
func (r replica) catchUp(other replica) {
	r.t.Helper()
	other.put("marker", 1)
	_, err := r.Policy(r.t.Context(), key("marker"), 0)
	must(r.t, err)
	must(r.t, other.Delete(r.t.Context(), key("marker"), nil))
	eventually(r.t, "the replica catches up", func() bool {
		_, err := r.Policy(r.t.Context(), key("marker"), 0)
		return fault.RouteNotFound.Is(err)
	})
}

func eventually(t testing.TB, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !done(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
