package policystore

import (
	"cmp"
	"context"
	"encoding/base64"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	defaultPageSize = 100
	maxPageSize     = 1000
	// maxPageBytes keeps a page of long warnings within a stock client's 4 MiB.
	maxPageBytes = 1 << 20
	// tokenPrefix tells a page token from other text that happens to be base64.
	tokenPrefix = "after:"
)

// Route returns a revision's route as it was put, with its summary; 0 means the
// latest. It asks the store.
func (c *Cache) Route(ctx context.Context, key Key, revision uint32) (*restockv1.GetRouteResponse, error) {
	head, record, err := c.store.Read(ctx, key, revision)
	if err != nil {
		return nil, c.failed(ctx, errCannotRead, err)
	}
	if record == nil || c.expired(record.Retired) {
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

// List returns one page of a fleet's routes. It asks the store.
func (c *Cache) List(ctx context.Context, fleet string, request *restockv1.ListRoutesRequest) (*restockv1.ListRoutesResponse, error) {
	if request.GetPageSize() < 0 {
		return nil, fault.InvalidRequest.Fieldf("page_size", "is %d, and cannot be negative", request.GetPageSize())
	}
	size := min(cmp.Or(int(request.GetPageSize()), defaultPageSize), maxPageSize)
	after, err := readPageToken(request.GetPageToken())
	if err != nil {
		return nil, err
	}
	heads, err := c.store.List(ctx, fleet, request.GetQuery(), after, size+1)
	if err != nil {
		return nil, c.failed(ctx, errCannotRead, err)
	}
	page, bytes := new(restockv1.ListRoutesResponse), 0
	for i, head := range heads {
		bytes += len(head.Summary)
		if i == size || i > 0 && bytes > maxPageBytes {
			page.NextPageToken = base64.RawURLEncoding.EncodeToString([]byte(tokenPrefix + heads[i-1].Route))
			break
		}
		summary, err := head.summary()
		if err != nil {
			return nil, err
		}
		page.Routes = append(page.Routes, summary)
	}
	return page, nil
}

func readPageToken(token string) (after string, err error) {
	text, err := base64.RawURLEncoding.DecodeString(token)
	after, ok := strings.CutPrefix(string(text), tokenPrefix)
	if token != "" && (err != nil || !ok) {
		return "", fault.InvalidRequest.Fieldf("page_token", "is not the next_page_token of an earlier page")
	}
	return after, nil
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
