package uploads

import (
	"context"
	"fmt"
	"time"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

const (
	usualDays = 100
	turn      = 200 * time.Millisecond
)

// Backtest implements the RPC.
func (s *Service) Backtest(ctx context.Context, request *restockv1.BacktestRequest) (*restockv1.BacktestResponse, error) {
	if err := checkCounts(request, "routes", len(request.Routes)); err != nil {
		return nil, err
	}
	if request.FromDate != "" {
		if err := daylog.CheckDate("from_date", request.FromDate); err != nil {
			return nil, err
		}
	}
	response := &restockv1.BacktestResponse{}
	return response, s.admit(ctx, request.History, func(ctx context.Context) error {
		for i, route := range request.Routes {
			if err := s.options.Pool.Do(ctx, func(context.Context) error { return solver.Check(route) }); err != nil {
				return fault.From(err).Fieldf(fmt.Sprintf("routes[%d]", i), "%v", err)
			}
		}
		days, report, err := s.readDays(ctx, request, request.Routes)
		if response.Report = report; days == nil {
			return err
		}
		for i, route := range request.Routes {
			result, err := s.backtest(ctx, route, days[i], request.FromDate)
			if ctx.Err() != nil {
				return ctx.Err()
			}
			response.Routes = append(response.Routes, describe(route, result))
			if err != nil {
				remark(report, warning, "route %q could not be tried: %v", route.Id, err)
			} else if result != nil {
				for _, line := range result.Warnings {
					remark(report, warning, "route %q: %s", route.Id, line)
				}
			}
		}
		return nil
	})
}

// backtest drives a route's days on one worker of the pool, which it gives up between days.
func (s *Service) backtest(ctx context.Context, route *restockv1.Route, days []*restockv1.Day, from string) (*forecast.BacktestResult, error) {
	if days == nil {
		return nil, nil
	}
	if from == "" {
		from = days[max(len(days)/2, len(days)-usualDays)].Date
	}
	release, began := s.takeWorker(ctx), time.Now()
	defer func() { release() }()
	return forecast.Backtest(ctx, route, days, forecast.BacktestOptions{From: from, Workers: 1, Progress: func(int, int) {
		if time.Since(began) > turn {
			release()
			release, began = s.takeWorker(ctx), time.Now()
		}
	}})
}

// takeWorker waits for a worker, or for the context to end, and keeps it until it is released.
func (s *Service) takeWorker(ctx context.Context) (release func()) {
	taken, released, gone := make(chan struct{}), make(chan struct{}), make(chan struct{})
	go func() {
		defer close(gone)
		_ = s.options.Pool.Do(ctx, func(context.Context) error { // it fails only with the context
			close(taken)
			<-released
			return nil
		})
	}()
	select {
	case <-taken:
	case <-gone:
	}
	return func() {
		close(released)
		<-gone
	}
}

func describe(route *restockv1.Route, result *forecast.BacktestResult) *restockv1.RouteBacktest {
	b := &restockv1.RouteBacktest{RouteId: route.Id, CostUnit: route.CostUnit}
	if result == nil {
		return b
	}
	costs := map[string]*restockv1.BacktestCost{}
	for _, rule := range result.Rules {
		costs[rule.Name] = &restockv1.BacktestCost{Cost: rule.MeanCost, Saving: rule.SavingPercent / 100, SavingError: rule.SavingPercentError / 100}
	}
	b.Days, b.FromDate, b.ToDate = uint32(result.Days), result.From, result.To
	b.UntilShort, b.BestBuffer, b.Restock, b.Hindsight = costs[forecast.UntilShort], costs[forecast.Buffer], costs[forecast.Restock], costs[forecast.Hindsight]
	return b
}
