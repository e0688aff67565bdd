package solver

import (
	"fmt"

	"github.com/restockd/restock/solver/internal/recursion"
	"github.com/restockd/restock/solver/internal/tables"
)

// A solve past any of these is refused before it allocates.
const (
	maxPlaneLevels = 2000
	maxLineLevels  = 200_000
	maxWork        = 5e11
	maxBytes       = 400 << 20
)

func maxLevels(layout tables.Layout) int {
	if layout == tables.GoodsAndSpace {
		return maxPlaneLevels
	}
	return maxLineLevels
}

// withLevels returns the plan's problem on another grid.
func (p *Plan) withLevels(levels int) recursion.Problem {
	problem := p.problem
	problem.Grid.Levels = levels
	return problem
}

// excess says which limit a grid is past, given a budget of work, or "" if none.
func (p *Plan) excess(levels, budget float64) string {
	if limit := maxLevels(p.problem.Layout); levels > float64(limit) {
		return fmt.Sprintf("a grid of %.0f steps, and the limit for this kind of route is %d", levels, limit)
	}
	// One worker, so that whether a route is accepted does not depend on the machine.
	problem := p.withLevels(int(levels))
	problem.Workers = 1
	if work := problem.Work(); work > budget {
		return fmt.Sprintf("about %.1e operations, and the limit is %.0e", work, budget)
	}
	if bytes := problem.Bytes(); bytes > maxBytes {
		return fmt.Sprintf("about %d MiB of memory, and the limit is %d MiB", bytes>>20, maxBytes>>20)
	}
	return ""
}

func (p *Plan) affords(levels int, budget float64) bool {
	return p.excess(float64(levels), budget) == ""
}
