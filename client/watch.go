package client

import (
	"context"
	"errors"
	"iter"
	"maps"
	"slices"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Watch yields a put event for each route that exists, one event that ends that
// snapshot, and then each change, until the loop or ctx ends.
//
// An outage is yielded once, as an error for which [IsOutage] holds. If the loop
// goes on, Watch reconnects and yields just what changed meanwhile, deletes
// included. Any other error is the last thing yielded.
func (c *Client) Watch(ctx context.Context) iter.Seq2[*restockv1.WatchRoutesResponse, error] {
	return func(yield func(*restockv1.WatchRoutesResponse, error) bool) {
		view := watchView{puts: map[string]put{}}
		delays, told := newBackOff(), false
		for {
			err := c.watch(ctx, &view, func(event *restockv1.WatchRoutesResponse) bool { return yield(event, nil) })
			if errors.Is(err, errLoopEnded) {
				return
			}
			if view.current {
				delays.Reset()
				told = false
			}
			switch err = c.explain(ctx, err); {
			case fault.TokenExpired.Is(err) && view.current:
			case !IsOutage(err) || ctx.Err() != nil:
				yield(nil, err)
				return
			case !told:
				if told = true; !yield(nil, err) {
					return
				}
			}
			pause(ctx, delays) // if ctx ends, the next attempt says so
		}
	}
}

var errLoopEnded = errors.New("the caller's loop has ended")

// watch follows one stream until it fails.
func (c *Client) watch(ctx context.Context, view *watchView, yield func(*restockv1.WatchRoutesResponse) bool) error {
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	view.current, view.unconfirmed = false, maps.Clone(view.puts)
	stream, err := c.routes.WatchRoutes(ctx, &restockv1.WatchRoutesRequest{})
	if err != nil {
		return err
	}
	for {
		event, err := stream.Recv()
		if err != nil {
			return endedEarly(err)
		}
		for _, news := range view.apply(event) {
			if !yield(news) {
				return errLoopEnded
			}
		}
	}
}

// watchView is what the caller has been told, which turns a later snapshot into changes.
type watchView struct {
	puts        map[string]put
	unconfirmed map[string]put // the routes that this stream's snapshot has not named yet
	current     bool           // this stream's snapshot has ended
	everCurrent bool
}

// put is more than a number, since a restored database can give one out again.
type put struct {
	revision uint32
	policyID string
}

func (v *watchView) apply(event *restockv1.WatchRoutesResponse) (news []*restockv1.WatchRoutesResponse) {
	delete(v.unconfirmed, event.RouteId)
	switch event.Type {
	case restockv1.EventType_EVENT_TYPE_PUT:
		latest := put{event.Revision, event.GetSummary().GetPolicyId()}
		if v.puts[event.RouteId] == latest {
			return nil
		}
		v.puts[event.RouteId] = latest
	case restockv1.EventType_EVENT_TYPE_DELETE:
		delete(v.puts, event.RouteId)
	case restockv1.EventType_EVENT_TYPE_SNAPSHOT_END:
		for _, id := range slices.Sorted(maps.Keys(v.unconfirmed)) {
			gone := &restockv1.WatchRoutesResponse{Type: restockv1.EventType_EVENT_TYPE_DELETE, RouteId: id, Revision: v.unconfirmed[id].revision}
			news = append(news, v.apply(gone)...)
		}
		again := v.everCurrent
		if v.current, v.everCurrent = true, true; again {
			return news
		}
	}
	return append(news, event)
}
