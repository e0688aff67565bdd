package solver

import (
	"math"

	"github.com/restockd/restock/internal/fault"
)

// Options adjust a solve. The zero value is right for real use.
type Options struct {
	// Step, if not 0, replaces the route's own grid step or the automatic one.
	Step       float64
	Quadrature Quadrature
	Algorithm  Algorithm
	Method     Method
	// Workers is the most cores that a large grid may use; 0 means all.
	Workers int
}

// Quadrature is a way to put a continuous law on the grid.
type Quadrature string

const (
	// Cells is the default. It keeps each grid interval's probability and mean.
	Cells Quadrature = "cells"
	// Density is the paper's: the density at each grid point, times the step. It
	// reproduces the paper's figures, and its error falls only in step with the grid.
	Density Quadrature = "density"
)

// Algorithm is a way to solve. All give the same cost and, ties aside, the same decisions.
type Algorithm string

const (
	// Fast is the default.
	Fast Algorithm = "fast"
	// Plain is the paper's recursion, equations (1) to (7).
	Plain Algorithm = "plain"
	// Walk is the paper's special-purpose algorithm. It refuses a route on which
	// Proposition 1 fails.
	Walk Algorithm = "walk"
)

// Method is a way to solve a route with compartments.
type Method string

const (
	// Auto is the default: Exact where that is quick, and otherwise Lookahead.
	Auto Method = "auto"
	// Exact finds the optimal policy. Its work grows exponentially with the products.
	Exact Method = "exact"
	// Lookahead finds a policy that is close to optimal. Its work grows in step with the products.
	Lookahead Method = "lookahead"
)

func (o Options) check() error {
	switch {
	case !(o.Step >= 0) || math.IsInf(o.Step, 0):
		return fault.InvalidRequest.Fieldf("step", "must be a finite number above 0, not %v", o.Step)
	case o.Quadrature != "" && o.Quadrature != Cells && o.Quadrature != Density:
		return fault.InvalidRequest.Fieldf("quadrature", "must be %s or %s, not %q", Cells, Density, o.Quadrature)
	case o.Algorithm != "" && o.Algorithm != Fast && o.Algorithm != Plain && o.Algorithm != Walk:
		return fault.InvalidRequest.Fieldf("algorithm", "must be %s, %s or %s, not %q", Fast, Plain, Walk, o.Algorithm)
	case o.Method != "" && o.Method != Auto && o.Method != Exact && o.Method != Lookahead:
		return fault.InvalidRequest.Fieldf("method", "must be %s, %s or %s, not %q", Auto, Exact, Lookahead, o.Method)
	case o.Workers < 0:
		return fault.InvalidRequest.Fieldf("workers", "must not be negative, and is %d", o.Workers)
	}
	return nil
}
