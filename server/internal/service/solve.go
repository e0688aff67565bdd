package service

import (
	"context"
	"fmt"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/pool"
	"github.com/restockd/restock/server/internal/telemetry"
	"github.com/restockd/restock/solver"
)

// workers is one call's share of the pool, with its solves traced and counted.
type workers struct {
	pool.Share
	metrics *telemetry.Metrics
}

func (s *Service) newWorkers() workers { return workers{s.Pool.Share(), s.Metrics} }

func (w workers) Solve(ctx context.Context, route *restockv1.Route) (*solver.Result, error) {
	solving := telemetry.StartStep(ctx, "solve")
	result, err := w.Share.Solve(solving, route)
	telemetry.EndSpan(solving, err)
	if err != nil {
		return nil, err
	}
	w.metrics.SolveSeconds.Observe(result.Summary.SolveSeconds)
	result.Summary.Warnings = fewer(result.Summary.Warnings)
	return result, nil
}

func fewer(warnings []string) []string {
	bytes := 0
	for i, warning := range warnings {
		if bytes += len(warning); bytes > maxWarningBytes {
			return append(warnings[:i], fmt.Sprintf("%d more warnings are left out", len(warnings)-i))
		}
	}
	return warnings
}
