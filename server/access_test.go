package server

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/dynamicpb"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// rule says what an RPC needs, and what it does about the route "theirs" of another
// fleet or outside the token's list. The zero Kind is success.
type rule struct {
	role                    auth.Role
	otherFleet, otherRoutes fault.Kind
	call                    func(*fixture) error
	http                    [3]string // method, path and body, if the RPC has an HTTP form
}

const theirRoute = `{"capacity": 5, "customers": [{"to_depot": 1}]}`

const event = `{"route_id": "theirs", "date": "2026-01-06", "events": [{"source": "desk", "sequence": 1, "time": "2026-01-05T07:00:00Z", "chosen": {}}]}`

func accessRules() map[string]rule {
	hidden, denied, fine := fault.RouteNotFound, fault.RouteDenied, fault.Kind{}
	health := func(f *fixture) grpc_health_v1.HealthClient { return grpc_health_v1.NewHealthClient(f.conn) }
	reflect := func(version string) func(*fixture) error {
		return func(f *fixture) error {
			desc := &grpc_reflection_v1.ServerReflection_ServiceDesc.Streams[0]
			stream := must(f.conn.NewStream(f.ctx, desc, "/grpc.reflection."+version+".ServerReflection/ServerReflectionInfo"))
			_ = stream.SendMsg(&grpc_reflection_v1.ServerReflectionRequest{MessageRequest: &grpc_reflection_v1.ServerReflectionRequest_ListServices{}})
			return stream.RecvMsg(new(grpc_reflection_v1.ServerReflectionResponse))
		}
	}
	rules := map[string]rule{
		"restock.v1.PolicyService/Decide": {auth.Driver, hidden, denied,
			func(f *fixture) error { return errorOf(f.decide(startOfDay("theirs"))) },
			[3]string{"POST", "/v1/decide", `{"report": {"route_id": "theirs", "customer": "depot"}}`}},
		"restock.v1.PolicyService/Drive": {auth.Driver, hidden, denied,
			func(f *fixture) error { return errorOf(f.drive().ask(startOfDay("theirs"))) }, [3]string{}},
		"restock.v1.PolicyService/GetPolicy": {auth.Driver, hidden, denied,
			func(f *fixture) error { return errorOf(f.policyFile("theirs", 0)) },
			[3]string{"GET", "/v1/routes/theirs/policy"}},
		"restock.v1.RouteService/PutRoute": {auth.Planner, fine, denied,
			func(f *fixture) error { return errorOf(f.put(smallRoute("theirs", 5))) },
			[3]string{"PUT", "/v1/routes/theirs", theirRoute}},
		"restock.v1.RouteService/PreloadRoutes": {auth.Planner, fine, denied, func(f *fixture) error {
			responses, err := f.preload(smallRoute("theirs", 5))
			if err == nil && responses[0].GetError() != nil {
				return fault.FromProto(responses[0].GetError())
			}
			return err
		}, [3]string{"POST", "/v1/routes?default_id=theirs", theirRoute}},
		"restock.v1.RouteService/GetRoute": {auth.Planner, hidden, denied,
			func(f *fixture) error {
				return errorOf(f.GetRoute(f.ctx, &restockv1.GetRouteRequest{RouteId: "theirs"}))
			},
			[3]string{"GET", "/v1/routes/theirs"}},
		"restock.v1.RouteService/DeleteRoute": {auth.Planner, hidden, denied,
			func(f *fixture) error { return f.remove("theirs") },
			[3]string{"DELETE", "/v1/routes/theirs"}},
		"restock.v1.RouteService/ListRoutes": {auth.Planner, fine, fine,
			func(f *fixture) error { return errorOf(f.ListRoutes(f.ctx, nil)) },
			[3]string{"GET", "/v1/routes"}},
		"restock.v1.RouteService/WatchRoutes": {auth.Planner, fine, fine,
			func(f *fixture) error { return errorOf(must(f.WatchRoutes(f.ctx, nil)).Recv()) }, [3]string{}},

		"grpc.health.v1.Health/Check": {call: func(f *fixture) error { return errorOf(health(f).Check(f.ctx, nil)) }},
		"grpc.health.v1.Health/List":  {call: func(f *fixture) error { return errorOf(health(f).List(f.ctx, nil)) }},
		"grpc.health.v1.Health/Watch": {call: func(f *fixture) error { return errorOf(must(health(f).Watch(f.ctx, nil)).Recv()) }},

		"grpc.reflection.v1.ServerReflection/ServerReflectionInfo":      {call: reflect("v1")},
		"grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo": {call: reflect("v1alpha")},
	}
	const theirs, day = `{"route_id": "theirs"}`, `{"route_id": "theirs", "date": "2026-01-05"}`
	const upload = `{"name": "log.csv", "content": "aWQK"}`
	const nobody = `{"route_id": "theirs", "customer": "nobody"}`
	for _, r := range []struct {
		method, request string
		rule
	}{
		{"SessionService/GetSession", "{}", rule{auth.Driver, fine, fine, nil, [3]string{"GET", "/v1/session"}}},
		{"SessionService/CreateDriverToken", theirs, rule{auth.Planner, hidden, denied, nil, [3]string{"POST", "/v1/routes/theirs/tokens"}}},
		{"PolicyService/GetStops", theirs, rule{auth.Driver, hidden, denied, nil, [3]string{"GET", "/v1/routes/theirs/stops"}}},
		{"PolicyService/PlanDay", day, rule{auth.Driver, hidden, denied, nil, [3]string{"POST", "/v1/routes/theirs/plans", day}}},
		{"PolicyService/PlanDays", `{"days": [` + day + `]}`, rule{auth.Planner, hidden, denied, nil, [3]string{}}},
		{"DayService/RecordEvents", event, rule{auth.Driver, fine, denied, nil, [3]string{"POST", "/v1/routes/theirs/events", event}}},
		{"DayService/GetDay", `{"route_id": "theirs", "day_id": "2026-01-05"}`, rule{auth.Driver, fault.DayNotFound, denied, nil, [3]string{"GET", "/v1/routes/theirs/days/2026-01-05"}}},
		{"DayService/ListDays", theirs, rule{auth.Driver, fine, denied, nil, [3]string{"GET", "/v1/days?route_id=theirs"}}},
		{"DayService/WatchDays", theirs, rule{auth.Driver, fine, denied, nil, [3]string{}}},
		{"DayService/EraseDays", nobody, rule{auth.Planner, fine, denied, nil, [3]string{"POST", "/v1/days:erase", nobody}}},
		{"DayService/ReportDays", theirs, rule{auth.Planner, hidden, denied, nil, [3]string{"GET", "/v1/days:report?route_id=theirs"}}},
		{"PlannerService/PlanRounds", `{"routes": [` + theirRoute + `], "iterations": 1}`, rule{auth.Planner, fine, fine, nil, [3]string{}}},
		{"ImportService/GetImportLimits", "{}", rule{auth.Planner, fine, fine, nil, [3]string{}}},
		{"ImportService/ImportStops", `{"stops": ` + upload + `}`, rule{auth.Planner, fine, fine, nil, [3]string{}}},
		{"ImportService/Backtest", `{"routes": [` + theirRoute + `], "history": [` + upload + `]}`, rule{auth.Planner, fine, fine, nil, [3]string{}}},
		{"ImportService/ImportDays", `{"route_ids": ["theirs"], "history": [` + upload + `]}`, rule{auth.Planner, hidden, denied, nil, [3]string{}}},
	} {
		r.call = func(f *fixture) error { return f.callByName("restock.v1."+r.method, r.request) }
		rules["restock.v1."+r.method] = r.rule
	}
	return rules
}

