package httpapi

import (
	"context"
	"net/url"
	"slices"
	"strings"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/dynamicpb"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	generated "github.com/restockd/restock/server/internal/httpapi/generated/restock/v1"
)

// endpoint ties a path to the RPC whose access rule it falls under.
type endpoint struct {
	method     string
	parameters []string
	body       bodyKind
}

// endpoints has the paths of proto/gateway.yaml, keyed as the gateway prints them.
// A path that is missing here is refused.
var endpoints = map[string]endpoint{
	"POST /v1/decide":                    {restockv1.PolicyService_Decide_FullMethodName, nil, requestBody},
	"GET /v1/routes/{route_id=*}/policy": {restockv1.PolicyService_GetPolicy_FullMethodName, []string{"revision", "max_format"}, noBody},
	"GET /v1/routes/{route_id=*}/stops":  {restockv1.PolicyService_GetStops_FullMethodName, []string{"revision"}, noBody},
	"POST /v1/routes/{route_id=*}/plans": {restockv1.PolicyService_PlanDay_FullMethodName, nil, requestBody},

	"PUT /v1/routes/{route.id=*}":    {restockv1.RouteService_PutRoute_FullMethodName, []string{"expected_revision"}, routeBody},
	"POST /v1/routes":                {restockv1.RouteService_PutRoute_FullMethodName, []string{"expected_revision", "default_id"}, routeBody},
	"GET /v1/routes/{route_id=*}":    {restockv1.RouteService_GetRoute_FullMethodName, []string{"revision"}, noBody},
	"GET /v1/routes":                 {restockv1.RouteService_ListRoutes_FullMethodName, []string{"page_size", "page_token", "query"}, noBody},
	"DELETE /v1/routes/{route_id=*}": {restockv1.RouteService_DeleteRoute_FullMethodName, []string{"expected_revision"}, noBody},

	"POST /v1/routes/{route_id=*}/events":         {restockv1.DayService_RecordEvents_FullMethodName, nil, requestBody},
	"GET /v1/routes/{route_id=*}/days/{day_id=*}": {restockv1.DayService_GetDay_FullMethodName, nil, noBody},
	"GET /v1/days":        {restockv1.DayService_ListDays_FullMethodName, []string{"route_id", "from_date", "to_date", "page_size", "page_token"}, noBody},
	"POST /v1/days:erase": {restockv1.DayService_EraseDays_FullMethodName, nil, requestBody},
	"GET /v1/days:report": {restockv1.DayService_ReportDays_FullMethodName, []string{"route_id", "from_date", "to_date"}, noBody},

	"GET /v1/session":                     {restockv1.SessionService_GetSession_FullMethodName, nil, noBody},
	"POST /v1/routes/{route_id=*}/tokens": {restockv1.SessionService_CreateDriverToken_FullMethodName, nil, requestBody},
}

// addPaths adds a service's paths to the gateway, if it has any.
func addPaths(mux *runtime.ServeMux, service Service) error {
	switch ctx, server := context.Background(), service.Implementation; service.Description {
	case &restockv1.PolicyService_ServiceDesc:
		return generated.RegisterPolicyServiceHandlerServer(ctx, mux, server.(restockv1.PolicyServiceServer))
	case &restockv1.RouteService_ServiceDesc:
		return generated.RegisterRouteServiceHandlerServer(ctx, mux, server.(restockv1.RouteServiceServer))
	case &restockv1.DayService_ServiceDesc:
		return generated.RegisterDayServiceHandlerServer(ctx, mux, server.(restockv1.DayServiceServer))
	case &restockv1.SessionService_ServiceDesc:
		return generated.RegisterSessionServiceHandlerServer(ctx, mux, server.(restockv1.SessionServiceServer))
	}
	return nil
}

// newRequest returns an empty request of the endpoint's method.
func (e endpoint) newRequest() proto.Message {
	name := protoreflect.FullName(strings.Replace(e.method[1:], "/", ".", 1))
	method, _ := protoregistry.GlobalFiles.FindDescriptorByName(name) // the names above are generated
	return dynamicpb.NewMessage(method.(protoreflect.MethodDescriptor).Input())
}

// checkQuery refuses what the gateway would ignore: a misspelt expected_revision
// must not make a put unconditional.
func (e endpoint) checkQuery(raw string) error {
	query, err := url.ParseQuery(raw)
	if err != nil {
		return fault.InvalidRequest.Errorf("the query is malformed: %v", err)
	}
	for name, values := range query {
		if !slices.Contains(e.parameters, name) {
			return fault.InvalidRequest.Fieldf(name, "is not a parameter of this call, which takes [%s]", strings.Join(e.parameters, ", "))
		}
		if len(values) > 1 {
			return fault.InvalidRequest.Fieldf(name, "is given twice")
		}
		request := e.newRequest()
		field := request.ProtoReflect().Descriptor().Fields().ByTextName(name)
		if field != nil && runtime.PopulateFieldFromPath(request, name, values[0]) != nil {
			return fault.InvalidRequest.Fieldf(name, "want %s, not %.40q", wanted(field), values[0])
		}
	}
	return nil
}
