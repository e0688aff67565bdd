package solver_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/critical"
)

// sameActions compares two policies in every state of their grid.
func sameActions(t *testing.T, a, b *solver.Result, alsoLoads bool) {
	t.Helper()
	if got, want := a.Summary.ExpectedCost, b.Summary.ExpectedCost; !(relativeError(got, want) <= 2e-9) {
		t.Fatalf("the costs are %v and %v", got, want)
	}
	file := a.Policy.File()
	n := int(file.Levels)
	amount := func(level int) float64 { return float64(level) * file.Capacity / float64(n) }
	for position := range file.Stops {
		for z := -n; z <= n; z++ {
			for r := -n; r <= n-max(z, 0); r++ {
				x, y := lookup(t, a.Policy, position, amount(z), amount(r)), lookup(t, b.Policy, position, amount(z), amount(r))
				if x.Action != y.Action || alsoLoads && relativeError(x.Theta, y.Theta) > 1e-12 {
					t.Fatalf("customers[%d] at (%v, %v): %+v and %+v", position, amount(z), amount(r), x, y)
				}
			}
		}
	}
}

func TestAlgorithmsAgreeOnThePapersExample(t *testing.T) {
	route := readRoute(t, casesDir, "paper")
	for _, quadrature := range []solver.Quadrature{solver.Cells, solver.Density} {
		options := solver.Options{Step: 0.15, Quadrature: quadrature}
		fast := solve(t, route, options)
		for _, options.Algorithm = range []solver.Algorithm{solver.Plain, solver.Walk} {
			sameActions(t, solve(t, route, options), fast, true)
		}
	}
}

// Loads tie often here, so they are compared by what obeying them costs.
func TestAlgorithmsAgreeOnTheWholeUnitCases(t *testing.T) {
	expected := readExpectations(t, casesDir)
	for _, name := range []string{"crates", "cylinders", "known", "lumpy", "one-way-streets", "oversize", "paired", "two-sites"} {
		route := readRoute(t, casesDir, name)
		for _, algorithm := range []solver.Algorithm{solver.Plain, solver.Walk} {
			t.Run(name+" by "+string(algorithm), func(t *testing.T) {
				result, err := solver.Solve(t.Context(), route, solver.Options{Algorithm: algorithm})
				if algorithm == solver.Walk && name == "one-way-streets" {
					if err == nil || !strings.Contains(err.Error(), "triangle inequality") {
						t.Fatalf("the walk gave %v where Proposition 1 fails", err)
					}
					return
				}
				if err != nil {
					t.Fatal(err)
				}
				sameActions(t, result, solve(t, route, solver.Options{}), false)
				if got := costOfObeying(t, route, result.Policy); !(relativeError(got, expected[name].Cost) <= 1e-8) {
					t.Errorf("obeying costs %v, want %v", got, expected[name].Cost)
				}
			})
		}
	}
}

func TestPlainAgreesOnAnyRoute(t *testing.T) {
	forRandomRoutes(t, 300, generator{}, func(t *testing.T, route *restockv1.Route, random *rand.Rand) {
		options := solver.Options{Step: []float64{1, 0.5, route.Capacity / 19}[random.IntN(3)]}
		if random.IntN(4) == 0 {
			options.Quadrature = solver.Density
		}
		fast := solve(t, route, options)
		options.Algorithm = solver.Plain
		plain := solve(t, route, options)
		if fast.Policy.File().Layout == restockv1.Layout_LAYOUT_GOODS_AND_SPACE {
			sameActions(t, plain, fast, false)
		} else if got, want := plain.Summary.ExpectedCost, fast.Summary.ExpectedCost; !(relativeError(got, want) <= 2e-9) {
			t.Errorf("two dimensions cost %v, and one %v", got, want)
		}
	})
}

// The fast solver works in strips of 16 levels, and skips rows only in eights.
func TestPlainAgreesAcrossStrips(t *testing.T) {
	forRandomRoutes(t, 60, generator{}, func(t *testing.T, route *restockv1.Route, random *rand.Rand) {
		options := solver.Options{Step: route.Capacity / []float64{15, 16, 17, 31, 32, 33}[random.IntN(6)]}
		fast := solve(t, route, options).Summary.ExpectedCost
		options.Algorithm = solver.Plain
		if plain := solve(t, route, options).Summary.ExpectedCost; !(relativeError(fast, plain) <= 2e-9) {
			t.Errorf("at step %v the cost is %v, want %v", options.Step, fast, plain)
		}
	})
}

func TestPropositionOne(t *testing.T) {
	forRandomRoutes(t, 200, generator{metric: true, whole: true, capacity: 9}, func(t *testing.T, route *restockv1.Route, _ *rand.Rand) {
		fast := solve(t, route, solver.Options{})
		for position := range len(route.Customers) - 1 {
			numbers := critical.Of(fast.Policy, position)
			if len(numbers.Exceptions) > 0 {
				t.Errorf("customers[%d] needs more than one threshold: %+v", position, numbers.Exceptions)
			}
			for i := 1; i < len(numbers.S1); i++ {
				if numbers.S1[i].Value > numbers.S1[i-1].Value {
					t.Errorf("customers[%d]: s1 rises with z: %v", position, numbers.S1)
				}
			}
			for i := 1; i < len(numbers.S2); i++ {
				if numbers.S2[i].Value > numbers.S2[i-1].Value {
					t.Errorf("customers[%d]: s2 rises with r: %v", position, numbers.S2)
				}
			}
		}
		walk := solve(t, route, solver.Options{Algorithm: solver.Walk})
		if plain := solve(t, route, solver.Options{Algorithm: solver.Plain}); !proto.Equal(walk.Policy.File(), plain.Policy.File()) {
			t.Error("the walk's policy is not the plain recursion's")
		}
		if got, want := walk.Summary.ExpectedCost, fast.Summary.ExpectedCost; !(relativeError(got, want) <= 2e-9) {
			t.Errorf("the walk costs %v, want %v", got, want)
		}
	})
}
