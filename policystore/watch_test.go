package policystore_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// watch is a watcher that is stuck in its send until the test reads.
type watch struct {
	t      testing.TB
	events chan string
	ended  chan error
}

func (r replica) watch() watch {
	w := watch{r.t, make(chan string), make(chan error, 1)}
	go func(ctx context.Context) {
		w.ended <- r.Watch(ctx, fleet, func(e *restockv1.WatchRoutesResponse) error {
			select {
			case w.events <- fmt.Sprint(strings.TrimPrefix(e.Type.String(), "EVENT_TYPE_"), " ", e.RouteId, " ", e.Revision):
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
	}(r.t.Context())
	return w
}

func (w watch) next() string {
	w.t.Helper()
	select {
	case event := <-w.events:
		return event
	case err := <-w.ended:
		w.t.Fatalf("the watch ended: %v", err)
	case <-time.After(20 * time.Second):
		w.t.Fatal("no event came")
	}
	return ""
}

func (w watch) expect(events ...string) {
	w.t.Helper()
	for _, want := range events {
		if got := w.next(); got != want {
			w.t.Fatalf("got %q, want %q", got, want)
		}
	}
}

func TestWatch(t *testing.T) {
	t.Parallel()
	here, there := replicas(t, policystore.Options{})
	here.put("b", 1)
	here.put("a", 1)
	here.put("gone", 1)
	must(t, here.Delete(t.Context(), key("gone"), nil))
	w := there.watch()
	w.expect("PUT a 1", "PUT b 1", "SNAPSHOT_END  0")

	_, _, err := here.Put(t.Context(), "south", sample.Route("theirs", 1), nil)
	must(t, err)
	here.put("b", 1)
	here.put("a", 2)
	w.expect("PUT a 2")

	there.cut.Store(true)
	must(t, here.Delete(t.Context(), key("a"), nil))
	eventually(t, "the outage is noticed", func() bool { return there.Err() != nil })
	there.cut.Store(false)
	w.expect("DELETE a 2")

	there.Close()
	if err := <-w.ended; !fault.ShuttingDown.Is(err) {
		t.Errorf("the watch ended with %v", err)
	}
}

func TestSlowWatcherCoalescesAndHoldsNobodyUp(t *testing.T) {
	t.Parallel()
	here, _ := replicas(t, policystore.Options{})
	here.put("a", 1)
	slow, quick := here.watch(), here.watch()
	slow.expect("PUT a 1") // It is now stuck on the marker.
	quick.expect("PUT a 1", "SNAPSHOT_END  0")
	for load := 2; load <= 10; load++ {
		here.put("a", load)
		quick.expect(fmt.Sprint("PUT a ", load))
	}
	slow.expect("SNAPSHOT_END  0", "PUT a 10")
}

func TestChangesDuringALongSnapshotComeOnce(t *testing.T) {
	t.Parallel()
	const routes = 600 // More than a page.
	here, _ := replicas(t, policystore.Options{})
	var puts sync.WaitGroup
	for i := range routes {
		puts.Go(func() { here.put(fmt.Sprintf("%03d", i), 1) })
	}
	puts.Wait()
	w := here.watch()
	w.expect("PUT 000 1")
	here.put("599", 2)
	here.put("000", 2)
	for i := 1; i < routes-1; i++ {
		w.expect(fmt.Sprintf("PUT %03d 1", i))
	}
	w.expect("PUT 599 2", "SNAPSHOT_END  0", "PUT 000 2")
}
