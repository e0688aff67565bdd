package client

import (
	"context"
	"iter"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	pageSize = 1000
	// maxRouteBytes leaves room for a request's own fields in gRPC's 4 MiB.
	maxRouteBytes = 4<<20 - 64
)

// Condition makes a put or a delete depend on the route's latest revision.
type Condition struct{ revision uint32 }

// IfRevision lets a change happen only if revision is the route's latest; 0 means
// that the route must not exist. Otherwise the call fails with the code Aborted.
func IfRevision(revision uint32) Condition { return Condition{revision} }

func expectedRevision(conditions []Condition) *uint32 {
	if len(conditions) == 0 {
		return nil
	}
	return &conditions[len(conditions)-1].revision
}

// PutRoute has the server solve and store a route, and returns once it is durable.
// Putting an unchanged route makes no new revision, so a retry is safe.
func (c *Client) PutRoute(ctx context.Context, route *restockv1.Route, only ...Condition) (*restockv1.PutRouteResponse, error) {
	if err := checkSendable(route); err != nil {
		return nil, err
	}
	response, err := c.routes.PutRoute(ctx, &restockv1.PutRouteRequest{Route: route, ExpectedRevision: expectedRevision(only)})
	return response, c.explain(ctx, err)
}

// GetRoute returns a route as it was put, and its summary. Revision 0 means the latest.
func (c *Client) GetRoute(ctx context.Context, routeID string, revision uint32) (*restockv1.GetRouteResponse, error) {
	response, err := c.routes.GetRoute(ctx, &restockv1.GetRouteRequest{RouteId: routeID, Revision: revision})
	return response, c.explain(ctx, err)
}

// DeleteRoute removes a route. Days that are under way on it go on.
func (c *Client) DeleteRoute(ctx context.Context, routeID string, only ...Condition) error {
	_, err := c.routes.DeleteRoute(ctx, &restockv1.DeleteRouteRequest{RouteId: routeID, ExpectedRevision: expectedRevision(only)})
	return c.explain(ctx, err)
}

// Routes yields the latest summary of each route whose id or name contains query,
// in order of id, fetching pages as they are needed. An error ends the list.
func (c *Client) Routes(ctx context.Context, query string) iter.Seq2[*restockv1.Summary, error] {
	return func(yield func(*restockv1.Summary, error) bool) {
		request := &restockv1.ListRoutesRequest{PageSize: pageSize, Query: query}
		for {
			page, err := c.routes.ListRoutes(ctx, request)
			if err != nil {
				yield(nil, c.explain(ctx, err))
				return
			}
			for _, summary := range page.Routes {
				if !yield(summary, nil) {
					return
				}
			}
			if request.PageToken = page.NextPageToken; request.PageToken == "" {
				return
			}
		}
	}
}

// checkSendable refuses a route that would end a whole stream, not just fail itself.
func checkSendable(route *restockv1.Route) error {
	switch encoded, err := proto.Marshal(route); {
	case err != nil:
		return fault.InvalidRoute.Errorf("the route cannot be encoded: %v", err)
	case len(encoded) > maxRouteBytes:
		return fault.RouteTooLarge.Errorf("the route takes %d bytes, more than a message of 4 MiB holds", len(encoded))
	}
	return nil
}
