package forecast

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// DrivenDay is a day of the journal.
type DrivenDay struct {
	// Route is the revision that the day was drawn from; nil means the latest.
	Route *restockv1.Route
	Day   *restockv1.Day
	// Events are all of the day's, in any order.
	Events []*restockv1.Event
}

// Report says what a route's days came to. A day is costed if it has ended and was
// driven on advice. The others, such as imported days, only show which stops have changed.
func Report(ctx context.Context, latest *restockv1.Route, days []DrivenDay) (*restockv1.RouteResults, error) {
	days = slices.SortedStableFunc(slices.Values(days), func(a, b DrivenDay) int { return byDate(a.Day, b.Day) })
	results := &restockv1.RouteResults{
		RouteId: latest.GetId(), Name: latest.GetName(), Unit: latest.GetUnit(), CostUnit: latest.GetCostUnit(),
		ChangedStops: changedStops(latest, days),
	}
	a := accounts{maps: make(map[*restockv1.Route]*roads.Map), flows: roads.Needs(latest.GetCustomers()...)}
	var costed []costedDay
	var unfinished, failed []string
	var firstFailure error
	for _, day := range days {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		day.Route = cmp.Or(day.Route, latest)
		if !slices.ContainsFunc(day.Events, func(e *restockv1.Event) bool { return e.GetAdvice() != nil }) || len(day.Day.GetVisits()) == 0 {
			continue
		}
		if day.Day.State != restockv1.DayState_DAY_STATE_ENDED {
			unfinished = append(unfinished, day.Day.Date)
		} else if c, err := a.cost(day); err != nil {
			failed, firstFailure = append(failed, day.Day.Date), cmp.Or(firstFailure, err)
		} else {
			costed = append(costed, c)
		}
	}
	if len(unfinished) > 0 {
		results.Warnings = append(results.Warnings, listed(unfinished, "has not ended, and is left out", "have not ended, and are left out"))
	}
	if len(failed) > 0 {
		results.Warnings = append(results.Warnings, fmt.Sprintf("%s be costed: %v", listed(failed, "cannot", "cannot"), firstFailure))
	}

	results.Total = resultsOf(costed)
	for len(costed) > 0 {
		monday, end := mondayOf(costed[0].date), 1
		for end < len(costed) && mondayOf(costed[end].date) == monday {
			end++
		}
		week := resultsOf(costed[:end])
		week.FromDate = monday
		results.Weeks, costed = append(results.Weeks, week), costed[end:]
	}
	return results, nil
}

func mondayOf(date string) string {
	day, _ := time.Parse(time.DateOnly, date)
	return day.AddDate(0, 0, -(int(day.Weekday())+6)%7).Format(time.DateOnly)
}

func resultsOf(days []costedDay) *restockv1.Results {
	r := &restockv1.Results{Days: uint32(len(days)), TooFewDays: true}
	if len(days) == 0 {
		return r
	}
	costs, usual := make([]float64, len(days)), make([]float64, len(days))
	for i, day := range days {
		costs[i], usual[i] = day.cost, day.untilShort
		r.Advised, r.Followed = r.Advised+day.advised, r.Followed+day.followed
	}
	r.FromDate, r.Cost, r.UntilShortCost = days[0].date, floats.Sum(costs), floats.Sum(usual)
	r.Saving, r.SavingError = saving(costs, usual)
	r.TooFewDays = tooFew(len(days), r.Saving, r.SavingError)
	return r
}
