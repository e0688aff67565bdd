package policystore

import (
	"context"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Watch sends a fleet's routes, a marker, and then each change, until the context
// ends, send fails or the cache closes. Once past the marker it waits out an outage
// of the store and then catches up.
//
// Nothing is queued for a watcher: it reads from the store at its own pace. A slow
// one holds nobody up, skips revisions, and still gets each route's latest state.
func (c *Cache) Watch(ctx context.Context, fleet string, send func(*restockv1.WatchRoutesResponse) error) error {
	if fleet == "" {
		return fault.Internal.Errorf("a watch needs a fleet")
	}
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	defer context.AfterFunc(c.life, func() { end(errClosed) })()
	w := &watcher{cache: c, fleet: fleet, send: send, end: end, woken: make(chan struct{}, 1), ahead: make(map[string]int64)}
	c.watchers.add(w)
	defer c.watchers.remove(w)

	err := w.snapshot(ctx)
	for err == nil {
		err = w.next(ctx)
	}
	if ctx.Err() != nil {
		return fault.From(context.Cause(ctx))
	}
	return err
}

type watcher struct {
	cache *Cache
	fleet string
	send  func(*restockv1.WatchRoutesResponse) error
	end   context.CancelCauseFunc
	woken chan struct{}

	cursor int64
	// ahead has the changes past the cursor that the snapshot already showed.
	ahead map[string]int64
}

func (w *watcher) snapshot(ctx context.Context) (err error) {
	if w.cursor, err = w.cache.store.Sequence(ctx); err != nil {
		return w.cache.failed(ctx, errCannotRead, err)
	}
	for after := ""; ; {
		heads, err := w.cache.store.List(ctx, w.fleet, "", after, changesPage)
		if err != nil {
			return w.cache.failed(ctx, errCannotRead, err)
		}
		for _, head := range heads {
			if head.Sequence > w.cursor {
				w.ahead[head.Route] = head.Sequence
			}
			if err := w.announce(head); err != nil {
				return err
			}
			after = head.Route
		}
		if len(heads) < changesPage {
			return w.send(&restockv1.WatchRoutesResponse{Type: restockv1.EventType_EVENT_TYPE_SNAPSHOT_END})
		}
	}
}

// next sends one page of changes, and waits if that was the last.
func (w *watcher) next(ctx context.Context) error {
	heads, err := w.cache.store.Changes(ctx, w.fleet, w.cursor, changesPage)
	if err != nil {
		pause(ctx, pollInterval)
		return ctx.Err()
	}
	for _, head := range heads {
		if w.ahead[head.Route] != head.Sequence {
			if err := w.announce(head); err != nil {
				return err
			}
		}
		delete(w.ahead, head.Route)
		w.cursor = head.Sequence
	}
	if len(heads) < changesPage {
		select {
		case <-w.woken:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

func (w *watcher) announce(head Head) (err error) {
	event := &restockv1.WatchRoutesResponse{Type: restockv1.EventType_EVENT_TYPE_DELETE, RouteId: head.Route, Revision: head.Revision}
	if !head.Deleted {
		event.Type = restockv1.EventType_EVENT_TYPE_PUT
		if event.Summary, err = head.summary(); err != nil {
			return err
		}
	}
	return w.send(event)
}
