package forecast

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/restockd/restock/forecast/internal/learn"
	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/laws"
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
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

	day := today{Forecast: f}
	if f.route.GetLearn() {
		if err := day.readPace(request); err != nil {
			return nil, err
		}
		plan.AgainAfter = againAfter(len(stops) + len(request.GetVisits()))
	}
	var strangers []string
	for _, customer := range route.Customers {
		place, _ := m.Find(customer.Id)
		added := int(place) > f.roads.Customers()
		switch {
		case added && !hasLaws(customer):
			if !day.forecast(customer) {
				strangers = append(strangers, customer.Id)
			}
		case !added && f.route.GetLearn():
			day.forecast(customer)
		}
	}
	if len(strangers) > 0 {
		plan.Warnings = append(plan.Warnings, fmt.Sprintf(
			"added: %s no amounts and no recorded visits, so a typical customer's are assumed", listed(strangers, "has", "have")))
	}
	return plan, nil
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

// today is a forecast and the pace of each of its columns.
type today struct {
	*Forecast
	paces []float64
}

func (t *today) readPace(request *restockv1.PlanDayRequest) error {
	for i, visit := range request.GetVisits() {
		if err := daylog.CheckVisit(fmt.Sprintf("visits[%d]", i), visit); err != nil {
			return err
		}
	}
	l := t.learnt()
	for i, c := range l.columns {
		var visits []learn.Today
		for _, visit := range request.GetVisits() {
			// A stranger's amounts say little of the day.
			position, known := l.positions[visit.Customer]
			if amount, ok := c.recorded(visit); ok && known {
				visits = append(visits, learn.Today{Amount: amount, Outlook: &l.results[i].Stops[position]})
			}
		}
		t.paces = append(t.paces, l.results[i].Pace(visits))
	}
	return nil
}

func (t *today) pace(column int) float64 {
	if t.paces == nil {
		return 1
	}
	return t.paces[column]
}

// forecast replaces a customer's laws, and reports whether anything is known of it.
func (t *today) forecast(customer *restockv1.Customer) (known bool) {
	l := t.learnt()
	position, known := l.positions[customer.Id]
	if !known {
		position = len(l.positions)
	}
	if len(customer.Joint) > 0 && t.keepJoint(customer, position) {
		return known
	}
	clearLaws(customer)
	for i, c := range l.columns {
		c.setLaw(customer, l.results[i].Paced(&l.results[i].Stops[position], t.pace(i), c.capacity))
	}
	if customer.Delivery != nil && customer.Pickup != nil {
		customer.Correlation = l.correlations[position]
	}
	return known
}

// keepJoint scales a joint table, unless the visits have shown more than its means to be wrong.
func (t *today) keepJoint(customer *restockv1.Customer, position int) bool {
	l, table := t.learnt(), jointOf(customer.Joint)
	var factors [2]float64
	var whole [2]bool
	for flow := range factors {
		outlook := l.results[flow].Stops[position]
		if outlook.Factor == 0 && laws.Mean(outlook.Law) > 0 {
			return false
		}
		factors[flow], whole[flow] = cmp.Or(outlook.Factor, 1)*t.pace(flow), l.results[flow].Whole
	}
	if math.Abs(l.correlations[position]-table.correlation()) > 0.3 { // a copula describes a table only roughly
		return false
	}
	if factors != [2]float64{1, 1} {
		customer.Joint = table.scaled(factors, l.columns[laws.Delivery].capacity, whole)
	}
	return true
}

// listed names the first of some ids, counts the rest, and adds the verb that agrees.
func listed(ids []string, one, many string) string {
	if len(ids) == 1 {
		return fmt.Sprintf("%.140q %s", ids[0], one)
	}
	return fmt.Sprintf("%.140q and %d more %s", ids[0], len(ids)-1, many)
}
