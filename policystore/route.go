package policystore

import (
	"context"

	"google.golang.org/protobuf/proto"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Route returns a revision's route as it was put, with its summary; 0 means the
// latest. It asks the store.
func (c *Cache) Route(ctx context.Context, key Key, revision uint32) (*restockv1.GetRouteResponse, error) {
	head, record, err := c.store.Read(ctx, key, revision)
	if err != nil {
		return nil, c.failed(ctx, errCannotRead, err)
	}
	if record == nil || c.expired(record.Retired) || past(record.Expires) {
		return nil, notFound(key, head, revision)
	}
	route := new(restockv1.Route)
	if err := proto.Unmarshal(record.Route, route); err != nil {
		return nil, unreadable(key, record.Revision, err)
	}
	summary, err := decodeSummary(key, record.Revision, record.Summary)
	if err != nil {
		return nil, err
	}
	return &restockv1.GetRouteResponse{Route: route, Summary: summary}, nil
}

func (h Head) summary() (*restockv1.Summary, error) {
	return decodeSummary(h.Key, h.Revision, h.Summary)
}

// decodeSummary fills in the revision, which was not known when the summary was encoded.
func decodeSummary(key Key, revision uint32, encoded []byte) (*restockv1.Summary, error) {
	summary := new(restockv1.Summary)
	if err := proto.Unmarshal(encoded, summary); err != nil {
		return nil, unreadable(key, revision, err)
	}
	summary.RouteId, summary.Revision = key.Route, revision
	return summary, nil
}
