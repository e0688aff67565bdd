package forecast

import (
	"context"
	"errors"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// BacktestOptions adjust a backtest.
type BacktestOptions struct {
	From, To string
	Workers  int
	Progress func(done, of int)
	Reorder  func(context.Context, *restockv1.Route) ([]string, error)
}

// BacktestResult is the outcome of a backtest.
type BacktestResult struct {
	From, To         string
	Days             int
	Rules            []RuleResult
	ShareOfHindsight float64
	Daily            []DayCosts
	Warnings         []string
}

// RuleResult is how one rule did.
type RuleResult struct {
	Name                                                                               string
	MeanCost, StandardError, SavingPercent, SavingPercentError, SiteVisits, ShortStops float64
}

// DayCosts is what one day cost under each rule.
type DayCosts struct {
	Date                                   string
	UntilShort, Buffer, Restock, Hindsight float64
}

// Backtest drives each recorded day on what was known before it.
func Backtest(context.Context, *restockv1.Route, []*restockv1.Day, BacktestOptions) (*BacktestResult, error) {
	return nil, errors.ErrUnsupported
}

// DrivenDay is a day of the journal.
type DrivenDay struct {
	Route  *restockv1.Route
	Day    *restockv1.Day
	Events []*restockv1.Event
}

// Report says what a route's days came to.
func Report(context.Context, *restockv1.Route, []DrivenDay) (*restockv1.RouteResults, error) {
	return nil, errors.ErrUnsupported
}
