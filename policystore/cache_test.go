package policystore_test

import (
	"context"
	"strings"
	"sync"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
)

func TestReadsItsOwnWrites(t *testing.T) {
	t.Parallel()
	here, _ := replicas(t, policystore.Options{})
	here.refuses("a", 0, fault.RouteNotFound)
	here.refuses("a", 1, fault.RouteNotFound)
	for revision := 1; revision <= 20; revision++ {
		here.put("a", revision)
		here.serves("a", 0, revision, uint32(revision))
	}
	here.serves("a", 1, 1, 20)
	here.refuses("a", 21, fault.RevisionNotFound)
	must(t, here.Delete(t.Context(), key("a"), nil))
	here.refuses("a", 0, fault.RouteNotFound)
	here.serves("a", 20, 20, 0)
	if err := here.Delete(t.Context(), key("a"), nil); !fault.RouteNotFound.Is(err) {
		t.Errorf("a second delete gave %v", err)
	}
}

func TestUnchangedForetellsPut(t *testing.T) {
	t.Parallel()
	here, _ := replicas(t, policystore.Options{})
	for i, step := range []struct {
		load                int
		expected            *uint32
		unchanged, conflict bool
	}{
		{load: 1, expected: proto.Uint32(1), conflict: true},
		{load: 1},
		{load: 1, unchanged: true},
		{load: 1, expected: proto.Uint32(0), conflict: true},
		{load: 2, expected: proto.Uint32(1)},
	} {
		solved := sample.Route("a", step.load)
		foretold, err := here.Unchanged(t.Context(), fleet, solved.Route, step.expected)
		if (foretold != nil) != step.unchanged || fault.RevisionConflict.Is(err) != step.conflict {
			t.Errorf("step %d: Unchanged gave %v, %v", i, foretold, err)
		}
		summary, unchanged, err := here.Put(t.Context(), fleet, solved, step.expected)
		if unchanged != step.unchanged || fault.RevisionConflict.Is(err) != step.conflict || unchanged && !proto.Equal(summary, foretold) {
			t.Errorf("step %d: Put gave %v, %t, %v", i, summary, unchanged, err)
		}
	}
}

func TestConcurrentMissesShareOneLoad(t *testing.T) {
	t.Parallel()
	here, there := replicas(t, policystore.Options{})
	here.put("a", 1)
	there.catchUp(here)
	reads, misses := there.reads.Load(), there.Stats().Misses
	held, release := there.holdNext()

	// The caller who starts the load gives up, which must not fail the others.
	impatient, giveUp := context.WithCancel(t.Context())
	go func() { held(); giveUp() }()
	if _, err := there.Policy(impatient, key("a"), 0); err == nil {
		t.Error("a cancelled caller waited for the load")
	}
	var drivers sync.WaitGroup
	for range 50 {
		drivers.Go(func() { there.serves("a", 0, 1, 1) })
	}
	eventually(t, "all have missed", func() bool { return there.Stats().Misses == misses+51 })
	time.Sleep(50 * time.Millisecond) // From counting the miss to joining the load.
	release()
	drivers.Wait()
	if got := there.reads.Load() - reads; got != 1 {
		t.Errorf("the store was read %d times", got)
	}
}

func TestLateResultDoesNotUndoADelete(t *testing.T) {
	t.Parallel()
	for name, slow := range map[string]func(replica){
		"load": func(r replica) { _, _ = r.Policy(t.Context(), key("a"), 0) },
		"put":  func(r replica) { r.put("a", 2) },
	} {
		t.Run(name, func(t *testing.T) {
			here, there := replicas(t, policystore.Options{})
			here.put("a", 1)
			held, release := there.holdNext()
			var caller sync.WaitGroup
			caller.Go(func() { slow(there) })
			held()
			must(t, here.Delete(t.Context(), key("a"), nil))
			there.catchUp(here)
			there.refuses("a", 0, fault.RouteNotFound)
			release()
			caller.Wait()
			there.refuses("a", 0, fault.RouteNotFound)
		})
	}
}

