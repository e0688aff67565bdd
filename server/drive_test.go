package server

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

func TestServedAnswersAreTheSolvers(t *testing.T) {
	t.Parallel()
	f, route := start(t), must(routefile.Read("../examples/paper.yaml"))
	local := must(solver.Solve(t.Context(), route, solver.Options{}))
	want(t, "expected cost", must(f.put(route)).Summary.ExpectedCost, local.Summary.ExpectedCost)
	if !bytes.Equal(must(f.policyFile("paper", 0)), must(local.Policy.EncodeFor(1))) {
		t.Error("the served policy file differs from the solver's")
	}

	stream, reports := f.drive(), []*restockv1.Report{startOfDay("paper")}
	for i := range 200 {
		reports = append(reports, &restockv1.Report{
			RouteId: "paper", Customer: strconv.Itoa(1 + i%8), RequestId: strconv.Itoa(i),
			Z: new(float64(i%17)/2 - 5), R: new(float64(i%7) - 3),
		})
	}
	for _, report := range reports {
		check(t, stream.Send(&restockv1.DriveRequest{Report: report}))
	}
	check(t, stream.CloseSend())
	responses := must(readAll(stream))
	want(t, "responses", len(responses), len(reports))
	for i, report := range reports {
		expected := must(local.Policy.Decide(report))
		expected.Revision, expected.LatestRevision, expected.PolicyId = 1, 1, local.Summary.PolicyId
		if unary := must(f.decide(report)); !proto.Equal(unary, expected) || !proto.Equal(responses[i].GetDecision(), expected) {
			t.Fatalf("%v:\nDecide %v\nDrive  %v\nwant   %v", report, unary, responses[i], expected)
		}
	}
}

func TestBadReportsLeaveTheStreamOpen(t *testing.T) {
	t.Parallel()
	f := start(t)
	must(f.put(smallRoute("a", 5)))
	stream := f.drive()
	for _, c := range []struct {
		change func(*restockv1.Report)
		kind   fault.Kind
		field  string
	}{
		{func(r *restockv1.Report) { r.RouteId = "" }, fault.InvalidReport, "route_id"},
		{func(r *restockv1.Report) { r.RouteId = "b" }, fault.RouteNotFound, "route_id"},
		{func(r *restockv1.Report) { r.RouteId = "a\x00" }, fault.RouteNotFound, "route_id"},
		{func(r *restockv1.Report) { r.RouteId = strings.Repeat("é", 1<<20) }, fault.RouteNotFound, "route_id"},
		{func(r *restockv1.Report) { r.Revision = 2 }, fault.RevisionNotFound, "revision"},
		{func(r *restockv1.Report) { r.Customer = "3" }, fault.CustomerNotFound, "customer"},
		{func(r *restockv1.Report) { r.Customer = "depot" }, fault.InvalidReport, "z"},
		{func(r *restockv1.Report) { r.R = nil }, fault.InvalidReport, "r"},
		{func(r *restockv1.Report) { r.Z = new(math.NaN()) }, fault.InvalidReport, "z"},
		{func(r *restockv1.Report) { r.RequestId = strings.Repeat("x", 4<<20-100) }, fault.InvalidReport, "request_id"},
	} {
		report := emptyAtFirst("a", 0)
		c.change(report)
		wantField(t, errorOf(f.decide(report)), c.kind, c.field)
		wantField(t, errorOf(stream.ask(report)), c.kind, c.field)
		want(t, "the next answer", must(stream.ask(emptyAtFirst("a", 0))).Theta, 5)
	}
	wantField(t, errorOf(stream.ask(nil)), fault.InvalidReport, "report")

	check(t, stream.Send(&restockv1.DriveRequest{Report: &restockv1.Report{RequestId: "mine"}}))
	want(t, "an error's request id", must(stream.Recv()).GetError().GetRequestId(), "mine")
}

func TestADayKeepsItsRevision(t *testing.T) {
	t.Parallel()
	f := start(t)
	stream := f.drive()
	expect := func(report *restockv1.Report, revision, latest uint32) {
		t.Helper()
		got, err := stream.ask(report)
		if err != nil || got.Revision != revision || got.LatestRevision != latest || got.Theta != float64(10*revision) {
			t.Fatalf("%v: got %v, %v; want revision %d of %d", report, got, err, revision, latest)
		}
	}
	for _, id := range []string{"first", "second"} {
		must(f.put(smallRoute(id, 10)))
		expect(startOfDay(id), 1, 1)
		must(f.put(smallRoute(id, 20)))
	}
	for _, id := range []string{"first", "second"} {
		expect(emptyAtFirst(id, 0), 1, 2)
		want(t, "revision 0 off the stream", must(f.decide(emptyAtFirst(id, 0))).Revision, 2)

		refused := emptyAtFirst(id, 0)
		refused.Customer = "depot"
		wantKind(t, errorOf(stream.ask(refused)), fault.InvalidReport)
		expect(emptyAtFirst(id, 0), 1, 2)

		expect(startOfDay(id), 2, 2)
		expect(emptyAtFirst(id, 0), 2, 2)
		expect(emptyAtFirst(id, 1), 1, 2)
		expect(emptyAtFirst(id, 0), 1, 2)

		check(t, f.remove(id))
		wantKind(t, errorOf(stream.ask(startOfDay(id))), fault.RouteNotFound)
		expect(emptyAtFirst(id, 0), 1, 0)

		must(f.put(smallRoute(id, 30)))
		expect(startOfDay(id), 3, 3)
	}
}
