package server

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

func TestAPolicyComesInTheFormatThatTheCallerReads(t *testing.T) {
	t.Parallel()
	f, route := start(t), town(rand.New(rand.NewPCG(1, 1)), "a", 5)
	id := must(f.put(route)).Summary.PolicyId
	report := &restockv1.Report{RouteId: "a", Customer: "2", Z: new(1.0), R: new(2.0)}
	served := must(f.decide(report))
	want(t, "the decision's policy", served.PolicyId, id)
	served.Revision, served.LatestRevision, served.PolicyId = 0, 0, ""

	for asked, format := range map[uint32]int{0: 1, 1: 1, 2: 2, 1 << 31: policy.Format} {
		chunk := must(must(f.GetPolicy(f.ctx, &restockv1.GetPolicyRequest{RouteId: "a", MaxFormat: asked})).Recv())
		download := f.fetch("GET", fmt.Sprint("/v1/routes/a/policy?max_format=", asked), "")
		copied := must(policy.Decode(chunk.Chunk))
		want(t, "the format is right", string(chunk.Chunk) == string(must(copied.EncodeFor(format))), true)
		want(t, "the download is the same", download.body == string(chunk.Chunk), true)
		want(t, "ids", chunk.PolicyId+download.header.Get("Restock-Policy-Id")+copied.ID(), id+id+id)
		want(t, "the copy answers as the server does", proto.Equal(must(copied.Decide(report)), served), true)
	}
}

// Two stores stand for one before and after a restore.
func TestAReportNamesItsPolicy(t *testing.T) {
	t.Parallel()
	before, after := start(t), start(t)
	must(before.put(smallRoute("a", 5)))
	must(after.put(smallRoute("a", 6)))
	report := emptyAtFirst("a", 1)
	report.PolicyId = must(before.decide(startOfDay("a"))).PolicyId
	want(t, "the answer of the same policy", must(before.decide(report)).Theta, 5)
	wantField(t, errorOf(after.decide(report)), fault.RevisionNotFound, "policy_id")
	wantField(t, errorOf(after.drive().ask(report)), fault.RevisionNotFound, "policy_id")
}
