package forecast

import (
	"fmt"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// Plan is a day, or what remains of it, ready for the solver.
type Plan struct {
	// Route has the customer at which the vehicle stands, if any, and then the stops.
	// It shares laws with the forecast, so the caller must not change those.
	Route *restockv1.Route
	// Stops are the customers still to visit, in order.
	Stops    []string
	Warnings []string
	// AgainAfter is the number of visits after which to plan again, so as to follow the
	// day's pace. It is 0 if the route does not learn.
	AgainAfter int
}

// Plan derives the route of a day from a request's stops, added, at and visits. The same
// request gives the same route. Errors name the request's field.
func (f *Forecast) Plan(request *restockv1.PlanDayRequest) (*Plan, error) {
	m, stops, err := f.roadsFor(request)
	if err != nil {
		return nil, err
	}
	route, warnings, err := m.Derive(roads.Day{At: request.GetAt(), Stops: stops, KeepLegs: request.GetReorder()})
	if err != nil {
		return nil, err
	}
	route.Learn, route.FittedOn = false, nil
	plan := &Plan{Route: route, Stops: stops, Warnings: slices.Concat(f.warnings, warnings)}

	short := make(map[string]*restockv1.Visit)
	for i, visit := range request.GetVisits() {
		if err := daylog.CheckVisit(fmt.Sprintf("visits[%d]", i), visit); err != nil {
			return nil, err
		}
		if visit.HandedOver != nil && visit.Customer != request.At && !proto.Equal(visit.HandedOver, visit.Wanted) {
			short[visit.Customer] = visit
		}
	}
	day := today{Forecast: f}
	if f.route.GetLearn() {
		day.readPace(request)
		plan.AgainAfter = againAfter(len(stops) + len(request.GetVisits()))
	}
	var strangers []string
	for _, customer := range route.Customers {
		place, _ := m.Find(customer.Id)
		added := int(place) > f.roads.Customers()
		switch {
		case short[customer.Id] != nil:
			day.owe(customer, short[customer.Id])
		case added && !hasLaws(customer):
			if !day.forecast(customer) {
				strangers = append(strangers, customer.Id)
			}
		case !added && f.route.GetLearn():
			day.forecast(customer)
		}
	}
	if err := checkAdded(route, request.GetAdded()); err != nil {
		return nil, err
	}
	if len(strangers) > 0 {
		plan.Warnings = append(plan.Warnings, fmt.Sprintf(
			"added: %s no amounts and no recorded visits, so a typical customer's are assumed", listed(strangers, "has", "have")))
	}
	return plan, nil
}

// checkAdded words the solver's refusal of an added customer in terms of the request.
func checkAdded(route *restockv1.Route, added []*restockv1.Customer) error {
	if len(added) == 0 {
		return nil
	}
	err := solver.Check(route)
	if err == nil {
		return nil
	}
	refusal := fault.From(err)
	for i, customer := range route.Customers {
		field, named := strings.CutPrefix(refusal.Field, fmt.Sprintf("customers[%d]", i))
		if j := slices.IndexFunc(added, func(c *restockv1.Customer) bool { return c.Id == customer.Id }); named && j >= 0 {
			return fault.InvalidRequest.Fieldf(fmt.Sprintf("added[%d]%s", j, field), "%s", strings.TrimPrefix(refusal.Message, refusal.Field+": "))
		}
	}
	return err
}

// againAfter spreads about a dozen plans over a day of so many stops.
func againAfter(stops int) int { return stops/12 + 1 }

func (f *Forecast) roadsFor(request *restockv1.PlanDayRequest) (m *roads.Map, stops []string, err error) {
	m, stops = f.roads, request.GetStops()
	if len(request.GetAdded()) > 0 {
		order := stops
		if request.At != "" {
			order = append([]string{request.At}, stops...)
		}
		if m, err = roads.NewWith(f.route, request.Added, order); err != nil {
			return nil, nil, err
		}
	}
	if len(stops) == 0 && request.GetAt() == "" {
		for i := range m.Customers() {
			stops = append(stops, m.ID(roads.Place(i+1)))
		}
	}
	return m, stops, nil
}

// listed names the first of some ids, counts the rest, and adds the verb that agrees.
func listed(ids []string, one, many string) string {
	if len(ids) == 1 {
		return fmt.Sprintf("%.140q %s", ids[0], one)
	}
	return fmt.Sprintf("%.140q and %d more %s", ids[0], len(ids)-1, many)
}
