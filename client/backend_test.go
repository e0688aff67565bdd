package client_test

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/auth"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func smallRoutes(count int) (routes []*restockv1.Route) {
	for i := range count {
		routes = append(routes, &restockv1.Route{Id: fmt.Sprintf("r%04d", i), Capacity: 2, Customers: []*restockv1.Customer{
			{ToDepot: new(1.0), Delivery: &restockv1.Law{Kind: &restockv1.Law_Fixed{Fixed: 1}}},
		}})
	}
	return routes
}

func TestABadRouteDoesNotStopAPreload(t *testing.T) {
	f := newFleet(t)
	routes := append(smallRoutes(4), paper("paper", 6), nil)
	routes[0].Name, routes[1].Capacity, routes[2].Name = strings.Repeat("x", 5<<20), -1, "\xff"
	var got []string
	must(0, f.backend.Preload(t.Context(), routes, func(i int, response *restockv1.PutRouteResponse, err error) {
		got = append(got, fmt.Sprint(i, " ", client.Reason(err), response.GetSummary().GetRouteId(), " ", response.GetUnchanged()))
	}))
	want := []string{"0 ROUTE_TOO_LARGE false", "1 INVALID_ROUTE false", "2 INVALID_ROUTE false", "3 r0003 false", "4 paper true", "5 INVALID_ROUTE false"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAPreloadSurvivesACutAndAListSpansPages(t *testing.T) {
	f := newFleet(t)
	routes, answered := smallRoutes(1100), 0
	must(0, f.app(client.Options{}).Preload(t.Context(), routes, func(i int, response *restockv1.PutRouteResponse, err error) {
		if summary := response.GetSummary(); err != nil || i != answered || summary.RouteId != routes[i].Id || summary.Revision != 1 {
			t.Errorf("answer %d is for route %d: %v, %v", answered, i, response, err)
		}
		if answered++; answered%300 == 1 {
			f.link.set(cut)
			f.link.set(up)
		}
	}))
	listed := 0
	for summary, err := range f.backend.Routes(t.Context(), "r0") {
		if must(summary, err).RouteId == routes[listed].Id {
			listed++
		}
	}
	all := 0
	for summary, err := range f.backend.Routes(t.Context(), "") {
		must(summary, err)
		all++
	}
	if answered != 1100 || listed != 1000 || all != 1101 {
		t.Errorf("%d were answered, %d found and %d listed", answered, listed, all)
	}
}

func TestAPreloadThatCannotBeginFailsAsAWhole(t *testing.T) {
	f := newFleet(t)
	never := func(i int, _ *restockv1.PutRouteResponse, err error) { t.Errorf("route %d got %v", i, err) }
	driver := f.app(client.Options{Token: client.StaticToken(f.token(auth.Driver, patient))})
	if err := driver.Preload(t.Context(), smallRoutes(2), never); client.Reason(err) != "ROLE_DENIED" {
		t.Errorf("a driver got %v", err)
	}
	f.link.set(cut)
	if err := f.app(client.Options{}).Preload(t.Context(), smallRoutes(2), never); !client.IsOutage(err) {
		t.Errorf("a cut link gave %v", err)
	}
}

func TestConditions(t *testing.T) {
	f := newFleet(t)
	_, exists := f.backend.PutRoute(t.Context(), paper("paper", 9), client.IfRevision(0))
	must(f.backend.PutRoute(t.Context(), paper("paper", 9), client.IfRevision(1)))
	stale := f.backend.DeleteRoute(t.Context(), "paper", client.IfRevision(1))
	must(0, f.backend.DeleteRoute(t.Context(), "paper", client.IfRevision(2)))
	if client.Reason(exists) != "REVISION_CONFLICT" || client.Reason(stale) != "REVISION_CONFLICT" {
		t.Errorf("got %v and %v", exists, stale)
	}
}

// watching returns a function that checks the next things that a watch yields.
func watching(t *testing.T, c *client.Client) (expect func(want ...string)) {
	next, stop := iter.Pull2(c.Watch(t.Context()))
	t.Cleanup(stop)
	return func(want ...string) {
		t.Helper()
		for _, want := range want {
			event, err, more := next()
			got := fmt.Sprint(strings.TrimPrefix(event.GetType().String(), "EVENT_TYPE_"), " ", event.GetRouteId(), " ", event.GetRevision())
			switch {
			case !more:
				got = "end"
			case client.IsOutage(err):
				got = "outage"
			case err != nil:
				got = client.Reason(err)
			}
			if got != want {
				t.Fatalf("got %q (%v), want %q", got, err, want)
			}
		}
	}
}

func TestAWatchCatchesUpAfterAnOutage(t *testing.T) {
	f := newFleet(t)
	f.put(paper("gone", 6))
	f.put(paper("same", 6))
	expect := watching(t, f.app(client.Options{}))
	expect("PUT gone 1", "PUT paper 1", "PUT same 1", "SNAPSHOT_END  0")

	f.link.set(cut)
	expect("outage")
	f.put(paper("paper", 9))
	must(0, f.backend.DeleteRoute(t.Context(), "gone"))
	f.link.set(up)
	expect("PUT paper 2", "DELETE gone 1")
	f.put(paper("gone", 6))
	expect("PUT gone 2")
}

func TestAWatchOutlivesItsTokensButNotARefusal(t *testing.T) {
	f := newFleet(t)
	watching(t, f.app(client.Options{Token: client.StaticToken(f.token(auth.Driver, patient))}))("ROLE_DENIED", "end")

	source, issued := f.shortTokens()
	expect := watching(t, f.app(client.Options{Token: source}))
	expect("PUT paper 1", "SNAPSHOT_END  0")
	put := make(chan struct{})
	go func() {
		defer close(put)
		for issued.Load() < 2 && t.Context().Err() == nil {
			time.Sleep(10 * time.Millisecond)
		}
		f.put(paper("later", 6))
	}()
	expect("PUT later 1")
	<-put
}
