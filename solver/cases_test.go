package solver_test

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/test/testenv"
)

const casesDir = "testdata/cases"

type expectation struct {
	Cost      float64 `json:"expected_cost"`
	Tolerance float64 `json:"relative_tolerance"`
}

func readExpectations(tb testing.TB, dir string) map[string]expectation {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join(dir, "expected.json"))
	if err != nil {
		tb.Fatal(err)
	}
	var expected map[string]expectation
	if err := json.Unmarshal(data, &expected); err != nil || len(expected) == 0 {
		tb.Fatalf("no expectations in %s: %v", dir, err)
	}
	return expected
}

func readRoute(tb testing.TB, dir, name string) *restockv1.Route {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name+".json"))
	if err != nil {
		tb.Fatal(err)
	}
	return parseRoute(tb, string(data))
}

func parseRoute(tb testing.TB, text string) *restockv1.Route {
	tb.Helper()
	route := new(restockv1.Route)
	if err := protojson.Unmarshal([]byte(text), route); err != nil {
		tb.Fatal(err)
	}
	return route
}

func solve(tb testing.TB, route *restockv1.Route, options solver.Options) *solver.Result {
	tb.Helper()
	result, err := solver.Solve(tb.Context(), route, options)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func relativeError(got, want float64) float64 {
	if got == want {
		return 0
	}
	return math.Abs(got-want) / math.Abs(want)
}

func testCosts(t *testing.T, dir string) {
	expected := readExpectations(t, dir)
	for _, name := range slices.Sorted(maps.Keys(expected)) {
		t.Run(name, func(t *testing.T) {
			want, summary := expected[name], solve(t, readRoute(t, dir, name), solver.Options{}).Summary
			off := relativeError(summary.ExpectedCost, want.Cost)
			t.Logf("step %v, %d bytes, off by %.1e, %.4fs %v", summary.Step, summary.PolicyBytes, off, summary.SolveSeconds, summary.Warnings)
			if !(off <= want.Tolerance) {
				t.Errorf("the cost is %v, want %v within %v", summary.ExpectedCost, want.Cost, want.Tolerance)
			}
		})
	}
}

func TestCases(t *testing.T) { testCosts(t, casesDir) }

func TestPublishedCosts(t *testing.T) {
	testCosts(t, filepath.Join(testenv.Shared(t), "data", "published"))
}
