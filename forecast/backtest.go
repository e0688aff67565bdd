package forecast

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// BacktestOptions adjust a backtest. The zero value is right for most.
type BacktestOptions struct {
	// From and To are the first and last dates to drive. Earlier days are only learnt from.
	// From defaults to the first day that the route's laws were not fitted on or, if they
	// have seen all, to the day after the first third. To defaults to the last day.
	From, To string
	// Workers is how many cores to use; 0 means all. It does not change the result.
	Workers int
	// Progress, if set, is called concurrently after each day.
	Progress func(done, of int)
	// Reorder, if set, returns the ids of a morning's customers in a better order.
	// The result then has one more rule, [Reordered].
	Reorder func(context.Context, *restockv1.Route) ([]string, error)
}

// Backtest drives each recorded day on what was known before it, as a server and a client
// would have. A day visits its recorded customers in the route's order. Of a day, only
// the date, the id and the visits are read.
func Backtest(ctx context.Context, route *restockv1.Route, days []*restockv1.Day, options BacktestOptions) (*BacktestResult, error) {
	if err := solver.Check(route); err != nil {
		return nil, err
	}
	m, err := roads.New(route)
	if err != nil {
		return nil, err
	}
	b := &backtest{BacktestOptions: options, route: route, roads: m}
	if err := b.readDays(days); err != nil {
		return nil, err
	}
	if err := b.keepFutureOut(); err != nil {
		return nil, err
	}
	if err := b.driveAll(ctx); err != nil {
		return nil, err
	}
	return b.result()
}

type backtest struct {
	BacktestOptions
	route *restockv1.Route
	roads *roads.Map
	// recorded are the days as they were given, by date, and days are the same as they are driven.
	recorded []*restockv1.Day
	days     []testedDay
	// first is the first day that is measured.
	first    int
	book     rulebook
	warnings []string
}

type testedDay struct {
	date string
	// visits are in the route's order, one a customer.
	visits                        []*restockv1.Visit
	byRule                        []outcome
	restock, hindsight, reordered outcome
	warnings                      []string
}

func (b *backtest) driveAll(ctx context.Context) error {
	flows := roads.Needs(b.route.Customers...)
	for _, day := range b.days {
		flows |= flowsOf(b.route, day.visits)
	}
	b.book = newRulebook(b.route, flows)

	group, running := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(max(b.Workers, 0), runtime.GOMAXPROCS(0)))
	var done atomic.Int64
	failures := make([]error, len(b.days))
	for i := 0; i < len(b.days) && running.Err() == nil; i++ {
		group.Go(func() (err error) {
			day := &b.days[i]
			if day.byRule, err = follow(b.roads, day.visits, b.book.rules); err == nil && i >= b.first {
				if err = b.drive(ctx, day); b.Progress != nil {
					b.Progress(int(done.Add(1)), len(b.days)-b.first)
				}
			}
			if err != nil {
				failures[i] = fmt.Errorf("%s: %w", day.date, err)
			}
			return err
		})
	}
	_ = group.Wait() // the earliest day's failure is the one to report, whichever came first
	return cmp.Or(ctx.Err(), cmp.Or(failures...))
}

func (b *backtest) drive(ctx context.Context, day *testedDay) error {
	f, err := newForecast(b.route, b.roads, day.date, b.recorded)
	if err != nil {
		return err
	}
	morning, err := f.Plan(&restockv1.PlanDayRequest{Stops: customersOf(day.visits), Reorder: b.Reorder != nil})
	if err != nil {
		return err
	}
	day.warnings = morning.Warnings[len(f.warnings):]
	if day.restock, err = replay(ctx, b.route, b.roads, day.visits, f.Plan); err != nil {
		return err
	}
	if day.hindsight, err = hindsight(ctx, b.route, b.roads, day.visits); err != nil || b.Reorder == nil {
		return err
	}
	order, err := b.Reorder(ctx, morning.Route)
	if err != nil {
		return err
	}
	visits := slices.SortedStableFunc(slices.Values(day.visits), func(a, b *restockv1.Visit) int {
		return slices.Index(order, a.Customer) - slices.Index(order, b.Customer)
	})
	day.reordered, err = replay(ctx, b.route, b.roads, visits, f.Plan)
	return err
}

func (b *backtest) warn(format string, args ...any) {
	b.warnings = append(b.warnings, fmt.Sprintf(format, args...))
}
