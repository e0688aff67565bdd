package server

import (
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

const tanker = `
learn: true
compartments: [{id: diesel, capacity: 10}, {id: petrol, capacity: 6}]
customers:
  - {to_depot: 5, to_next: 2, deliveries: {diesel: {poisson: {mean: 4}}}}
  - {to_depot: 6, to_next: 2, deliveries: {diesel: {fixed: 3}, petrol: {fixed: 2}}}
  - {to_depot: 4, deliveries: {petrol: {poisson: {mean: 3}}}}
`

func TestCompartmentsThroughEveryCall(t *testing.T) {
	t.Parallel()
	f := start(t)
	f.fetch("PUT", "/v1/routes/tanker", tanker).expect(t, 200, `"initial_loads":{"diesel":`)
	route := must(f.GetRoute(f.ctx, &restockv1.GetRouteRequest{RouteId: "tanker"})).Route
	want(t, "preloaded again", must(f.preload(route))[0].Unchanged, true)
	f.fetch("GET", "/v1/routes/tanker/stops", "").expect(t, 200, `"id":"petrol"`, `"diesel":{"fixed":4`)
	f.fetch("POST", "/v1/decide", `{"report": {"route_id": "tanker", "customer": "1", "goods": {"diesel": -2, "petrol": 6}, "space": {"diesel": 10, "petrol": 0}}}`).
		expect(t, 200, `"owed_goods":{"diesel":2`)

	plan := must(f.PlanDay(f.ctx, &restockv1.PlanDayRequest{
		RouteId: "tanker", Date: monday, At: "1", Stops: []string{"3", "2"}, Reorder: true,
		Visits: []*restockv1.Visit{{Customer: "1", Wanted: &restockv1.Amounts{Deliveries: map[string]float64{"diesel": 12}}}},
	}))
	report := &restockv1.Report{
		RouteId: "tanker", Revision: plan.Summary.Revision, Customer: "1",
		Goods: map[string]float64{"diesel": -2, "petrol": 6}, Space: map[string]float64{"diesel": 10, "petrol": 0},
	}
	served := must(f.drive().ask(report))
	want(t, "owed", served.OwedGoods["diesel"], 2)
	request := &restockv1.GetPolicyRequest{RouteId: "tanker", Revision: plan.Summary.Revision, MaxFormat: 2}
	offline := must(must(policy.Decode(must(must(f.GetPolicy(f.ctx, request)).Recv()).Chunk)).Decide(report))
	offline.Revision, offline.LatestRevision, offline.PolicyId = served.Revision, served.LatestRevision, served.PolicyId
	want(t, "the same offline", proto.Equal(offline, served), true)

	wantKind(t, errorOf(f.policyFile("tanker", 0)), fault.UpgradeRequired)
	f.fetch("GET", "/v1/routes/tanker/policy", "").expect(t, 400, "UPGRADE_REQUIRED", "upgrade")
	route.Customers[1].Deliveries["petrol"].ProtoReflect().SetUnknown([]byte{0xf8, 0x07, 1})
	wantField(t, errorOf(f.put(route)), fault.InvalidRoute, "customers[1].deliveries.petrol")
}
