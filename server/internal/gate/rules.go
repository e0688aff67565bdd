package gate

import (
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/grpc/reflection/grpc_reflection_v1alpha"

	"github.com/restockd/restock/internal/auth"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// anyone marks a method that needs no token.
const anyone auth.Role = ""

// rules gives the least role for each method. Registering one that is not here panics.
var rules = map[string]auth.Role{
	restockv1.PolicyService_Decide_FullMethodName:    auth.Driver,
	restockv1.PolicyService_Drive_FullMethodName:     auth.Driver,
	restockv1.PolicyService_GetPolicy_FullMethodName: auth.Driver,
	restockv1.PolicyService_GetStops_FullMethodName:  auth.Driver,
	restockv1.PolicyService_PlanDay_FullMethodName:   auth.Driver,
	restockv1.PolicyService_PlanDays_FullMethodName:  auth.Planner,

	restockv1.RouteService_PutRoute_FullMethodName:      auth.Planner,
	restockv1.RouteService_PreloadRoutes_FullMethodName: auth.Planner,
	restockv1.RouteService_GetRoute_FullMethodName:      auth.Planner,
	restockv1.RouteService_ListRoutes_FullMethodName:    auth.Planner,
	restockv1.RouteService_DeleteRoute_FullMethodName:   auth.Planner,
	restockv1.RouteService_WatchRoutes_FullMethodName:   auth.Planner,

	restockv1.DayService_RecordEvents_FullMethodName: auth.Driver,
	restockv1.DayService_GetDay_FullMethodName:       auth.Driver,
	restockv1.DayService_ListDays_FullMethodName:     auth.Driver,
	restockv1.DayService_WatchDays_FullMethodName:    auth.Driver,
	restockv1.DayService_EraseDays_FullMethodName:    auth.Planner,
	restockv1.DayService_ReportDays_FullMethodName:   auth.Planner,

	restockv1.SessionService_GetSession_FullMethodName:        auth.Driver,
	restockv1.SessionService_CreateDriverToken_FullMethodName: auth.Planner,

	restockv1.ImportService_GetImportLimits_FullMethodName: auth.Planner,
	restockv1.ImportService_ImportStops_FullMethodName:     auth.Planner,
	restockv1.ImportService_Backtest_FullMethodName:        auth.Planner,
	restockv1.ImportService_ImportDays_FullMethodName:      auth.Planner,

	restockv1.PlannerService_PlanRounds_FullMethodName: auth.Planner,

	grpc_health_v1.Health_Check_FullMethodName: anyone,
	grpc_health_v1.Health_List_FullMethodName:  anyone,
	grpc_health_v1.Health_Watch_FullMethodName: anyone,

	grpc_reflection_v1.ServerReflection_ServerReflectionInfo_FullMethodName:      anyone,
	grpc_reflection_v1alpha.ServerReflection_ServerReflectionInfo_FullMethodName: anyone,
}
