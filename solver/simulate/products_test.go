package simulate

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

func TestDaysWithCompartmentsCostWhatTheSolverExpects(t *testing.T) {
	for _, name := range []string{"dairy", "big-orders", "two-goods-continuous", "split-body", "tanker"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			route := must(routefile.Read("../testdata/products/" + name + ".json"))
			solved := must(solver.Solve(t.Context(), route, solver.Options{}))
			want := solved.Summary.ExpectedCost
			if mean, noise := meanAndError(costsOf(t, route, solved.Policy, 40_000/len(route.Customers))); math.Abs(mean-want) > 3*noise+0.002*want {
				t.Errorf("days cost %v ± %v, and the solver expects %v", mean, noise, want)
			}
		})
	}
}

type byName = map[string]float64

func TestRulesWithCompartments(t *testing.T) {
	route := must(routefile.Parse("van", []byte(`
compartments: [{id: chilled, capacity: 6, products: [milk]}, {id: dry, capacity: 12, products: [bread, buns]}]
customers:
  - {to_depot: 5, to_next: 3, deliveries: {milk: {fixed: 2}, bread: {fixed: 3}, buns: {fixed: 1}}, pickups: {dry: {fixed: 2}}}
  - {to_depot: 6, deliveries: {milk: {fixed: 2}, bread: {fixed: 3}, buns: {fixed: 1}}}`)))
	want := &Shares{byName{"milk": 6, "bread": 6, "buns": 2}, byName{"milk": 2, "bread": 3, "buns": 1}, byName{"dry": 1}}
	if diff := cmp.Diff(want, newSharer(must(newRound(route))).describe(Rule{14, 6, 1})); diff != "" {
		t.Error(diff)
	}

	// The first customer takes most of the milk, so a buffer saves the round trip at the second.
	day := []*restockv1.Amounts{{Deliveries: byName{"milk": 5, "bread": 3}, Pickups: byName{"dry": 7}}, {Deliveries: byName{"milk": 2}}}
	got := must(FollowRules(route, day, []Rule{{Load: 14}, {Load: 14, GoodsBuffer: 6}, {Load: 18}}))
	if diff := cmp.Diff([]Result{
		{MeanCost: 26, SiteVisits: 1, ShortStops: 1}, {MeanCost: 22, SiteVisits: 1}, {MeanCost: 24, SiteVisits: 1, ShortStops: 1},
	}, got); diff != "" {
		t.Error(diff)
	}
	for want, visit := range map[string]*restockv1.Amounts{
		`no product "jam"`: {Deliveries: byName{"jam": 1}}, `no compartment "milk"`: {Pickups: byName{"milk": 1}}, "by product": {Delivery: 1},
	} {
		if _, err := FollowRules(route, []*restockv1.Amounts{nil, visit}, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTipsArePaidFor(t *testing.T) {
	// The tip is 1 from each customer and 8 from the depot, which only loads.
	route := must(routefile.Parse("tip", []byte(`
capacity: 10
sites: [{id: depot, does: load}, {id: tip, does: unload}]
legs: {places: [depot, tip, a, b], costs: [0, 8, 9, 9,  8, 0, 1, 1,  9, 1, 0, 2,  9, 1, 2, 0]}
customers:
  - {id: a, delivery: {fixed: 1}, pickup: {table: {values: [1, 12]}}}
  - {id: b, delivery: {table: {values: [1, 12]}}}`)))
	solved := must(solver.Solve(t.Context(), route, solver.Options{})).Policy
	// A quiet day is 9 + 2 + 1 + 8. Too much to collect adds a trip to the tip alone, and
	// too much to deliver one to the depot, which passes the tip.
	for want, visits := range map[float64][]Visit{20: {{1, 1}, {1, 0}}, 22: {{1, 12}, {1, 0}}, 38: {{1, 1}, {9, 0}}} {
		day := []*restockv1.Amounts{{Delivery: visits[0].Delivery, Pickup: visits[0].Pickup}, {Delivery: visits[1].Delivery}}
		if got := must(FollowRules(route, day, []Rule{{Load: 2}}))[0].MeanCost; got != want {
			t.Errorf("%v costs %v under the rule, want %v", visits, got, want)
		}
	}
	var days [][]Visit
	for _, amounts := range [][2]float64{{1, 1}, {1, 12}, {12, 1}, {12, 12}} {
		days = append(days, []Visit{{1, amounts[0]}, {amounts[1], 0}})
	}
	if got, want := must(Replay(t.Context(), route, solved, days, Options{})).Policies[0].MeanCost, solved.Outline().ExpectedCost; math.Abs(got-want) > 1e-9 {
		t.Errorf("all possible days cost %v on average, and the solver expects %v", got, want)
	}
}
