package solver

import (
	"math"
	"slices"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/tables"
)

// The automatic step aims at an error of 0.01 % in the expected cost.
const (
	stepsPerSpread = 8
	minPlaneLevels = 150
	minLineLevels  = 1500
	// Atoms among continuous demands put jumps inside the cost of arriving, which
	// the grid resolves only to first order.
	atomRefinement = 6

	// The work that a step may take to resolve the demands, and to refine for atoms.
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
		if a.whole && p.excess(p.route.Capacity, maxWork) == "" {
			return int(p.route.Capacity), nil
		}
		if a.lattice > 0 && p.affords(a.lattice, maxWork) {
			return a.lattice, nil
		}
	}

	levels := minLineLevels
	if p.problem.Layout == tables.GoodsAndSpace {
		levels = minPlaneLevels
	}
	refined := levels * atomRefinement
	if spread := typicalSpread(p.problem.Route); spread > 0 {
		levels = max(levels, int(min(math.Ceil(p.route.Capacity/spread*stepsPerSpread), maxLineLevels)))
	}
	levels = p.mostAffordable(levels, resolvingWork)
	if !a.continuous {
		refined = maxLineLevels
	}
	if a.atoms {
		levels = max(levels, p.mostAffordable(refined, refiningWork))
	}
	if excess := p.excess(float64(levels), maxWork); excess != "" {
		return 0, fault.RouteTooLarge.Fieldf("customers", "even the coarsest grid needs %s; split the route, or lower its largest amounts", excess)
	}
	return p.tidy(levels, a.lattice), nil
}

func (p *Plan) mostAffordable(levels int, budget float64) int {
	levels = min(levels, maxLevels(p.problem.Layout))
	for levels > fewestLevels && !p.affords(levels, budget) {
		levels = levels * 9 / 10
	}
	return levels
}

// tidy moves to a nearby grid that holds the route's atoms and, since loads are
// read out to drivers, has a step of two digits.
func (p *Plan) tidy(levels, lattice int) int {
	if lattice == 0 || lattice > 2*levels {
		lattice = 1
	}
	first := (levels + lattice - 1) / lattice * lattice
	if first > maxLevels(p.problem.Layout) {
		first = levels / lattice * lattice
	}
	for _, candidate := range []int{p.roundStep(first, lattice), first} {
		if candidate > 0 && p.affords(candidate, maxWork) {
			return candidate
		}
	}
	return levels
}

// roundStep returns the first grid up to a third finer whose step is round, or 0.
func (p *Plan) roundStep(first, lattice int) int {
	for levels := first; levels <= first*4/3; levels += lattice {
		step := p.route.Capacity / float64(levels)
		digits := step / math.Pow10(int(math.Floor(math.Log10(step)))-1)
		if math.Abs(digits-math.Round(digits)) < 1e-9 {
			return levels
		}
	}
	return 0
}

// typicalSpread is the lower quartile of how much the customers' demands vary, among
// those that do. A mean would let one erratic customer coarsen the grid for all.
func typicalSpread(route *model.Route) float64 {
	var spreads []float64
	for i := range route.Stops {
		if spread := math.Hypot(route.Stops[i].Delivery.Spread, route.Stops[i].Pickup.Spread); spread > 0 {
			spreads = append(spreads, spread)
		}
	}
	if len(spreads) == 0 {
		return 0
	}
	slices.Sort(spreads)
	return spreads[len(spreads)/4]
}

// amounts is what a route's laws ask of a grid.
type amounts struct {
	continuous bool // some law has a density
	atoms      bool // some amount above zero has a probability of its own
	whole      bool // the capacity and all atoms are whole numbers
	lattice    int  // the fewest levels that hold all atoms; 0 if too many
}

func surveyAmounts(route *model.Route, maxLevels int) amounts {
	a := amounts{whole: route.Capacity == math.Trunc(route.Capacity), lattice: 1}
	for i := range route.Stops {
		for _, law := range [...]*demand.Law{route.Stops[i].Delivery, route.Stops[i].Pickup} {
			a.continuous = a.continuous || law.Continuous()
			for unit := range law.Units() {
				a.atoms, a.whole = a.atoms || unit > 0, a.whole && unit == math.Trunc(unit)
				a.lattice = refine(demand.Grid{Capacity: route.Capacity, Levels: a.lattice}, unit, maxLevels)
			}
		}
	}
	return a
}

// refine returns the least multiple of a grid's levels that holds an amount, or 0.
func refine(grid demand.Grid, amount float64, maxLevels int) int {
	for lattice := grid.Levels; lattice > 0 && grid.Levels <= maxLevels; grid.Levels += lattice {
		if grid.Holds(amount) {
			return grid.Levels
		}
	}
	return 0
}
