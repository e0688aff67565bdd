// Package solver finds the restocking policy of least expected cost for a route.
//
// [Solve] does it in one call. A server that must know what a solve will take
// before it begins calls [Prepare], looks at the [Plan], and then runs it.
//
// Errors about a route name the field at fault, and carry the gRPC status that the
// server would send. docs/model.md has the mathematics.
package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/internal/recursion"
	"github.com/restockd/restock/solver/policy"
)

// MaxCustomers is the most customers that a route may have.
const MaxCustomers = model.MaxCustomers

// Result is a solved route.
type Result struct {
	Policy *policy.Policy
	// File is the policy in the newest format. For older readers, see [policy.Policy.EncodeFor].
	File    []byte
	Summary *restockv1.Summary
}

// Plan is a checked route with its grid chosen. It holds no large buffers.
type Plan struct {
	route   *restockv1.Route
	problem recursion.Problem
	// several is set if the route is solved for several products, and problem has no grid.
	several  *severalPlan
	options  Options
	warnings []string
	elapsed  time.Duration
}

// Check reports what, if anything, would keep a route from being solved with the
// default options. It does not solve it.
func Check(route *restockv1.Route) error {
	_, err := Prepare(route, Options{})
	return err
}

// Solve prepares and solves a route. It stops early when the context ends.
func Solve(ctx context.Context, route *restockv1.Route, options Options) (*Result, error) {
	plan, err := Prepare(route, options)
	if err != nil {
		return nil, err
	}
	return plan.Solve(ctx)
}

// Prepare checks a route, chooses its grid, and refuses it if it is past a limit.
// The caller must not change the route while the plan is in use.
func Prepare(route *restockv1.Route, options Options) (*Plan, error) {
	start := time.Now()
	if err := options.check(); err != nil {
		return nil, err
	}
	checked, err := model.Read(route)
	if err != nil {
		return nil, err
	}
	p := &Plan{route: route, options: options, warnings: checked.Warnings}
	p.problem = recursion.Problem{Route: checked, Layout: layoutOf(checked), Workers: cmp.Or(options.Workers, runtime.GOMAXPROCS(0))}
	step := cmp.Or(options.Step, route.GetStep())
	if p.solvesSeveral() {
		err = p.chooseMethod(step)
	} else if err = p.chooseGrid(step); err == nil {
		err = p.checkAlgorithm()
	}
	if err != nil {
		return nil, err
	}
	p.elapsed = time.Since(start)
	return p, nil
}

// Bytes estimates the peak memory of the fast algorithm.
func (p *Plan) Bytes() int64 {
	if p.several != nil {
		return int64(p.several.size.Bytes)
	}
	return p.problem.Bytes()
}

// Work estimates the multiply-adds of the fast algorithm. One core does some 10¹⁰ a second.
func (p *Plan) Work() float64 {
	if p.several != nil {
		return p.several.size.Work
	}
	return p.problem.Work()
}

// Solve runs the plan. It stops early when the context ends.
func (p *Plan) Solve(ctx context.Context) (*Result, error) {
	start, solve := time.Now(), p.solveOne
	if p.several != nil {
		solve = p.solveSeveral
	}
	body, summary, err := solve(ctx)
	if err != nil {
		return nil, err
	}
	solved, err := policy.New(body)
	if err != nil {
		return nil, fmt.Errorf("the solver made an invalid policy: %w", err)
	}
	file, err := solved.EncodeFor(policy.Format)
	if err != nil {
		return nil, fault.RouteTooLarge.Fieldf("step", "%v; use a coarser step", err)
	}
	summary.RouteId, summary.Name, summary.CustomerCount = p.route.Id, p.route.Name, uint32(len(p.route.Customers))
	summary.ExpectedCost, summary.PolicyBytes, summary.Warnings = body.ExpectedCost, uint32(len(file)), p.warnings
	summary.PolicyId = solved.ID()
	summary.SolveSeconds = (p.elapsed + time.Since(start)).Seconds()
	return &Result{Policy: solved, File: file, Summary: summary}, nil
}

// solveOne returns the policy for one product, and what a summary says of its grid and first load.
func (p *Plan) solveOne(ctx context.Context) (*restockv1.PolicyFile, *restockv1.Summary, error) {
	solution, err := p.run(ctx)
	if err != nil {
		return nil, nil, err
	}
	if math.IsNaN(solution.Cost) || math.IsInf(solution.Cost, 0) {
		return nil, nil, fault.InvalidRoute.Fieldf("step", "the sampled densities sum to so much more than 1 that the cost overflows; use a finer step")
	}
	body, grid := p.policyFile(solution), p.problem.Grid
	summary := &restockv1.Summary{Method: string(Exact), Step: grid.Step(), InitialLoad: grid.Amount(solution.FirstLoad)}
	if len(p.route.Compartments) > 0 {
		p.nameOnlyProduct(body, summary)
	}
	return body, summary, nil
}
