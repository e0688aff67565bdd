package policystore

import (
	"cmp"
	"context"
	"encoding/base64"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore/internal/caseless"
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

// List returns one page of a fleet's routes. It asks the store.
func (c *Cache) List(ctx context.Context, fleet string, request *restockv1.ListRoutesRequest) (*restockv1.ListRoutesResponse, error) {
	return c.page(ctx, request, func(after string, limit int) ([]Head, error) {
		return c.store.List(ctx, fleet, request.GetQuery(), after, limit)
	})
}

// ListAmong is List for a caller who may see only some ids. Not even its page token
// tells of others. It reads each id by itself, so they should be few.
func (c *Cache) ListAmong(ctx context.Context, fleet string, ids []string, request *restockv1.ListRoutesRequest) (*restockv1.ListRoutesResponse, error) {
	return c.page(ctx, request, func(after string, limit int) (heads []Head, err error) {
		for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
			if id <= after || len(heads) == limit {
				continue
			}
			head, err := c.store.Head(ctx, Key{Fleet: fleet, Route: id})
			if err != nil {
				return nil, err
			}
			summary, _ := head.summary() // The page reports a damaged one.
			query := request.GetQuery()
			if head.Latest() != 0 && (caseless.Contains(id, query) || caseless.Contains(summary.GetName(), query)) {
				heads = append(heads, head)
			}
		}
		return heads, nil
	})
}

func (c *Cache) page(ctx context.Context, request *restockv1.ListRoutesRequest,
	fetch func(after string, limit int) ([]Head, error),
) (*restockv1.ListRoutesResponse, error) {
	if request.GetPageSize() < 0 {
		return nil, fault.InvalidRequest.Fieldf("page_size", "is %d, and cannot be negative", request.GetPageSize())
	}
	size := min(cmp.Or(int(request.GetPageSize()), defaultPageSize), maxPageSize)
	after, err := readPageToken(request.GetPageToken())
	if err != nil {
		return nil, err
	}
	heads, err := fetch(after, size+1)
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
	if token != "" && (err != nil || !ok || !utf8.ValidString(after) || strings.ContainsRune(after, 0)) {
		return "", fault.InvalidRequest.Fieldf("page_token", "is not the next_page_token of an earlier page")
	}
	return after, nil
}
