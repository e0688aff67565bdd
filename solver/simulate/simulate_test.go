package simulate

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"

	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/policy"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func solvedCase(t *testing.T, name string) (*restockv1.Route, *policy.Policy) {
	route := must(routefile.Read("../testdata/cases/" + name + ".json"))
	return route, must(solver.Solve(t.Context(), route, solver.Options{})).Policy
}

func costsOf(t *testing.T, route *restockv1.Route, solved *policy.Policy, days int) (costs []float64) {
	for _, day := range must(Outcomes(t.Context(), route, solved, days, 1)) {
		costs = append(costs, day.Cost)
	}
	return costs
}

// The days are off the grid, and the optimum comes from an independent solver. The
// mean alone is known only to a few tenths of a per cent, so the tables also meet
// those of a finer grid on the same days, where nearly all the noise cancels.
func TestTheStoredTablesCostTheOptimum(t *testing.T) {
	var expected map[string]struct {
		Cost float64 `json:"expected_cost"`
	}
	if err := json.Unmarshal(must(os.ReadFile("../testdata/cases/expected.json")), &expected); err != nil {
		t.Fatal(err)
	}
	for name, days := range map[string]int{
		"paper": 30_000, "fruit": 30_000, "building-sites": 30_000, "spiky": 30_000, "linen": 5000, "bins": 300,
		"oversize": 10_000, "cylinders": 10_000, "paired": 10_000,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			route, solved := solvedCase(t, name)
			finer := must(solver.Solve(t.Context(), route, solver.Options{Step: route.Capacity / float64(2*solved.Outline().Levels)})).Policy
			costs, losses := costsOf(t, route, solved, days), costsOf(t, route, finer, days)
			floats.SubTo(losses, costs, losses)
			optimum := expected[name].Cost
			if mean, noise := meanAndError(costs); !(mean-3*noise <= 1.001*optimum && mean+3*noise >= optimum) {
				t.Errorf("days cost %v ± %v, and the optimum is %v", mean, noise, optimum)
			}
			if loss, noise := meanAndError(losses); !(loss+3*noise <= 0.001*optimum) {
				t.Errorf("days cost %v ± %v more than on a grid twice as fine, of %v", loss, noise, optimum)
			}
		})
	}
}

func TestThePapersRules(t *testing.T) {
	route, solved := solvedCase(t, "paper")
	var done atomic.Int64
	comparison := must(Run(t.Context(), route, solved, 10_000, 1, Options{Progress: func(days int) { done.Add(int64(days)) }}))
	for i, want := range []Result{{Name: Optimal, MeanCost: 298.9}, {Name: UntilShort, MeanCost: 322}, {Name: Buffer, MeanCost: 303}} {
		if got := comparison.Policies[i]; got.Name != want.Name || math.Abs(got.MeanCost-want.MeanCost) > 0.5+3*got.StandardError {
			t.Errorf("got %+v, want %s at about %v", got, want.Name, want.MeanCost)
		}
	}
	if done.Load() != 10_000 {
		t.Errorf("progress counted %d days", done.Load())
	}
}

func TestASeedGivesOneResultOnAnyCores(t *testing.T) {
	route, solved := solvedCase(t, "fruit")
	run := func(seed uint64, workers int) *Comparison {
		return must(Run(t.Context(), route, solved, 700, seed, Options{Workers: workers}))
	}
	if diff := cmp.Diff(run(7, 1), run(7, 5)); diff != "" {
		t.Error(diff)
	}
	if cmp.Equal(run(7, 2), run(8, 2)) {
		t.Error("two seeds give one result")
	}
}

