package solver

import (
	"context"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/products"
	"github.com/restockd/restock/solver/internal/products/exact"
	"github.com/restockd/restock/solver/internal/products/lookahead"
)

// severalPlan is how a route with several products will be solved.
type severalPlan struct {
	method  Method
	problem products.Problem
	size    products.Size
}

// solveSeveral returns the policy, and what a summary says of its method, grid and first load.
func (p *Plan) solveSeveral(ctx context.Context) (*restockv1.PolicyFile, *restockv1.Summary, error) {
	solve := exact.Solve
	if p.several.method == Lookahead {
		solve = lookahead.Solve
	}
	problem := p.several.problem
	solution, err := solve(ctx, problem)
	if err != nil {
		return nil, nil, err
	}
	body := p.labels()
	body.ExpectedCost, body.Products = significant(solution.Cost, 10), solution.Rules
	body.Products.Method = string(p.several.method)
	p.listCompartments(body)

	summary := &restockv1.Summary{Method: body.Products.Method, InitialLoads: make(map[string]float64)}
	for h, c := range problem.Route.Compartments {
		grid, written := problem.Grids[h], body.Products.Grids[h]
		written.Levels = uint32(grid.Levels)
		written.RoundGoodsDown, written.RoundSpaceDown = roundsDownIn(problem.Route, h, grid)
		if c.Axes() > 0 {
			summary.Step = max(summary.Step, grid.Step())
		}
		for k := c.First; k < c.End; k++ {
			load := grid.Amount(int(solution.Rules.InitialLoads[k]))
			summary.InitialLoads[problem.Route.Products[k]] = load
			summary.InitialLoad += load
		}
	}
	return body, summary, nil
}

// nameOnlyProduct finishes the policy of one product that was written with a compartment.
// Its tables are the usual ones, and only its reports and decisions differ.
func (p *Plan) nameOnlyProduct(body *restockv1.PolicyFile, summary *restockv1.Summary) {
	body.Products = &restockv1.ProductRules{Method: summary.Method}
	p.listCompartments(body)
	body.Products.Grids[0].Levels = body.Levels
	for _, product := range p.problem.Route.Products {
		summary.InitialLoads = map[string]float64{product: summary.InitialLoad}
	}
}

func (p *Plan) listCompartments(body *restockv1.PolicyFile) {
	route := p.problem.Route
	body.Capacity = route.Capacity
	for _, c := range route.Compartments {
		body.Compartments = append(body.Compartments,
			&restockv1.Compartment{Id: c.ID, Capacity: c.Capacity, Products: route.Products[c.First:c.End:c.End]})
		body.Products.Grids = append(body.Products.Grids, &restockv1.CompartmentGrid{Collects: c.Collects, IdleProducts: c.Idle})
	}
}
