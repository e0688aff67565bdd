package history

import (
	"fmt"
	"strings"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/table"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// checkCovers refuses a log that says nothing of a stop that the route expects demand
// at, or that is in another unit. Replaying it would make any policy look cheap.
func (l *log) checkCovers(route *restockv1.Route) error {
	unit, err := l.Unit(amountColumns[:]...)
	if err != nil {
		return err
	}
	if unit != "" && route.GetUnit() != "" && !strings.EqualFold(unit, route.GetUnit()) {
		return fmt.Errorf("%s: the amounts are in %s, but the route's are in %s", l.Name(), report.Quote(unit), report.Quote(route.GetUnit()))
	}
	var unvisited []string
	var unrecorded [2][]string
	for i, customer := range route.GetCustomers() {
		expects := [2]bool{forecast.Delivery: customer.GetDelivery() != nil, forecast.Pickup: customer.GetPickup() != nil}
		for _, outcome := range customer.GetJoint() {
			expects = [2]bool{expects[forecast.Delivery] || outcome.GetDelivery() > 0, expects[forecast.Pickup] || outcome.GetPickup() > 0}
		}
		id := report.Quote(l.matcher.stops[i].ID)
		if l.matcher.taken[i] == 0 && expects != [2]bool{} {
			unvisited = append(unvisited, id)
		}
		for flow, expected := range expects {
			if expected && !l.recorded[i][flow] {
				unrecorded[flow] = append(unrecorded[flow], id)
			}
		}
	}
	if len(unvisited) > 0 {
		return fmt.Errorf("%s: there is no visit of %s; a replay needs every stop of the route", l.Name(), report.List(unvisited))
	}
	for flow, ids := range unrecorded {
		if len(ids) > 0 {
			l.report.Warnf("%s: no %s is ever recorded at %s, though the route expects one; it is replayed as 0", l.Name(), forecast.Flow(flow), report.List(ids))
		}
	}
	return nil
}

// Overlap is how the replayed days stand to those that a route's laws were fitted on.
type Overlap string

// The ways to overlap.
const (
	AllFitted  Overlap = "all"
	SomeFitted Overlap = "some"
	NoneFitted Overlap = "none"
	// Unknown is for a route that does not say which days, if any, it was fitted on.
	Unknown Overlap = "unknown"
)

// Compare returns the overlap, and a sentence that says what it means for the result.
func (d *Days) Compare(on *restockv1.FittedOn) (Overlap, string) {
	const flattered = "the policy has seen them, so expect a smaller saving on new days."
	first, hasFirst := table.ParseDate(on.GetFirstDay())
	last, hasLast := table.ParseDate(on.GetLastDay())
	if !hasFirst || !hasLast {
		return Unknown, "The route does not say which days its laws were fitted on. If they are these days, " + flattered
	}
	inside := 0
	for _, date := range d.Dates {
		if first <= date && date <= last {
			inside++
		}
	}
	period := fmt.Sprintf("the period that the laws were fitted on (%s to %s)", first, last)
	switch {
	case inside == 0:
		return NoneFitted, "All of these days lie outside " + period + ", so this is a fair test."
	case inside < len(d.Dates):
		return SomeFitted, fmt.Sprintf("%d of these %d days lie in %s: %s", inside, len(d.Dates), period, flattered)
	case d.rows == int(on.GetVisits()):
		return AllFitted, "These are the days that the laws were fitted on: " + flattered
	}
	return AllFitted, "All of these days lie in " + period + ". Unless they were held back, " + flattered
}
