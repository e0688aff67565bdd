package solver

import (
	"fmt"
	"math"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/products"
	"github.com/restockd/restock/solver/internal/products/exact"
	"github.com/restockd/restock/solver/internal/products/lookahead"
)

// budget is what a solve for several products may take, beside [maxBytes] of memory.
type budget struct{ states, work float64 }

var (
	// easyBudget is what a grid finer than the coarsest may take.
	easyBudget = budget{states: 250_000, work: 6e8}
	// autoBudget is where [Auto] turns from the exact method to the look-ahead.
	autoBudget = budget{states: 1_000_000, work: 2e10}
	fullBudget = budget{states: 5_000_000, work: maxWork}
)

// Grids are tried from fine to coarse, in steps to a typical spread. Below
// accurateSteps the exact method's cost may be off by 0.1 %, so Auto does not go there.
var stepsToTry = []float64{8, 6, 4, accurateSteps, 2, 1.5}

const accurateSteps = 3

func (b budget) excess(size products.Size) string {
	switch {
	case size.States > b.states:
		return fmt.Sprintf("about %.1e states, and the limit is %.0e", size.States, b.states)
	case size.Work > b.work:
		return fmt.Sprintf("about %.1e operations, and the limit is %.0e", size.Work, b.work)
	case size.Bytes > maxBytes:
		return fmt.Sprintf("about %.0f MiB of memory, and the limit is %d MiB", size.Bytes/(1<<20), maxBytes>>20)
	}
	return ""
}

// solvesSeveral reports whether the route leaves the fast path of one product.
func (p *Plan) solvesSeveral() bool {
	route := p.problem.Route
	if p.options.Method == Lookahead && len(route.Compartments) == 0 {
		p.warn("method: the look-ahead is for routes with compartments; this one is solved exactly")
		return false
	}
	return route.Several() || p.options.Method == Lookahead
}

// chooseMethod sets the method and each compartment's grid, from a step or, if it is 0, from the demands.
func (p *Plan) chooseMethod(step float64) error {
	switch {
	case p.options.Algorithm == Plain || p.options.Algorithm == Walk:
		return fault.InvalidRequest.Fieldf("algorithm", "%s is the paper's, for one product; leave it out for several", p.options.Algorithm)
	case p.options.Quadrature == Density:
		return fault.InvalidRequest.Fieldf("quadrature", "%s is the paper's, for one product; leave it out for several", Density)
	}
	needs := surveyCompartments(p.problem.Route)
	var excess string
	switch p.options.Method {
	case Exact:
		if excess = p.tryGrids(Exact, needs, step, 0, fullBudget); excess != "" {
			return fault.RouteTooLarge.Fieldf("compartments", "an exact solve needs %s; use the method %s, which comes close to the optimum, "+
				"or %s, or give a coarser step", excess, Lookahead, Auto)
		}
	case Lookahead:
		excess = p.tryGrids(Lookahead, needs, step, 0, fullBudget)
	default:
		if p.tryGrids(Exact, needs, step, accurateSteps, autoBudget) != "" {
			excess = p.tryGrids(Lookahead, needs, step, 0, fullBudget)
		}
	}
	switch {
	case excess != "" && step != 0:
		return fault.RouteTooLarge.Fieldf("step", "%v needs %s; use a coarser step, or leave it out", step, excess)
	case excess != "":
		return fault.RouteTooLarge.Fieldf("customers", "even the look-ahead needs %s; split the route, or give a coarse step", excess)
	}
	for h, need := range needs {
		p.warnOfGrid(need, p.several.problem.Grids[h], step)
	}
	return nil
}

// tryGrids settles on the finest grids that are easy, or else on accurate or coarser
// ones within a budget. If there are none, it says what the coarsest would need.
func (p *Plan) tryGrids(method Method, needs []compartmentNeeds, step, fewestSteps float64, allowed budget) (excess string) {
	try := func(within budget, levels func(compartmentNeeds) float64) bool {
		plan := &severalPlan{method: method, problem: products.Problem{Route: p.problem.Route, Workers: p.problem.Workers}}
		for _, need := range needs {
			n := levels(need)
			if n > maxLineLevels {
				excess = fmt.Sprintf("a grid of %.0f steps, and the limit is %d", n, maxLineLevels)
				return false
			}
			plan.problem.Grids = append(plan.problem.Grids, demand.Grid{Capacity: need.Capacity, Levels: int(n), Coarse: true})
		}
		if method == Exact {
			plan.size = exact.Size(plan.problem)
		} else {
			plan.size = lookahead.Size(plan.problem)
		}
		if excess = within.excess(plan.size); excess == "" {
			p.several = plan
		}
		return excess == ""
	}

	if step != 0 {
		try(allowed, func(need compartmentNeeds) float64 { return max(math.Ceil(need.Capacity/step-1e-6), 1) })
		return excess
	}
	if method == Exact && allWhole(needs) && try(allowed, func(need compartmentNeeds) float64 { return float64(need.lattice) }) {
		return ""
	}
	for _, steps := range stepsToTry {
		within := allowed
		if steps > accurateSteps || steps == accurateSteps && method == Lookahead {
			within = easyBudget
		}
		if steps < fewestSteps || try(within, func(need compartmentNeeds) float64 { return need.levels(steps) }) {
			break
		}
	}
	return excess
}

func (p *Plan) warnOfGrid(need compartmentNeeds, grid demand.Grid, step float64) {
	if need.Axes() == 0 {
		return
	}
	if step != 0 && math.Abs(grid.Step()-step) > 1e-6*step {
		p.warn("step: %v does not divide the capacity of %q, so %.6g is used there", step, need.ID, grid.Step())
	}
	if onGrid := need.discrete && need.lattice > 0 && grid.Levels%need.lattice == 0; !onGrid && grid.Step() > need.spread/2 {
		p.warn("step: %.6g does not resolve the amounts of compartment %q, so the cost may be off by more than 0.1 %%", grid.Step(), need.ID)
	}
}
