package solver_test

import (
	"maps"
	"slices"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// These are for profiling. "make bench-solver" measures the targets.

func benchmarkSolve(b *testing.B, name string, route *restockv1.Route, options solver.Options) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			solve(b, route, options)
		}
	})
}

func BenchmarkPaper(b *testing.B) {
	route := readRoute(b, casesDir, "paper")
	benchmarkSolve(b, "120", route, solver.Options{Step: 0.05, Quadrature: solver.Density})
	benchmarkSolve(b, "600", route, solver.Options{Step: 0.01, Quadrature: solver.Density})
}

func BenchmarkCases(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(readExpectations(b, casesDir))) {
		benchmarkSolve(b, name, readRoute(b, casesDir, name), solver.Options{})
	}
}
