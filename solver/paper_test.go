package solver_test

import (
	"fmt"
	"slices"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/policy"
)

const (
	proceed  = restockv1.Action_ACTION_PROCEED
	restock  = restockv1.Action_ACTION_RESTOCK
	oneTrip  = restockv1.Action_ACTION_ONE_TRIP
	twoTrips = restockv1.Action_ACTION_TWO_TRIPS
)

func lookup(tb testing.TB, p *policy.Policy, position int, z, r float64) policy.Choice {
	tb.Helper()
	choice, err := p.Lookup(position, z, r)
	if err != nil {
		tb.Fatal(err)
	}
	return choice
}

func TestPapersExample(t *testing.T) {
	result := solve(t, readRoute(t, casesDir, "paper"), solver.Options{Step: 0.05, Quadrature: solver.Density})
	if got := fmt.Sprintf("%.4f", result.Summary.ExpectedCost); got != "298.0443" {
		t.Errorf("the cost is %s, want 298.0443", got)
	}
	loads := []float64{result.Summary.InitialLoad}
	for position := range 7 {
		loads = append(loads, lookup(t, result.Policy, position, 0, 0).Theta)
	}
	if want := []float64{3.6, 4.05, 3.7, 3.65, 3.9, 4.15, 3.7, 3}; !slices.Equal(loads, want) {
		t.Errorf("the first load and the restock loads are %v, want %v", loads, want)
	}
	for state, want := range map[[2]float64]policy.Choice{
		{-2.75, 2}: {Action: oneTrip, Theta: 3.25},
		{-5, -2.5}: {Action: twoTrips, Theta: 4.15},
	} {
		if got := lookup(t, result.Policy, 4, state[0], state[1]); got != want {
			t.Errorf("customer 5 in state %v: %+v, want %+v", state, got, want)
		}
	}
}

func TestPapersPolicyFitsFourKiB(t *testing.T) {
	for _, quadrature := range []solver.Quadrature{solver.Cells, solver.Density} {
		result := solve(t, readRoute(t, casesDir, "paper"), solver.Options{Step: 0.05, Quadrature: quadrature})
		if size := len(result.File); size > 4096 || size != int(result.Summary.PolicyBytes) {
			t.Errorf("%s: the file has %d bytes, and the summary says %d", quadrature, size, result.Summary.PolicyBytes)
		}
	}
}

// Counting the lines z = 0 and r = 0 as served would only halve the error with the step.
func TestErrorFallsWithTheSquareOfTheStep(t *testing.T) {
	for name, route := range map[string]*restockv1.Route{
		"paper": readRoute(t, casesDir, "paper"),
		"more than a vehicle": repeated(t, 4, `"capacity": 6`,
			`"delivery": {"gamma": {"mean": 5, "sd": 3}, "max": 18}, "pickup": {"uniform": {"low": 0, "high": 15}, "max": 15}`),
		"pickups alone": repeated(t, 6, `"capacity": 6`, `"pickup": {"gamma": {"mean": 4, "sd": 3}, "max": 24}`),
	} {
		cost := func(levels float64) float64 {
			return solve(t, route, solver.Options{Step: 6 / levels}).Summary.ExpectedCost
		}
		fine := cost(240)
		if coarse, finer := relativeError(cost(15), fine), relativeError(cost(60), fine); finer > coarse/8 {
			t.Errorf("%s: a quarter of the step takes the error from %.1e only to %.1e", name, coarse, finer)
		}
	}
}
