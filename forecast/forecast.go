package forecast

import (
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Memory is how many recorded days a forecast reads: the latest that have visits.
const Memory = 120

// Forecast is what to expect of a route's customers on one date. It is immutable and
// safe for concurrent use.
type Forecast struct {
	route *restockv1.Route
}

// New makes the forecast of a route for a date.
func New(route *restockv1.Route, date string, _ []*restockv1.Day) (*Forecast, error) {
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		return nil, fault.InvalidRequest.Fieldf("date", "must be a date such as 2026-01-05, not %.40q", date)
	}
	return &Forecast{route: route}, nil
}

// Plan is a day, or what remains of it, ready for the solver.
type Plan struct {
	Route      *restockv1.Route
	Stops      []string
	Warnings   []string
	AgainAfter int
}

// Plan derives the day's route.
func (f *Forecast) Plan(request *restockv1.PlanDayRequest) (*Plan, error) {
	plan := &Plan{Route: proto.CloneOf(f.route)}
	for _, customer := range f.route.Customers {
		plan.Stops = append(plan.Stops, customer.Id)
	}
	if request.At != "" || len(request.Added) > 0 || len(request.Stops) > 0 && !slices.Equal(request.Stops, plan.Stops) {
		return nil, fault.NoSuchCall.Fieldf("stops", "only the whole route can be planned yet")
	}
	return plan, nil
}
