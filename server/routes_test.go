package server

import (
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func (f *fixture) listed() (ids string) {
	request := &restockv1.ListRoutesRequest{PageSize: 2}
	for {
		page := must(f.ListRoutes(f.ctx, request))
		for _, summary := range page.Routes {
			ids += fmt.Sprintf(" %s@%d", summary.RouteId, summary.Revision)
		}
		if request.PageToken = page.NextPageToken; request.PageToken == "" {
			return strings.TrimSpace(ids)
		}
	}
}

func TestRevisions(t *testing.T) {
	t.Parallel()
	f := start(t)
	putIf := func(expected uint32, capacity float64) error {
		return errorOf(f.PutRoute(f.ctx, &restockv1.PutRouteRequest{Route: smallRoute("a", capacity), ExpectedRevision: &expected}))
	}
	check(t, putIf(0, 5))
	wantKind(t, putIf(0, 6), fault.RevisionConflict)
	again := must(f.put(smallRoute("a", 5)))
	want(t, "unchanged", again.Unchanged, true)
	want(t, "revision", again.Summary.Revision, 1)
	want(t, "solves", f.metric("restock_solve_seconds_count"), 1)

	check(t, putIf(1, 6))
	old := must(f.GetRoute(f.ctx, &restockv1.GetRouteRequest{RouteId: "a", Revision: 1}))
	want(t, "the route is as it was put", proto.Equal(old.Route, smallRoute("a", 5)), true)
	must(f.put(smallRoute("c", 5)))
	must(f.put(smallRoute("b", 5)))
	want(t, "list", f.listed(), "a@2 b@1 c@1")

	wantKind(t, errorOf(f.DeleteRoute(f.ctx, &restockv1.DeleteRouteRequest{RouteId: "a", ExpectedRevision: new(uint32(1))})), fault.RevisionConflict)
	check(t, f.remove("a"))
	wantKind(t, f.remove("a"), fault.RouteNotFound)
	want(t, "list", f.listed(), "b@1 c@1")
	want(t, "revision after a delete", must(f.put(smallRoute("a", 6))).Summary.Revision, 3)
}

func TestRetentionEnds(t *testing.T) {
	t.Parallel()
	f := start(t, func(s *setup) { s.Retention = 50 * time.Millisecond })
	must(f.put(smallRoute("a", 5)))
	must(f.put(smallRoute("a", 6)))
	eventually(t, "revision 1 is gone", func() bool { return fault.RevisionNotFound.Is(errorOf(f.decide(emptyAtFirst("a", 1)))) })
}

func TestBadRoutesChangeNothing(t *testing.T) {
	t.Parallel()
	f := start(t)
	must(f.put(smallRoute("a", 5)))
	addUnknown := func(message proto.Message) {
		message.ProtoReflect().SetUnknown(protowire.AppendVarint(protowire.AppendTag(nil, 99, protowire.VarintType), 1))
	}
	for _, c := range []struct {
		change func(*restockv1.Route)
		field  string
	}{
		{func(r *restockv1.Route) { r.Id = "" }, "id"},
		{func(r *restockv1.Route) { r.Id = "a\x00" }, "id"},
		{func(r *restockv1.Route) { r.Id = strings.Repeat("a", 129) }, "id"},
		{func(r *restockv1.Route) { r.Customers[0].ToNext = nil }, "customers[0].to_next"},
		{func(r *restockv1.Route) { addUnknown(r) }, "route"},
		{func(r *restockv1.Route) { addUnknown(r.Customers[1]) }, "customers[1]"},
		{func(r *restockv1.Route) { addUnknown(r.Customers[0].Delivery) }, "customers[0].delivery"},
	} {
		route := smallRoute("a", 6)
		c.change(route)
		wantField(t, errorOf(f.put(route)), fault.InvalidRoute, c.field)
		wantField(t, fault.FromProto(must(f.preload(route))[0].GetError()), fault.InvalidRoute, c.field)
	}
	wantField(t, errorOf(f.put(nil)), fault.InvalidRoute, "route")
	wantField(t, errorOf(f.ListRoutes(f.ctx, &restockv1.ListRoutesRequest{Query: "\x00"})), fault.InvalidRequest, "query")
	want(t, "list", f.listed(), "a@1")
}

func TestRoutesAtStart(t *testing.T) {
	t.Parallel()
	const file = "capacity: 5\ncustomers:\n  - {to_depot: 1, delivery: {fixed: 2}}\n"
	dir := t.TempDir()
	writeFile(t, dir, "monday.yaml", file)
	config := testConfig(t)
	config.Routes = []string{dir}
	for range 2 {
		f := start(t, func(s *setup) { s.Config = config })
		want(t, "list", f.listed(), "monday@1")
		f.stop()
	}

	writeFile(t, dir, "monday.yaml", "name: changed\n"+file)
	writeFile(t, dir, "same.yaml", "id: monday\n"+file)
	writeFile(t, dir, "wrong.yaml", strings.Replace(file, "to_depot: 1", "to_depot: -1", 1))
	_, err := New(t.Context(), config, slog.New(slog.DiscardHandler))
	wantText(t, fmt.Sprint(err), `same.yaml: the id "monday" is also that of`, "wrong.yaml:3", "customers[0].to_depot")
	want(t, "list", start(t, func(s *setup) { s.Store = config.Store }).listed(), "monday@1")
}
