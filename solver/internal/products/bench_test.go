package products_test

import (
	"testing"

	"github.com/restockd/restock/solver"
)

func BenchmarkSolve(b *testing.B) {
	for _, name := range []string{"two-fuels", "three-feeds", "four-grades", "dairy", "two-goods-one-hold", "big-orders", "tanker"} {
		b.Run(name, func(b *testing.B) {
			route := readRoute(name)
			for b.Loop() {
				solve(b, route, solver.Auto)
			}
		})
	}
}
