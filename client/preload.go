package client

import (
	"context"
	"sync"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// preloadRetries rides out about four seconds of outage: a replica's restart, say.
const preloadRetries = 7

// PreloadFunc receives the result for routes[i]: a response, or why it was not stored.
type PreloadFunc func(i int, response *restockv1.PutRouteResponse, err error)

// Preload puts many routes over one stream, and calls each for every route in
// order. A bad route does not stop the rest. If the stream breaks after it has begun
// to answer, or its token expires, Preload goes on from there on a new one; a route
// whose answer was lost then comes back as unchanged.
//
// An error means that each was not called for the remaining routes, some of which
// may have been stored. Preloading them again is safe.
func (c *Client) Preload(ctx context.Context, routes []*restockv1.Route, each PreloadFunc) error {
	unsendable := make([]error, len(routes))
	for i, route := range routes {
		unsendable[i] = checkSendable(route)
	}
	done, retry, answered, delays := 0, 0, false, newBackOff()
	for {
		err := c.preload(ctx, routes[done:], unsendable[done:], func(response *restockv1.PutRouteResponse, err error) {
			each(done, response, err)
			answered = answered || unsendable[done] == nil
			done, retry = done+1, 0
			delays.Reset()
		})
		err = c.explain(ctx, err)
		resumable := answered && IsOutage(err) && retry < preloadRetries || fault.TokenExpired.Is(err) && retry == 0
		if !resumable {
			return err
		}
		if !pause(ctx, delays) {
			return ctx.Err()
		}
		retry++
	}
}

func (c *Client) preload(ctx context.Context, routes []*restockv1.Route, unsendable []error, next func(*restockv1.PutRouteResponse, error)) error {
	if len(routes) == 0 {
		return nil
	}
	var sending sync.WaitGroup
	defer sending.Wait()
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	stream, err := c.routes.PreloadRoutes(ctx)
	if err != nil {
		return err
	}
	sending.Go(func() {
		for i, route := range routes {
			if unsendable[i] == nil && stream.Send(&restockv1.PreloadRoutesRequest{Route: route}) != nil {
				return // Recv learns why
			}
		}
		_ = stream.CloseSend() // it never fails
	})
	for _, err := range unsendable {
		if err != nil {
			next(nil, err)
			continue
		}
		switch result, err := stream.Recv(); {
		case err != nil:
			return endedEarly(err)
		case result.GetError() != nil:
			next(nil, fault.FromProto(result.GetError()))
		default:
			next(&restockv1.PutRouteResponse{Summary: result.GetSummary(), Unchanged: result.Unchanged}, nil)
		}
	}
	_, _ = stream.Recv() // lets the server see a stream that ended well, not a cancelled one
	return nil
}