func TestOutage(t *testing.T) {
	t.Parallel()
	here, there := replicas(t, policystore.Options{})
	there.put("changed", 1)
	there.put("deleted", 1)
	here.put("cold", 1)
	there.cut.Store(true)
	eventually(t, "the outage is noticed", func() bool { return there.Err() != nil })
	here.put("changed", 2)
	must(t, here.Delete(t.Context(), key("deleted"), nil))

	there.serves("changed", 0, 1, 1)
	there.refuses("cold", 0, fault.StoreUnavailable)
	_, _, err := there.Put(t.Context(), fleet, sample.Route("changed", 3), nil)
	if !fault.StoreUnavailable.Is(err) || strings.Contains(err.Error(), "db.internal") {
		t.Errorf("a put gave %v", err)
	}
	there.serves("changed", 0, 1, 1)

	there.cut.Store(false)
	eventually(t, "the outage is over", func() bool { return there.Err() == nil })
	there.serves("changed", 0, 2, 2)
	there.serves("cold", 0, 1, 1)
	there.refuses("deleted", 0, fault.RouteNotFound)
}

func TestWhatFailsToLoadIsNotCurrent(t *testing.T) {
	t.Parallel()
	t.Run("unreachable", func(t *testing.T) {
		here, there := replicas(t, policystore.Options{})
		there.put("a", 1)
		there.readsCut.Store(true)
		here.put("a", 2)
		eventually(t, "the load fails", func() bool { return there.Err() != nil })
		there.serves("a", 0, 1, 1)
		there.readsCut.Store(false)
		eventually(t, "it is tried again", func() bool { return there.Err() == nil })
		there.serves("a", 0, 2, 2)
	})
	t.Run("damaged", func(t *testing.T) {
		here, there := replicas(t, policystore.Options{})
		there.put("a", 1)
		there.put("b", 1)
		there.garbled.Store(true)
		here.put("a", 2)
		must(t, here.Delete(t.Context(), key("b"), nil))
		eventually(t, "later changes get past it", func() bool {
			_, err := there.Policy(t.Context(), key("b"), 0)
			return err != nil
		})
		there.serves("a", 0, 1, 1)
		there.refuses("a", 2, fault.Internal)
		there.garbled.Store(false)
		eventually(t, "it is tried again", func() bool {
			got, _ := there.Policy(t.Context(), key("a"), 0)
			return got.Number == 2
		})
	})
	t.Run("put", func(t *testing.T) {
		here, _ := replicas(t, policystore.Options{})
		solved := sample.Route("a", 1)
		solved.File = solved.File[:20]
		if _, _, err := here.Put(t.Context(), fleet, solved, nil); !fault.Internal.Is(err) {
			t.Errorf("a cut policy gave %v", err)
		}
		here.refuses("a", 0, fault.RouteNotFound)
	})
}

func TestRetentionRunsFromRetirement(t *testing.T) {
	t.Parallel()
	const retention = 2 * time.Second
	here, there := replicas(t, policystore.Options{Retention: retention})
	here.put("a", 1)
	time.Sleep(retention)
	retired := time.Now()
	here.put("a", 2)
	eventually(t, "the cached revision expires", func() bool {
		_, err := here.Policy(t.Context(), key("a"), 1)
		return fault.RevisionNotFound.Is(err)
	})
	if lasted := time.Since(retired); lasted < retention {
		t.Errorf("the revision lasted only %v", lasted)
	}
	there.refuses("a", 1, fault.RevisionNotFound)
	if _, err := there.Route(t.Context(), key("a"), 1); !fault.RevisionNotFound.Is(err) {
		t.Errorf("its route gave %v", err)
	}
	eventually(t, "it is pruned", func() bool {
		_, record, err := here.Read(t.Context(), key("a"), 1)
		return record == nil && err == nil
	})
	there.serves("a", 0, 2, 2)
}

func TestRestoredStoreEmptiesTheCache(t *testing.T) {
	t.Parallel()
	here, there := replicas(t, policystore.Options{})
	there.put("a", 1)
	there.catchUp(here)
	w := there.watch()
	w.expect("PUT a 1", "SNAPSHOT_END  0")
	there.rewound.Store(true)
	if err := <-w.ended; !fault.StoreUnavailable.Is(err) || there.Stats().Routes != 0 {
		t.Errorf("the watch ended with %v, and %d routes are cached", err, there.Stats().Routes)
	}
}
