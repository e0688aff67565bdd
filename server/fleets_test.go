package server

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"

	"github.com/restockd/restock/internal/auth"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func TestFleetsCannotSeeEachOther(t *testing.T) {
	t.Parallel()
	f := start(t, withTokens(t))
	north, south := f.as(tokenFor("north", auth.Planner)), f.as(tokenFor("south", auth.Planner))
	probe := func() string {
		conditional := &restockv1.PutRouteRequest{Route: smallRoute("monday", 5), ExpectedRevision: new(uint32(2))}
		return fmt.Sprint(errorOf(south.decide(emptyAtFirst("monday", 0))), errorOf(south.decide(emptyAtFirst("monday", 1))),
			errorOf(south.policyFile("monday", 9)), south.remove("monday"), errorOf(south.PutRoute(south.ctx, conditional)), south.listed())
	}
	before, watch := probe(), south.watch()
	want(t, "south's snapshot", watch.next(), "SNAPSHOT_END @0")
	must(north.put(smallRoute("monday", 5)))
	must(north.put(smallRoute("monday", 6)))
	must(north.decide(startOfDay("monday")))
	want(t, "what south is told", probe(), before)

	own := must(south.put(smallRoute("monday", 6)))
	want(t, "south's put is unchanged", own.Unchanged, false)
	want(t, "south's first event", watch.next(), "PUT monday@1")
	check(t, south.remove("monday"))
	want(t, "north's list", north.listed(), "monday@2")

	metrics := f.fetch("GET", "/metrics", "").body
	for _, name := range []string{"north", "south", "monday"} {
		want(t, name+" is in the metrics", strings.Contains(metrics, name), false)
	}
}

func TestATokensRoutesFilterListsAndWatches(t *testing.T) {
	t.Parallel()
	f := start(t, withTokens(t))
	owner, narrow := f.as(tokenFor("north", auth.Planner)), f.as(tokenFor("north", auth.Planner, "7", "3", "5", "absent"))
	must(owner.preload(manyRoutes(10)...))
	want(t, "list", narrow.listed(), "3@1 5@1 7@1")
	pageToken := must(narrow.ListRoutes(narrow.ctx, &restockv1.ListRoutesRequest{PageSize: 1})).NextPageToken
	wantText(t, string(must(base64.RawURLEncoding.DecodeString(pageToken))), "3")

	watch := narrow.watch()
	for _, event := range []string{"PUT 3@1", "PUT 5@1", "PUT 7@1", "SNAPSHOT_END @0"} {
		want(t, "event", watch.next(), event)
	}
	check(t, owner.remove("4"))
	check(t, owner.remove("5"))
	want(t, "event", watch.next(), "DELETE 5@1")
}
