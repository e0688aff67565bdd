// Package products holds what the two solvers for several products have in common:
// the problem, and its laws on each compartment's grid. Packages exact and lookahead
// are the solvers, and docs/products.md derives them.
package products

import (
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
)

// TieTolerance is the share of a cost within which two choices count as equal.
const TieTolerance = 1e-10

// Problem is a route with compartments, and a grid for each of them.
type Problem struct {
	Route   *model.Route
	Grids   []demand.Grid
	Workers int
}

// Solution is a policy and its expected cost. The rules still lack their method and grids.
type Solution struct {
	Cost  float64
	Rules *restockv1.ProductRules
}

// NewSolution returns an empty solution with a stop for each customer but the last.
func (p Problem) NewSolution() *Solution {
	stops := make([]*restockv1.ProductStop, len(p.Route.Stops)-1)
	for i := range stops {
		stops[i] = new(restockv1.ProductStop)
	}
	return &Solution{Rules: &restockv1.ProductRules{Stops: stops}}
}

// Sized returns a buffer of some length whose contents are left over from earlier use.
func Sized[T any](buffer []T, length int) []T { return slices.Grow(buffer[:0], length)[:length] }

// RoundUp returns the first multiple of a unit that is at least n.
func RoundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

// Size is an estimate of what a solve takes.
type Size struct {
	// States counts the cells of the exact method's grid.
	States float64
	// Work is in multiply-adds, and Bytes is the peak memory.
	Work, Bytes float64
}
