package fault

import "google.golang.org/grpc/codes"

// The reasons are part of the API: add to them, never rename them.
var (
	InvalidRoute     = Kind{codes.InvalidArgument, "INVALID_ROUTE"}
	RouteTooLarge    = Kind{codes.InvalidArgument, "ROUTE_TOO_LARGE"}
	InvalidReport    = Kind{codes.InvalidArgument, "INVALID_REPORT"}
	InvalidRequest   = Kind{codes.InvalidArgument, "INVALID_REQUEST"}
	RouteNotFound    = Kind{codes.NotFound, "ROUTE_NOT_FOUND"}
	RevisionNotFound = Kind{codes.NotFound, "REVISION_NOT_FOUND"}
	CustomerNotFound = Kind{codes.NotFound, "CUSTOMER_NOT_FOUND"}
	RevisionConflict = Kind{codes.Aborted, "REVISION_CONFLICT"}
	StoreUnavailable = Kind{codes.Unavailable, "STORE_UNAVAILABLE"}
	ShuttingDown     = Kind{codes.Unavailable, "SHUTTING_DOWN"}
	Internal         = Kind{codes.Internal, "INTERNAL"}
)
