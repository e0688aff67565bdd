package history

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/table"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Day is what a log records of one route on one date.
type Day struct {
	Date            string
	Visits, Partial []*restockv1.Visit
}

// ReadVisits reads the days on which a log has a visit to the route.
func ReadVisits(path string, route *restockv1.Route, opts Options, out *report.Report) ([]Day, error) {
	var stops []Stop
	for i, customer := range route.GetCustomers() {
		stops = append(stops, Stop{Route: table.Clean(route.GetId()), ID: cmp.Or(table.Clean(customer.GetId()), strconv.Itoa(i+1))})
	}
	l, err := open(path, stops, opts, out)
	if err != nil {
		return nil, err
	}
	defer l.close()
	if !l.Has(dateColumn) {
		return nil, l.Missing(dateColumn, "to say which visits make up a day")
	}
	c := &calendar{log: l, stops: len(stops), days: map[table.Date][]cell{}}
	if err := l.feed(c); err != nil {
		return nil, err
	}
	var days []Day
	for _, date := range slices.Sorted(maps.Keys(c.days)) {
		day := Day{Date: date.String()}
		for stop, at := range c.days[date] {
			into := &day.Visits
			for flow, amount := range at.visit {
				if math.IsNaN(amount) {
					if at.visit[flow] = 0; l.recorded[stop][flow] {
						into = &day.Partial
					}
				}
			}
			if at.rows > 0 {
				*into = append(*into, &restockv1.Visit{Customer: stops[stop].ID, Wanted: &restockv1.Amounts{Delivery: at.visit[0], Pickup: at.visit[1]}})
			}
		}
		days = append(days, day)
	}
	return days, nil
}
