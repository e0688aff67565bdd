package policystore_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	"github.com/restockd/restock/policystore/internal/sample"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func TestPagesEndByCountOrBytes(t *testing.T) {
	t.Parallel()
	here, _ := replicas(t, policystore.Options{})
	for _, id := range strings.Split("abcdefg", "") {
		solved := sample.Route(id, 1)
		if id == "d" || id == "e" {
			solved.Summary.Warnings = []string{strings.Repeat("!", 600<<10)}
		}
		_, _, err := here.Put(t.Context(), fleet, solved, nil)
		must(t, err)
	}
	var pages []string
	for request := (&restockv1.ListRoutesRequest{PageSize: 3}); request.PageToken != "" || pages == nil; {
		page, err := here.List(t.Context(), fleet, request)
		must(t, err)
		var ids string
		for _, summary := range page.Routes {
			ids += summary.RouteId
		}
		pages, request.PageToken = append(pages, ids), page.NextPageToken
	}
	if want := []string{"abc", "d", "efg"}; !slices.Equal(pages, want) {
		t.Errorf("the pages are %q, want %q", pages, want)
	}
	for _, bad := range []*restockv1.ListRoutesRequest{{PageSize: -1}, {PageToken: "abcd"}, {PageToken: "?"}, {PageToken: "YWZ0ZXI6AA"}} {
		if _, err := here.List(t.Context(), fleet, bad); !fault.InvalidRequest.Is(err) {
			t.Errorf("%v gave %v", bad, err)
		}
	}
}

func TestListAmong(t *testing.T) {
	t.Parallel()
	here, _ := replicas(t, policystore.Options{})
	for _, id := range []string{"a", "b", "c", "d", "gone"} {
		here.put(id, 1)
	}
	must(t, here.Delete(t.Context(), key("gone"), nil))
	allowed := []string{"d", "gone", "a", "never", "a", "\x00", "c"}
	for query, want := range map[string]string{"": "ac|d|", "TOUR C": "c|", "b": "|"} {
		var got string
		for request := (&restockv1.ListRoutesRequest{PageSize: 2, Query: query}); request.PageToken != "" || got == ""; got += "|" {
			page, err := here.ListAmong(t.Context(), fleet, allowed, request)
			must(t, err)
			for _, summary := range page.Routes {
				got += summary.RouteId
			}
			request.PageToken = page.NextPageToken
		}
		if got != want {
			t.Errorf("the pages for %q are %q, want %q", query, got, want)
		}
	}
}
