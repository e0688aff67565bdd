package solver_test

import (
	"testing"

	"github.com/restockd/restock/solver"
)

func TestLifelikeRoutesStaySmallAndAccurate(t *testing.T) {
	// The costs are those at an eighth of the spread, which take a second or more to find.
	for name, want := range map[string]expectation{
		"gas-bottles": {369.1495, 2e-7}, "hotel-linen": {349.5296, 3e-4}, "parcels": {673.9707, 3e-4}, "vending": {417.3229, 3e-4},
	} {
		summary := solve(t, readRoute(t, "testdata/lifelike", name), solver.Options{}).Summary
		if !(relativeError(summary.ExpectedCost, want.Cost) <= want.Tolerance) || len(summary.Warnings) > 0 {
			t.Errorf("%s: the cost is %v, want %v and none of %q", name, summary.ExpectedCost, want.Cost, summary.Warnings)
		}
		if size := summary.PolicyBytes / summary.CustomerCount; size > 100 {
			t.Errorf("%s: %d bytes a customer", name, size)
		}
	}
}

func TestALongRoutesStep(t *testing.T) {
	const weights = `{"table": {"values": [61.3, 72.9, 80.1, 95.7, 101.3, 118.9, 126.1, 150.7]}}`
	for _, c := range []struct {
		why, header, demand string
		step                float64
	}{
		{"smooth laws need little", `"capacity": 3000`, `"pickup": {"gamma": {"mean": 100, "sd": 40}}`, 7.5},
		{"an explicit step is obeyed", `"capacity": 3000, "step": 1.5`, `"pickup": {"gamma": {"mean": 100, "sd": 40}}`, 1.5},
		{"whole units stay exact", `"capacity": 3000`, `"pickup": {"poisson": {"mean": 200}}`, 1},
		{"likely amounts stay exact", `"capacity": 3000`, `"pickup": {"table": {"values": [61.3, 72.9]}}`, 0.1},
		{"weighed amounts need not", `"capacity": 3000`, `"pickup": ` + weights, 3},
	} {
		if got := solve(t, repeated(t, 30, c.header, c.demand), solver.Options{}).Summary.Step; relativeError(got, c.step) > 1e-12 {
			t.Errorf("%s: the step is %v, want %v", c.why, got, c.step)
		}
	}
}

func TestATableWithWideGapsCostsWhatItDoesOnTheGridOfItsUnit(t *testing.T) {
	route := repeated(t, 8, `"capacity": 1000`, `"delivery": {"table": {"values": [0, 150, 400, 1200]}}`)
	gaps, none := solve(t, route, solver.Options{}).Summary, solve(t, route, solver.Options{Step: 50}).Summary
	if gaps.Step != 1 || relativeError(gaps.ExpectedCost, none.ExpectedCost) > 1e-9 {
		t.Errorf("the cost is %v at step %v, want %v", gaps.ExpectedCost, gaps.Step, none.ExpectedCost)
	}
}
