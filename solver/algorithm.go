package solver

import (
	"context"
	"fmt"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/solver/critical"
	"github.com/restockd/restock/solver/internal/reference"
	"github.com/restockd/restock/solver/internal/tables"
	"github.com/restockd/restock/solver/policy"
)

// The paper's algorithms may take some minutes, and some hundreds of megabytes.
const (
	maxReferenceTerms    = 1e11
	maxReferenceOutcomes = 1e6
)

func (p *Plan) run(ctx context.Context) (*tables.Solution, error) {
	switch p.options.Algorithm {
	case Plain:
		return reference.Solve(ctx, reference.Plain, p.problem.Route, p.problem.Grid)
	case Walk:
		if err := p.checkThresholds(ctx); err != nil {
			return nil, err
		}
		return reference.Solve(ctx, reference.Walk, p.problem.Route, p.problem.Grid)
	default:
		return p.problem.Solve(ctx)
	}
}

// checkAlgorithm refuses a grid that is too fine for the paper's algorithms. It
// does not coarsen it, since they are there to be compared with the fast one.
func (p *Plan) checkAlgorithm() error {
	if algorithm := p.options.Algorithm; algorithm != Plain && algorithm != Walk {
		return nil
	}
	if p.problem.Route.HasErrands() {
		return fault.InvalidRoute.Fieldf("sites", "the %s algorithm knows only trips that both unload and load, "+
			"and here one that does less can be cheaper; use the %s algorithm", p.options.Algorithm, Fast)
	}
	terms, outcomes := reference.Terms(p.problem.Route, p.problem.Grid)
	if terms > maxReferenceTerms || outcomes > maxReferenceOutcomes || p.problem.Grid.Levels > maxPlaneLevels {
		return fault.RouteTooLarge.Fieldf("step", "%.6g is too fine for the %s algorithm, which would sum about %.1e terms; "+
			"give a coarser step, or use the %s algorithm", p.problem.Grid.Step(), p.options.Algorithm, terms, Fast)
	}
	return nil
}

// checkThresholds refuses to walk where Proposition 1 fails, since the walk would
// give a wrong policy without noticing. Many routes that break the triangle
// inequality are still fine, so it looks at the fast solver's tables, not at the legs.
func (p *Plan) checkThresholds(ctx context.Context) error {
	problem := p.problem
	problem.Layout = tables.GoodsAndSpace
	solution, err := problem.Solve(ctx)
	if err != nil {
		return err
	}
	solved, err := policy.New(p.policyFile(solution))
	if err != nil {
		return err
	}
	for position := range len(solution.Stops) - 1 {
		if len(critical.Of(solved, position).Exceptions) > 0 {
			return fault.InvalidRoute.Fieldf(fmt.Sprintf("customers[%d]", position),
				"a row here needs more than one threshold, which the %s algorithm cannot find: Proposition 1 "+
					"needs the triangle inequality; use the %s or the %s algorithm", Walk, Plain, Fast)
		}
	}
	return nil
}