// callByName sends a request that is written as JSON, and returns the error of the first answer.
func (f *fixture) callByName(name, request string) error {
	method := must(protoregistry.GlobalFiles.FindDescriptorByName(protoreflect.FullName(strings.ReplaceAll(name, "/", ".")))).(protoreflect.MethodDescriptor)
	message, response := dynamicpb.NewMessage(method.Input()), must(protoregistry.GlobalTypes.FindMessageByName(method.Output().FullName())).New().Interface()
	check(f.t, protojson.Unmarshal([]byte(request), message))
	stream := must(f.conn.NewStream(f.ctx, &grpc.StreamDesc{ServerStreams: method.IsStreamingServer()}, "/"+name))
	_ = stream.SendMsg(message) // RecvMsg has the error
	if err := stream.RecvMsg(response); err != nil {
		return err
	}
	if inStream, ok := response.(interface{ GetError() *restockv1.Error }); ok && inStream.GetError() != nil {
		return fault.FromProto(inStream.GetError())
	}
	return nil
}

// visitor is a kind of caller.
type visitor struct {
	token   string
	refusal fault.Kind
	grant   auth.Grant
}

func visitors() map[string]visitor {
	owner := auth.Grant{Fleet: "north", Role: auth.Planner}
	all := map[string]visitor{
		"no token":       {refusal: fault.TokenMissing},
		"garbage":        {token: "not-a-token", refusal: fault.TokenInvalid},
		"another secret": {token: must(auth.Sign([]byte("another"), owner, time.Hour)), refusal: fault.TokenInvalid},
		"expired":        {token: must(auth.Sign([]byte(secret), owner, -time.Minute)), refusal: fault.TokenExpired},
	}
	for _, role := range []auth.Role{auth.Driver, auth.Planner} {
		for _, grant := range []auth.Grant{
			{Fleet: "north"}, {Fleet: "south"}, {Fleet: "south", Routes: []string{"theirs"}},
			{Fleet: "north", Routes: []string{"mine", "theirs"}}, {Fleet: "north", Routes: []string{"mine"}}, {Fleet: "north", Routes: []string{}},
		} {
			grant.Role = role
			all[fmt.Sprintf("%s of %s with routes %#v", role, grant.Fleet, grant.Routes)] = visitor{token: tokenFor(grant.Fleet, role, grant.Routes...), grant: grant}
		}
	}
	return all
}

