package solver_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/critical"
	"github.com/restockd/restock/solver/policy"
)

func TestTiesGoAsADispatcherWould(t *testing.T) {
	const delivery, pickup = `"delivery": {"fixed": 10}`, `"pickup": {"fixed": 30}`
	for _, c := range []struct {
		name, first, last  string
		firstLoad, reload  float64
		afterOwingTwoLoads float64
	}{
		{"no pickups remain", delivery, delivery, 100, 100, 98},
		{"pickups are behind", delivery + "," + pickup, delivery, 50, 100, 98},
		{"no deliveries remain", pickup, pickup, 0, 0, 0},
		{"deliveries are behind", delivery, pickup, 45, 0, 0},
		{"both remain", delivery, delivery + "," + pickup, 55, 45, 45},
	} {
		t.Run(c.name, func(t *testing.T) {
			route := parseRoute(t, fmt.Sprintf(`{"capacity": 100, "customers": [
				{"to_depot": 10, "to_next": 5, %s}, {"to_depot": 10, %s}]}`, c.first, c.last))
			result := solve(t, route, solver.Options{})
			got := []policy.Choice{{Theta: result.Summary.InitialLoad}, lookup(t, result.Policy, 0, 0, 0), lookup(t, result.Policy, 0, -2, 0)}
			want := []policy.Choice{{Theta: c.firstLoad}, {Action: restock, Theta: c.reload}, {Action: oneTrip, Theta: c.afterOwingTwoLoads}}
			if fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

func TestNoDetourForNoGain(t *testing.T) {
	// The depot lies on the way, so a detour is free, though 0.1 + 0.7 is a hair below 0.8.
	route := parseRoute(t, `{"capacity": 10, "customers": [
		{"to_depot": 0.1, "to_next": 0.8, "delivery": {"fixed": 1}}, {"to_depot": 0.7, "delivery": {"fixed": 3}}]}`)
	solved := solve(t, route, solver.Options{}).Policy
	for z, want := range map[float64]policy.Choice{3: {Action: proceed}, 2.9: {Action: restock, Theta: 10}, -1: {Action: oneTrip, Theta: 9}} {
		if got := lookup(t, solved, 0, z, 1); got != want {
			t.Errorf("with z = %v: %+v, want %+v", z, got, want)
		}
	}
}

func TestNearlyEnoughIsNoUseAgainstAnExactAmount(t *testing.T) {
	const smooth, exact = `{"gamma": {"mean": 30, "sd": 20}, "zero_probability": 0.2}`, `{"fixed": 12.5}`
	before := func(delivery, pickup string) *policy.Policy {
		return solve(t, parseRoute(t, fmt.Sprintf(`{"capacity": 100, "step": 0.5, "customers": [
			{"to_depot": 14, "to_next": 12, "delivery": %[1]s, "pickup": %[1]s},
			{"to_depot": 11, "delivery": %s, "pickup": %s}]}`, smooth, delivery, pickup)), solver.Options{}).Policy
	}
	if choice := lookup(t, before(smooth, exact), 0, 0, -40.2); choice.Action != oneTrip || 100-40.2-choice.Theta < 12.5 {
		t.Errorf("%+v leaves no space for a certain pickup of 12.5", choice)
	}
	solved := before(exact, smooth)
	if enough, nearly := lookup(t, solved, 0, 12.5, 80), lookup(t, solved, 0, 12.4, 80); enough.Action != proceed || nearly.Action != restock {
		t.Errorf("before a certain delivery of 12.5, 12.5 gets %+v and 12.4 gets %+v", enough, nearly)
	}
}

func TestLumpyLoadsHaveSeveralDips(t *testing.T) {
	solved := solve(t, readRoute(t, casesDir, "lumpy"), solver.Options{}).Policy
	for position := range len(solved.File().Stops) - 1 {
		best := float64(solved.File().Stops[position].RestockLoad)
		for owed := 1.0; owed <= 16; owed++ {
			if choice := lookup(t, solved, position, -owed, 0); choice.Action == oneTrip && choice.Theta < min(best, 16-owed) {
				return
			}
		}
	}
	t.Error("every one-trip load is min(best load, limit)")
}

func TestOneWayStreetsNeedMoreThanOneThreshold(t *testing.T) {
	solved := solve(t, readRoute(t, casesDir, "one-way-streets"), solver.Options{}).Policy
	exceptions := critical.Of(solved, 8).Exceptions
	if len(exceptions) == 0 {
		t.Fatal("no row is an exception")
	}
	for _, row := range exceptions {
		for _, interval := range row.Intervals {
			if at, below := lookup(t, solved, 8, row.Z, interval[0]), lookup(t, solved, 8, row.Z, interval[0]-1); at.Action == below.Action {
				t.Errorf("%+v: the action does not change at %v", row, interval[0])
			}
		}
	}
}

func TestCriticalNumbersDescribeEveryState(t *testing.T) {
	for _, name := range []string{"crates", "delivery-only"} {
		solved := solve(t, readRoute(t, casesDir, name), solver.Options{}).Policy
		numbers, n := critical.Of(solved, 4), int(solved.File().Levels)
		for z := -n; z <= n; z++ {
			for r := -n; r <= n-max(z, 0); r++ {
				var want bool
				switch {
				case z >= 0 && r >= 0:
					want = float64(r) >= numbers.S1[z].Value
				case z >= 0:
					want = float64(r) >= numbers.R
				case r >= 0:
					want = float64(z) >= numbers.Q
				default:
					want = float64(z) > numbers.S2[n+r].Value
				}
				if action := lookup(t, solved, 4, float64(z), float64(r)).Action; (action == proceed || action == oneTrip) != want {
					t.Fatalf("%s at (%d, %d): %v is not what the critical numbers say", name, z, r, action)
				}
			}
		}
	}
}

func TestTheWayHomeThroughASite(t *testing.T) {
	route := parseRoute(t, `{"capacity": 10, "reload_cost": 2, "customers": [
		{"to_depot": 5, "from_depot": 7, "pickup": {"fixed": 14}, "detour": {"site": "tip", "cost": 30}}]}`)
	result := solve(t, route, solver.Options{})
	if got, want := result.Summary.ExpectedCost, 7.0+(5+7+2)+(30+2); got != want || len(result.Summary.Warnings) > 0 {
		t.Errorf("the cost is %v, want %v and none of %q", got, want, result.Summary.Warnings)
	}
}

func TestAutomaticStep(t *testing.T) {
	for _, c := range []struct {
		header, demand string
		step           float64
	}{
		{`"capacity": 100`, `"delivery": {"table": {"values": [5, 10]}}, "pickup": {"fixed": 20}`, 1},
		{`"capacity": 10.5`, `"delivery": {"poisson": {"mean": 2}}, "pickup": {"fixed": 1}`, 0.5},
		{`"capacity": 6`, `"delivery": {"table": {"values": [0.3, 1.2]}}, "pickup": {"fixed": 0.45}`, 0.15},
		{`"capacity": 24000`, `"delivery": {"fixed": 1500}, "pickup": {"fixed": 400}`, 100},
		{`"capacity": 24000`, `"delivery": {"fixed": 1501}`, 1},
		{`"capacity": 9000`, `"delivery": {"negative_binomial": {"mean": 900, "sd": 300}}, "pickup": {"poisson": {"mean": 400}}`, 36},
		{`"capacity": 2500`, `"delivery": {"fixed": 901}, "pickup": {"poisson": {"mean": 40}}`, 2},
		{`"capacity": 6, "step": 0.25`, `"delivery": {"poisson": {"mean": 1}}`, 0.25},
	} {
		summary := solve(t, repeated(t, 3, c.header, c.demand), solver.Options{}).Summary
		if relativeError(summary.Step, c.step) > 1e-12 || len(summary.Warnings) > 0 {
			t.Errorf("%s, %s: step %v and %q, want %v and no warning", c.header, c.demand, summary.Step, summary.Warnings, c.step)
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct {
		header, demand, want string
		count                int
	}{
		{`"capacity": 9000, "step": 75`, `"pickup": {"gamma": {"mean": 45, "sd": 20}}`, "step: 75 is too coarse", 1},
		{`"capacity": 6, "step": 0.7`, `"pickup": {"uniform": {"low": 0, "high": 6}}`, "0.666667 is used", 1},
		{`"capacity": 6, "step": 1`, `"pickup": {"fixed": 1.5}`, "do not lie on the grid", 1},
		{`"capacity": 6`, `"pickup": {"uniform": {"low": 0, "high": 8}}`, "customers[0].pickup: 25.0 % of the law", 6},
		{`"capacity": 6`, `"pickup": {"uniform": {"low": 0, "high": 8}}`, "3 more laws", 6},
		{`"capacity": 6`, `"round_trip": {"site": "tip", "cost": 46.5}`, `customers[0].round_trip: the way through "tip"`, 6},
		{`"capacity": 6`, `"pickup": {"fixed": 1}, "correlation": 0.5`, "no effect", 6},
	} {
		warnings := solve(t, repeated(t, 8, c.header, c.demand), solver.Options{}).Summary.Warnings
		if !strings.Contains(strings.Join(warnings, "\n"), c.want) || len(warnings) != c.count {
			t.Errorf("%s, %s: got %q, want %d with %q", c.header, c.demand, warnings, c.count, c.want)
		}
	}
}