func TestTuningFindsTheBestRule(t *testing.T) {
	for _, name := range []string{"crates", "lumpy", "known", "oversize"} {
		route, solved := solvedCase(t, name)
		sampler, days, flat := must(NewSampler(route)), make([][]Visit, 150), make([]day, 150)
		for i := range days {
			days[i], flat[i] = sampler.Day(3, uint64(i)), sampler.day(3, uint64(i))
		}
		v, sharer := newVehicle(sampler.round), newSharer(sampler.round)
		untilShort, buffer := math.Inf(1), math.Inf(1)
		levels := int(route.Capacity) + 1
		for i := range levels * levels * levels {
			rule, total := sharer.share(Rule{float64(i % levels), float64(i / levels % levels), float64(i / levels / levels)}), 0.0
			for _, d := range flat {
				total += v.followRule(rule, d).cost / float64(len(days))
			}
			if buffer = min(buffer, total); i < levels {
				untilShort = buffer
			}
		}
		got := must(Replay(t.Context(), route, solved, days, Options{})).Policies
		if got[1].MeanCost > untilShort+1e-9 || got[2].MeanCost > buffer*1.001 {
			t.Errorf("%s: the tuned rules cost %v and %v, and the best %v and %v", name, got[1].MeanCost, got[2].MeanCost, untilShort, buffer)
		}
	}
}

func twoCustomers(t *testing.T) (*restockv1.Route, *policy.Policy) {
	route := must(routefile.Parse("route", []byte(`
capacity: 10
customers:
  - {to_depot: 5, to_next: 3, delivery: {table: {values: [2, 8]}}}
  - {to_depot: 6, delivery: {fixed: 4}}`)))
	return route, must(solver.Solve(t.Context(), route, solver.Options{})).Policy
}

func TestReplay(t *testing.T) {
	route, solved := twoCustomers(t)
	// The days cost 14, 22 with a detour, and 34 with two round trips. Carrying on costs 26 on the second.
	got := must(Replay(t.Context(), route, solved, [][]Visit{{{2, 0}, {4, 0}}, {{8, 0}, {4, 0}}, {{25, 0}, {4, 0}}}, Options{}))
	optimal := Result{Name: Optimal, MeanCost: 70.0 / 3, StandardError: math.Sqrt(304) / 3, P95Cost: 34, SiteVisits: 1, ShortStops: 1.0 / 3}
	untilShort := Result{
		Name: UntilShort, MeanCost: 74.0 / 3, StandardError: math.Sqrt(304) / 3, P95Cost: 34, SiteVisits: 1, ShortStops: 2.0 / 3,
		Saving: 4.0 / 3, SavingStandardError: 4.0 / 3, SavingPercent: 400.0 / 74, Rule: &Rule{Load: 10},
	}
	if diff := cmp.Diff([]Result{optimal, untilShort}, got.Policies[:2], cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
	if buffer := got.Policies[2]; buffer.Saving != 0 || buffer.Rule.GoodsBuffer <= 2 {
		t.Errorf("a buffer can match the optimum here, but got %+v with %+v", buffer, buffer.Rule)
	}
}

func TestNoRuleLoadsGoodsThatNobodyWants(t *testing.T) {
	route := must(routefile.Parse("route", []byte(`
capacity: 10
customers:
  - {to_depot: 5, to_next: 3, pickup: {fixed: 2}}
  - {to_depot: 6, pickup: {fixed: 2}}`)))
	solved := must(solver.Solve(t.Context(), route, solver.Options{})).Policy
	got := must(Replay(t.Context(), route, solved, [][]Visit{{{0, 2}, {0, 2}}, {{0, 3}, {0, 1}}}, Options{}))
	for _, result := range got.Policies[1:] {
		if result.Rule.Load != 0 {
			t.Errorf("%s loads %v", result.Name, result.Rule.Load)
		}
	}
}

func TestBadRuns(t *testing.T) {
	route, solved := twoCustomers(t)
	for want, days := range map[string][][]Visit{
		"number of days":           nil,
		"1 visits for 2 customers": {{{1, 0}}},
		"finite":                   {{{1, 0}, {math.NaN(), 0}}},
		`day 1, customer "2": z`:   {{{1, 0}, {5000, 0}}},
	} {
		if _, err := Replay(t.Context(), route, solved, days, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, other := solvedCase(t, "known")
	if _, err := Run(t.Context(), route, other, 1, 1, Options{}); err == nil {
		t.Error("another route's policy was driven")
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Run(ctx, route, solved, 100_000, 1, Options{Progress: func(int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gave %v", err)
	}
	cancel()
	if _, err := Run(ctx, route, solved, 100, 1, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a run cancelled beforehand gave %v", err)
	}
}