func (r rule) outcomeFor(v visitor) fault.Kind {
	switch {
	case r.role == "":
		return fault.Kind{}
	case v.refusal != fault.Kind{}:
		return v.refusal
	case r.role == auth.Planner && v.grant.Role == auth.Driver:
		return fault.RoleDenied
	case v.grant.Fleet == "south":
		return r.otherFleet
	case v.grant.Routes != nil && len(v.grant.Routes) < 2:
		return r.otherRoutes
	}
	return fault.Kind{}
}

func TestEveryRPCWithEveryCaller(t *testing.T) {
	t.Parallel()
	f, rules, callers := start(t, withTokens(t)), accessRules(), visitors()
	for service, info := range f.grpc.GetServiceInfo() {
		for _, method := range info.Methods {
			if _, ok := rules[service+"/"+method.Name]; !ok {
				t.Errorf("%s/%s has no rule in this test", service, method.Name)
			}
		}
	}
	north, south := f.as(tokenFor("north", auth.Planner)), f.as(tokenFor("south", auth.Planner))
	reset := func() {
		must(north.put(smallRoute("theirs", 5)))
		_ = south.remove("theirs") // it is there only after south's own puts
	}
	must(south.put(smallRoute("theirs", 5))) // a fleet may record days of a route that it once had
	reset()
	north.record(&restockv1.Route{Id: "theirs", Customers: []*restockv1.Customer{{Id: "1"}}}, monday, 1)
	for method, rule := range rules {
		for name, v := range callers {
			expected := rule.outcomeFor(v)
			caller, hangUp := f.as(v.token).cancellable()
			reset()
			if err := rule.call(caller); (err != nil || expected != fault.Kind{}) && !expected.Is(err) {
				t.Errorf("%s by %s: got %v, want %v", method, name, err, expected)
			}
			if rule.http[0] != "" {
				reset()
				got := caller.fetch(rule.http[0], rule.http[1], rule.http[2])
				if (got.status == 200) != (expected == fault.Kind{}) || !strings.Contains(got.body, expected.Reason) {
					t.Errorf("%s by %s: got %d %s, want %v", rule.http[:2], name, got.status, got.body, expected)
				}
			}
			hangUp()
		}
	}
	for name, v := range callers {
		if v.token != "" && strings.Contains(f.logs.String(), v.token[len(v.token)-10:]) {
			t.Errorf("the token of %s is in the log", name)
		}
	}
}
