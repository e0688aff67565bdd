package solver

import (
	"math"
	"slices"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/solver/internal/tables"
)

// The automatic step aims at an error of 0.01 % in the expected cost.
const (
	stepsPerSpread = 8
	minPlaneLevels = 150
	minLineLevels  = 1500
	// Rough laws put jumps inside the cost of arriving, which a grid resolves only
	// to first order.
	roughRefinement = 6

	// The work that a step may take to resolve the demands, and to refine for rough laws.
	resolvingWork = 1e11
	refiningWork  = 1e10
	// Below this the grid says nothing about a route.
	fewestLevels = 8
)

// automaticLevels is exact where a grid can hold every amount, and otherwise
// fine enough for the demands.
func (p *Plan) automaticLevels() (int, error) {
	a := surveyAmounts(p.problem.Route, maxLevels(p.problem.Layout))
	if !a.continuous {
		if a.whole && p.excess(p.problem.Route.Capacity, maxWork) == "" {
			return int(p.problem.Route.Capacity), nil
		}
		if a.lattice > 0 && p.affords(a.lattice, maxWork) {
			return a.lattice, nil
		}
	}

	least := minLineLevels
	if p.problem.Layout == tables.GoodsAndSpace {
		least = minPlaneLevels
	}
	levels := least
	if spread := typicalSpread(p.problem.Route); spread > 0 {
		levels = max(levels, int(min(math.Ceil(p.problem.Route.Capacity/spread*stepsPerSpread), maxLineLevels)))
	}
	levels = p.mostAffordable(levels, resolvingWork)
	switch {
	case !a.smooth:
		levels = max(levels, p.mostAffordable(maxLineLevels, refiningWork))
	case a.rough:
		levels = max(levels, p.mostAffordable(least*roughRefinement, refiningWork))
	}
	if excess := p.excess(float64(levels), maxWork); excess != "" {
		return 0, fault.RouteTooLarge.Fieldf("customers", "even the coarsest grid needs %s; split the route, or lower its largest amounts", excess)
	}
	return p.tidy(levels, a), nil
}

func (p *Plan) mostAffordable(levels int, budget float64) int {
	levels = min(levels, maxLevels(p.problem.Layout))
	for levels > fewestLevels && !p.affords(levels, budget) {
		levels = levels * 9 / 10
	}
	return levels
}

// tidy moves to a nearby grid that holds the route's atoms and, since loads are
// read out to drivers, has a round step.
func (p *Plan) tidy(levels int, a amounts) int {
	unit := a.lattice
	if unit == 0 || unit > 2*levels {
		unit = 1
	}
	above := (levels + unit - 1) / unit * unit
	var round []int
	for n := above; n <= above*4/3; n += unit {
		round = append(round, n)
	}
	for n := above - unit; n >= levels*3/5; n -= unit {
		round = append(round, n)
	}
	// Only whole loads are worth a coarser grid.
	wholeLoads := a.whole && !a.continuous
	round = slices.DeleteFunc(round, func(n int) bool {
		step := p.problem.Route.Capacity / float64(n)
		if wholeLoads {
			return step != math.Trunc(step)
		}
		digits := step / math.Pow10(int(math.Floor(math.Log10(step)))-1)
		return n < above || math.Abs(digits-math.Round(digits)) > 1e-9
	})
	for _, n := range append(round, above, above-unit) {
		if n >= levels/2 && p.affords(n, maxWork) {
			return n
		}
	}
	return levels
}
