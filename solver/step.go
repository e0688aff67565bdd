package solver

import (
	"math"
	"slices"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/solver/internal/tables"
)

// resolution says how fine a grid must be.
type resolution struct {
	perSpread float64
	// plane and line are the fewest levels, for two quantities and for one.
	plane, line int
}

var (
	// fine aims at an error of 0.01 % in the expected cost.
	fine = resolution{perSpread: stepsPerSpread, plane: 150, line: 1500}
	// coarse aims at decisions that cost 0.01 % more than the best. They need far less,
	// since a threshold that is a little off costs only the square of that.
	coarse = resolution{perSpread: 1.5, plane: 150, line: 400}
	// coarseListed is for routes with some listed amounts.
	coarseListed = resolution{perSpread: 2, plane: 240, line: 800}
)

const (
	stepsPerSpread = 8
	// Rough laws put jumps inside the cost of arriving, which a grid resolves only
	// to first order.
	roughRefinement = 6

	// The work that a step may take to resolve the demands, and to refine for rough laws.
	resolvingWork = 1e11
	refiningWork  = 1e10
	// quickWork takes some tens of milliseconds, and is not worth saving on a short
	// route, whose errors have few customers to even out over.
	quickWork  = 5e8
	shortRoute = 20
	// Below this the grid says nothing about a route.
	fewestLevels = 8
)

// chooseLevels is exact for whole amounts, and otherwise fine enough for the demands.
func (p *Plan) chooseLevels() error {
	route, grid := p.problem.Route, &p.problem.Grid
	a := surveyAmounts(route, maxLevels(p.problem.Layout))
	if grid.Levels = p.exactLevels(a); grid.Levels > 0 {
		return nil
	}
	levels := p.resolve(fine)
	switch {
	case !a.smooth:
		levels = max(levels, p.mostAffordable(maxLineLevels, refiningWork))
	case a.rough:
		levels = max(levels, p.mostAffordable(p.fewest(fine)*roughRefinement, refiningWork))
	}
	if !a.lumpy && !grid.Density && (len(route.Stops) >= shortRoute || !p.affords(levels, quickWork)) {
		if grid.Coarse, levels = true, p.resolve(coarse); a.listed {
			levels = p.resolve(coarseListed)
		}
	}
	if excess := p.excess(float64(levels), maxWork); excess != "" {
		return fault.RouteTooLarge.Fieldf("customers", "even the coarsest grid needs %s; split the route, or lower its largest amounts", excess)
	}
	grid.Levels = p.tidy(levels, a)
	return nil
}

// exactLevels returns a grid that holds every amount, or 0 if none is worth its work.
func (p *Plan) exactLevels(a amounts) int {
	budget := maxWork
	if !a.whole && !a.lumpy {
		budget = quickWork // weights with decimals, which mean nothing exact
	}
	switch capacity := p.problem.Route.Capacity; {
	case a.continuous:
	case a.whole && p.excess(capacity, budget) == "":
		return int(capacity)
	case a.lattice > 0 && p.affords(a.lattice, budget):
		return a.lattice
	}
	return 0
}

func (p *Plan) fewest(r resolution) int {
	if p.problem.Layout == tables.GoodsAndSpace {
		return r.plane
	}
	return r.line
}

func (p *Plan) resolve(r resolution) int {
	levels := p.fewest(r)
	if spread := typicalSpread(p.problem.Route); spread > 0 {
		levels = max(levels, int(min(math.Ceil(p.problem.Route.Capacity/spread*r.perSpread), maxLineLevels)))
	}
	return p.mostAffordable(levels, resolvingWork)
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
	// Only whole loads are worth a much coarser grid.
	wholeLoads, least := a.whole && !a.continuous, above
	if p.problem.Grid.Coarse {
		least = above * 7 / 8
	}
	round = slices.DeleteFunc(round, func(n int) bool {
		step := p.problem.Route.Capacity / float64(n)
		if wholeLoads {
			return step != math.Trunc(step)
		}
		digits := step / math.Pow10(int(math.Floor(math.Log10(step)))-1)
		return n < least || math.Abs(digits-math.Round(digits)) > 1e-9
	})
	for _, n := range append(round, above, above-unit) {
		if n >= levels/2 && p.affords(n, maxWork) {
			return n
		}
	}
	return levels
}
