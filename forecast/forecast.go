package forecast

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Memory is how many recorded days a forecast reads: the latest that have visits.
const Memory = 120

// Forecast is what to expect of a route's customers on one date. It is immutable and
// safe for concurrent use.
type Forecast struct {
	route    *restockv1.Route
	roads    *roads.Map
	warnings []string
	// learnt is put off for a route that does not learn, which needs it only for added customers.
	learnt func() *learnt
}

// New makes the forecast for a date, such as "2026-01-05", of a route that the solver
// accepts. The caller must not change the route afterwards.
//
// Of the past it reads only dates, ids and visits, and only the latest [Memory] days with
// visits before the date. They may be in any order. A route that does not learn reads none.
func New(route *restockv1.Route, date string, past []*restockv1.Day) (*Forecast, error) {
	m, err := roads.New(route)
	if err != nil {
		return nil, err
	}
	return newForecast(route, m, date, past)
}

func newForecast(route *restockv1.Route, m *roads.Map, date string, past []*restockv1.Day) (*Forecast, error) {
	if err := daylog.CheckDate("date", date); err != nil {
		return nil, err
	}
	f := &Forecast{route: route, roads: m}
	if !route.GetLearn() {
		f.learnt = sync.OnceValue(func() *learnt { return f.learn(date, nil, false) })
		return f, nil
	}
	past = remembered(past, date)
	// Only a replay meets laws that were fitted on the very day that it plans.
	foresee := len(past) > 0 && route.GetFittedOn().GetLastDay() >= date
	if foresee {
		f.warnings = []string{fmt.Sprintf("the route's laws were fitted on days up to %s, so the forecast sets them aside "+
			"and uses only the days recorded earlier", route.FittedOn.LastDay)}
	}
	l := f.learn(date, past, foresee)
	f.learnt = func() *learnt { return l }
	return f, nil
}

// remembered returns the days that a forecast for a date reads, oldest first.
func remembered(days []*restockv1.Day, date string) []*restockv1.Day {
	days = slices.DeleteFunc(slices.Clone(days), func(day *restockv1.Day) bool {
		return len(day.GetVisits()) == 0 || day.Date >= date
	})
	slices.SortStableFunc(days, byDate)
	return slices.CompactFunc(days[max(len(days)-Memory, 0):], recordedTwice)
}

// recordedTwice finds a day that was both imported and driven. Its copy would seem easy to predict.
func recordedTwice(a, b *restockv1.Day) bool {
	if a.Date != b.Date || len(a.Visits) != len(b.Visits) {
		return false
	}
	wanted := make(map[string]*restockv1.Amounts, len(a.Visits))
	for _, visit := range a.Visits {
		wanted[visit.GetCustomer()] = visit.GetWanted()
	}
	return !slices.ContainsFunc(b.Visits, func(v *restockv1.Visit) bool { return !proto.Equal(wanted[v.GetCustomer()], v.GetWanted()) })
}

func byDate(a, b *restockv1.Day) int {
	return cmp.Or(cmp.Compare(a.GetDate(), b.GetDate()), cmp.Compare(a.GetDayId(), b.GetDayId()))
}
