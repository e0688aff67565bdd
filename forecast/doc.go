// Package forecast turns recorded visits into the laws of a route, and measures what
// that is worth.
//
// [New] makes a route's forecast for a date from the days recorded before it, and
// [Forecast.Plan] derives from that the route to solve for any stops of the day:
//
//	f, err := forecast.New(route, "2026-01-05", recordedDays)
//	plan, err := f.Plan(&restockv1.PlanDayRequest{Stops: []string{"mill", "bakery"}})
//	result, err := solver.Solve(ctx, plan.Route, solver.Options{})
//
// The server plans days in just this way, and [Backtest] does the same for each day of a
// log. [Report] says what the days in a journal cost. [Fit] chooses the laws that an
// import writes into a route. docs/learning.md has the method.
package forecast
