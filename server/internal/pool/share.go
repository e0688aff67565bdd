package pool

import (
	"context"

	"golang.org/x/sync/semaphore"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// Share is the pool for a call that has much to solve. It keeps all but a few of the
// call's solves out of the pool's line, so that other callers get in.
type Share struct {
	pool  *Pool
	turns *semaphore.Weighted
}

// Share returns a share for one call.
func (p *Pool) Share() Share {
	return Share{p, semaphore.NewWeighted(int64(p.options.Workers) + 1)}
}

// Solve is [Pool.Solve], in turn.
func (s Share) Solve(ctx context.Context, route *restockv1.Route) (*solver.Result, error) {
	if err := s.turns.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer s.turns.Release(1)
	return s.pool.Solve(ctx, route)
}

// Do is [Pool.Do], in turn.
func (s Share) Do(ctx context.Context, work func(context.Context) error) error {
	if err := s.turns.Acquire(ctx, 1); err != nil {
		return err
	}
	defer s.turns.Release(1)
	return s.pool.Do(ctx, work)
}
