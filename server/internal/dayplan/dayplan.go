// Package dayplan turns a request for a day into a day revision: it forecasts the
// route for the date, derives the route of the stops that remain, and solves and
// stores that unless the store has it. Any replica derives the same route from the
// same request, and so finds the same revision.
package dayplan

import (
	"context"
	"log/slog"
	"slices"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/telemetry"
	"github.com/restockd/restock/solver"
)

const (
	day = 24 * time.Hour
	// lifeAfterDate covers a night shift in the last time zone, from the date's start in UTC.
	lifeAfterDate = 3 * day
	// maxLead keeps a plan for a distant date from being stored until then.
	maxLead = 28 * day
)

// Journal has the recorded days that forecasts learn from.
type Journal interface {
	// Past returns a route's latest days with visits before a date.
	Past(ctx context.Context, key policystore.Key, before string, limit int) ([]*restockv1.Day, error)
	// PastVersion changes whenever Past's result would.
	PastVersion(ctx context.Context, key policystore.Key, before string, limit int) (uint64, error)
}

// Workers run what takes processor time, so that drivers' answers never wait for it.
type Workers interface {
	Do(context.Context, func(context.Context) error) error
	Solve(context.Context, *restockv1.Route) (*solver.Result, error)
}

// Planner is safe for concurrent use.
type Planner struct {
	routes    *policystore.Cache
	journal   Journal
	log       *slog.Logger
	forecasts *memo[forecastKey, *forecast.Forecast]
	orders    *memo[digest, []string]
}

// New returns a planner.
func New(routes *policystore.Cache, journal Journal, log *slog.Logger) *Planner {
	return &Planner{
		routes: routes, journal: journal, log: log,
		forecasts: newMemo[forecastKey, *forecast.Forecast](forecastBytes), orders: newMemo[digest, []string](orderBytes),
	}
}

// Plan returns the day revision for a request, once it is durable.
func (p *Planner) Plan(ctx context.Context, workers Workers, key policystore.Key, request *restockv1.PlanDayRequest) (*restockv1.PlanDayResponse, error) {
	date, err := time.Parse(time.DateOnly, request.Date)
	switch {
	case err != nil:
		return nil, fault.InvalidRequest.Fieldf("date", "must be a date such as 2026-01-05, not %.40q", request.Date)
	case policystore.IsDayRevision(request.Revision):
		return nil, fault.InvalidRequest.Fieldf("revision", "%d is a day revision; give the route_revision that its plan named", request.Revision)
	}
	base, err := p.routes.Policy(ctx, key, request.Revision)
	if err != nil {
		return nil, err
	}
	forecasting := telemetry.StartStep(ctx, "forecast")
	plan, err := p.derive(forecasting, workers, key, base, request)
	telemetry.EndSpan(forecasting, err)
	if err != nil {
		return nil, err
	}

	until := expiryOf(date, time.Now())
	stored, err := p.routes.FindDay(ctx, key.Fleet, plan.Route, until)
	unchanged := stored != nil
	if err == nil && !unchanged {
		stored, err = p.solve(ctx, workers, key.Fleet, plan.Route, until)
	}
	if err != nil {
		return nil, err
	}
	stored.Summary.Warnings = slices.Concat(plan.Warnings, stored.Summary.Warnings)
	return &restockv1.PlanDayResponse{
		Summary: stored.Summary, Stops: plan.Stops, RouteRevision: base.Number,
		ExpireTime: timestamppb.New(stored.Expires), Unchanged: unchanged, PlanAgainAfter: uint32(plan.AgainAfter),
	}, nil
}

func (p *Planner) derive(ctx context.Context, workers Workers, key policystore.Key, base policystore.Revision, request *restockv1.PlanDayRequest) (*forecast.Plan, error) {
	expected, warnings, err := p.forecast(ctx, workers, key, base, request.Date)
	if err != nil {
		return nil, err
	}
	var plan *forecast.Plan
	err = workers.Do(ctx, func(ctx context.Context) (err error) {
		if plan, err = expected.Plan(request); err == nil && request.Reorder {
			plan, err = p.reorder(ctx, expected, request, plan)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	plan.Warnings = slices.Concat(warnings, plan.Warnings)
	return plan, nil
}

func (p *Planner) solve(ctx context.Context, workers Workers, fleet string, route *restockv1.Route, until time.Time) (*policystore.DayRevision, error) {
	result, err := workers.Solve(ctx, route)
	if err != nil {
		return nil, err
	}
	storing := telemetry.StartStep(ctx, "store")
	stored, err := p.routes.PutDay(storing, fleet, policystore.Solved{Route: route, Summary: result.Summary, File: result.File}, until)
	telemetry.EndSpan(storing, err)
	return stored, err
}

// expiryOf falls on a midnight, so that asking again on the same day writes nothing.
func expiryOf(date, now time.Time) time.Time {
	today := now.UTC().Truncate(day)
	return today.Add(min(max(date.Sub(today), 0), maxLead) + lifeAfterDate)
}
