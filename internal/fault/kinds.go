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
	DayNotFound      = Kind{codes.NotFound, "DAY_NOT_FOUND"}
	InvalidEvent     = Kind{codes.InvalidArgument, "INVALID_EVENT"}
	UpgradeRequired  = Kind{codes.FailedPrecondition, "UPGRADE_REQUIRED"}
	LimitsNotMet     = Kind{codes.FailedPrecondition, "LIMITS_NOT_MET"}
	RevisionConflict = Kind{codes.Aborted, "REVISION_CONFLICT"}
	StoreUnavailable = Kind{codes.Unavailable, "STORE_UNAVAILABLE"}
	ShuttingDown     = Kind{codes.Unavailable, "SHUTTING_DOWN"}
	Internal         = Kind{codes.Internal, "INTERNAL"}
)

// Refusals by access control and by the server's limits.
var (
	TokenMissing       = Kind{codes.Unauthenticated, "TOKEN_MISSING"}
	TokenInvalid       = Kind{codes.Unauthenticated, "TOKEN_INVALID"}
	TokenExpired       = Kind{codes.Unauthenticated, "TOKEN_EXPIRED"}
	RoleDenied         = Kind{codes.PermissionDenied, "ROLE_DENIED"}
	RouteDenied        = Kind{codes.PermissionDenied, "ROUTE_DENIED"}
	OriginDenied       = Kind{codes.PermissionDenied, "ORIGIN_DENIED"}
	LinksOff           = Kind{codes.FailedPrecondition, "LINKS_OFF"}
	RateLimited        = Kind{codes.ResourceExhausted, "RATE_LIMITED"}
	TooManyStreams     = Kind{codes.ResourceExhausted, "TOO_MANY_STREAMS"}
	TooManyConnections = Kind{codes.ResourceExhausted, "TOO_MANY_CONNECTIONS"}
	BodyTooLarge       = Kind{codes.ResourceExhausted, "BODY_TOO_LARGE"}
	SolverBusy         = Kind{codes.ResourceExhausted, "SOLVER_BUSY"}
	PlannerBusy        = Kind{codes.ResourceExhausted, "PLANNER_BUSY"}
	SolveTimeout       = Kind{codes.DeadlineExceeded, "SOLVE_TIMEOUT"}
	NoSuchCall         = Kind{codes.Unimplemented, "NO_SUCH_CALL"}
)
