package examples

import (
	"io/fs"
	"math"
	"testing"

	"github.com/restockd/restock/internal/routefile"
	"github.com/restockd/restock/solver"
)

func solve(t *testing.T, name string, options solver.Options) *solver.Result {
	t.Helper()
	data, err := FS.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	route, err := routefile.Parse(name, data)
	if err != nil {
		t.Fatal(err)
	}
	result, err := solver.Solve(t.Context(), route, options)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return result
}

func TestEveryExampleSolvesWithoutAWarning(t *testing.T) {
	names, err := fs.Glob(FS, "*")
	if err != nil || len(names) != 3 {
		t.Fatalf("got %q, %v", names, err)
	}
	for _, name := range names {
		if summary := solve(t, name, solver.Options{}).Summary; summary.RouteId+".yaml" != name || len(summary.Warnings) > 0 {
			t.Errorf("%s: %v", name, summary)
		}
	}
}

func TestThePaperExampleIsThePapers(t *testing.T) {
	cost := solve(t, "paper.yaml", solver.Options{Step: 0.05, Quadrature: solver.Density}).Summary.ExpectedCost
	if math.Abs(cost-298.0443) > 5e-5 {
		t.Errorf("the expected cost is %v", cost)
	}
}
