// Package pool runs solves on a bounded share of the cores and of memory, so that
// no amount of solving starves the drivers.
package pool

import (
	"context"
	"errors"
	"time"

	"github.com/dustin/go-humanize"
	"golang.org/x/sync/semaphore"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// A route that has waited spareAfter for a worker may use the one spare, to be
// checked and, if it takes at most quickWork multiply-adds, solved. So a long solve
// does not hold up a dispatcher's small route, or the news that a route is bad.
const (
	spareAfter = 200 * time.Millisecond
	quickWork  = 5e8
)

// Plan is a checked and sized solve.
type Plan interface {
	Bytes() int64
	Work() float64
	Solve(context.Context) (*solver.Result, error)
}

// Options size a pool.
type Options struct {
	Workers int
	// Bytes is the working memory of all solves together.
	Bytes int64
	// Timeout bounds one solve, from when it starts.
	Timeout time.Duration
	// Decisions counts the answers given so far to drivers, to whom workers give way.
	Decisions func() uint64
	// Prepare makes plans; nil means the solver's.
	Prepare func(*restockv1.Route) (Plan, error)
}

// Pool solves routes in order of arrival. It is safe for concurrent use.
type Pool struct {
	options        Options
	workers, spare chan struct{}
	memory         *semaphore.Weighted
}

// New returns a pool. It has no goroutines: a solve runs in its caller's, where a
// panic can be recovered.
func New(options Options) *Pool {
	if options.Prepare == nil {
		options.Prepare = func(route *restockv1.Route) (Plan, error) {
			return solver.Prepare(route, solver.Options{Workers: 1})
		}
	}
	return &Pool{
		options: options,
		workers: make(chan struct{}, options.Workers),
		spare:   make(chan struct{}, 1),
		memory:  semaphore.NewWeighted(options.Bytes),
	}
}

// Busy returns how many solves are running, or resting after their run.
func (p *Pool) Busy() int { return len(p.workers) + len(p.spare) }

// Solve waits for a worker and for memory, and solves the route.
func (p *Pool) Solve(ctx context.Context, route *restockv1.Route) (*solver.Result, error) {
	// The wait counts towards the rate, since a solve holds decisions up and so hides them.
	arrived, decided := time.Now(), p.options.Decisions()
	seat := seat{pool: p}
	defer seat.leave()
	if err := seat.takeAny(ctx); err != nil {
		return nil, err
	}
	plan, err := p.options.Prepare(route)
	if err != nil {
		return nil, err
	}
	bytes := plan.Bytes()
	if bytes > p.options.Bytes {
		return nil, fault.RouteTooLarge.Fieldf("step", "solving would take %s of memory, and this server allows %s; use a coarser step",
			humanize.IBytes(uint64(bytes)), humanize.IBytes(uint64(p.options.Bytes)))
	}
	if seat.in == p.spare && plan.Work() > quickWork {
		seat.leave()
		if err := seat.take(ctx, nil); err != nil {
			return nil, err
		}
	}
	if err := p.memory.Acquire(ctx, bytes); err != nil {
		return nil, err
	}
	defer p.memory.Release(bytes)
	began := time.Now()
	result, err := p.run(ctx, plan)
	seat.rest = restAfter(time.Since(began), p.options.Decisions()-decided, time.Since(arrived))
	return result, err
}

func (p *Pool) run(ctx context.Context, plan Plan) (*solver.Result, error) {
	limited, cancel := context.WithTimeout(ctx, p.options.Timeout)
	defer cancel()
	result, err := plan.Solve(limited)
	if err != nil && ctx.Err() == nil && errors.Is(limited.Err(), context.DeadlineExceeded) {
		return nil, fault.SolveTimeout.Errorf("solving took longer than this server's limit of %v; use a coarser step", p.options.Timeout)
	}
	return result, err
}

// Do waits for a worker and runs other work than a solve on it. Drivers feel long
// work less if it comes in pieces of up to a second, since a worker rests between them.
func (p *Pool) Do(ctx context.Context, work func(context.Context) error) error {
	arrived, decided := time.Now(), p.options.Decisions()
	seat := seat{pool: p}
	defer seat.leave()
	if err := seat.takeAny(ctx); err != nil {
		return err
	}
	began := time.Now()
	err := work(ctx)
	seat.rest = restAfter(time.Since(began), p.options.Decisions()-decided, time.Since(arrived))
	return err
}
