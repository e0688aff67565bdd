package products_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/policy"
)

func TestExactCostsAreTheReferences(t *testing.T) {
	var expected map[string]struct {
		Cost      float64 `json:"expected_cost"`
		Tolerance float64 `json:"relative_tolerance"`
	}
	if err := json.Unmarshal(must(os.ReadFile("../../testdata/products/expected.json")), &expected); err != nil {
		t.Fatal(err)
	}
	for name, want := range expected {
		summary := solve(t, readRoute(name), solver.Auto).Summary
		switch {
		case want.Cost == 0 && summary.Method != "lookahead":
			t.Errorf("%s was solved by %q", name, summary.Method)
		case want.Cost > 0 && (summary.Method != "exact" || math.Abs(summary.ExpectedCost/want.Cost-1) > want.Tolerance):
			t.Errorf("%s costs %v by %q, want %v", name, summary.ExpectedCost, summary.Method, want.Cost)
		case len(summary.Warnings) > 0:
			t.Errorf("%s: %q", name, summary.Warnings)
		}
	}
}

// addTip makes the depot only load, and gives every place a location for the legs to the tip.
func addTip(route *restockv1.Route, random *rand.Rand) {
	somewhere := func() *restockv1.Location {
		return &restockv1.Location{Lat: random.Float64() / 4, Lon: random.Float64() / 4}
	}
	route.Sites = []*restockv1.Site{{Id: "depot", Does: "load", Location: somewhere()}, {Id: "tip", Does: "unload", Location: somewhere()}}
	for _, customer := range route.Customers {
		customer.Location = somewhere()
	}
}

func TestOnRandomSmallRoutes(t *testing.T) {
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 0))
		shapes := []shape{{2 + random.IntN(3), random.IntN(3), random.IntN(2) == 0}, {1 + random.IntN(3), random.IntN(2), random.IntN(2) == 0}}
		if seed%4 == 0 {
			shapes = []shape{{3 + random.IntN(3), 2 + random.IntN(2), random.IntN(2) == 0}}
		}
		route := randomRoute(random, 1+random.IntN(4), shapes, lumpy(random))
		switch seed % 3 {
		case 1:
			addTip(route, random)
		case 2: // legs that break the triangle inequality
			for _, customer := range route.Customers {
				customer.FromDepot = new(40 * random.Float64())
			}
		}

		k, exact := newTruck(t, route), solve(t, route, solver.Exact)
		optimum, obeyed := k.optimum(), k.costOfObeying(must(policy.Decode(exact.File)))
		if math.Abs(exact.Summary.ExpectedCost/optimum-1) > 1e-9 || math.Abs(obeyed/optimum-1) > 1e-9 {
			t.Fatalf("seed %d: the optimum is %v, the solver says %v, and its steps cost %v", seed, optimum, exact.Summary.ExpectedCost, obeyed)
		}
		if cost := k.costOfObeying(must(policy.Decode(solve(t, route, solver.Lookahead).File))); cost < optimum*(1-1e-9) {
			t.Fatalf("seed %d: the look-ahead costs %v, below the optimum of %v", seed, cost, optimum)
		}
	}
}

func TestTheLookaheadComesClose(t *testing.T) {
	for name, most := range map[string]float64{
		"two-fuels": 0.002, "three-feeds": 0.002, "big-orders": 0.002, "dairy": 0.004, "two-goods-one-hold": 0.004,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			route := readRoute(name)
			optimum, result := solve(t, route, solver.Exact).Summary.ExpectedCost, solve(t, route, solver.Lookahead)
			cost := newTruck(t, route).costOfObeying(result.Policy)
			if cost > optimum*(1+most) || math.Abs(result.Summary.ExpectedCost/cost-1) > 0.01 {
				t.Errorf("it costs %v, and expects %v; the optimum is %v", cost, result.Summary.ExpectedCost, optimum)
			}
		})
	}
}

func TestManyProductsGetTheLookaheadAndOneFileOnAnyCores(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	route := randomRoute(random, 15, []shape{{90, 6, true}, {60, 5, false}, {12, 1, false}, {14, 1, true}, {20, 0, true}}, steady(random))
	for _, route := range []*restockv1.Route{route, readRoute("two-goods-continuous")} {
		one, many := must(solver.Solve(t.Context(), route, solver.Options{Workers: 1})), must(solver.Solve(t.Context(), route, solver.Options{Workers: 4}))
		if !slices.Equal(one.File, many.File) {
			t.Errorf("%s: the files differ", one.Summary.Method)
		}
	}
	if summary := solve(t, route, solver.Auto).Summary; summary.Method != "lookahead" || len(summary.InitialLoads) != 13 || summary.PolicyBytes > 16<<10 {
		t.Errorf("got %v", summary)
	}
}

func TestOneProductInACompartmentIsThePlainRoute(t *testing.T) {
	plain := must(routefile.Read("../../testdata/cases/paper.json"))
	named := proto.CloneOf(plain)
	named.Capacity, named.Compartments = 0, []*restockv1.Compartment{{Id: "hold", Capacity: plain.Capacity, Products: []string{"sand"}}}
	for _, c := range named.Customers {
		c.Deliveries, c.Pickups, c.Delivery, c.Pickup = map[string]*restockv1.Law{"sand": c.Delivery}, map[string]*restockv1.Law{"hold": c.Pickup}, nil, nil
	}
	a, b := solve(t, plain, solver.Auto), solve(t, named, solver.Auto)
	want := must(a.Policy.Decide(&restockv1.Report{Customer: "5", Z: new(-2.75), R: new(2.0)}))
	got := must(must(policy.Decode(b.File)).Decide(&restockv1.Report{
		Customer: "5", Goods: map[string]float64{"sand": -2.75}, Space: map[string]float64{"hold": 2},
	}))
	if a.Summary.ExpectedCost != b.Summary.ExpectedCost || got.Action != want.Action || got.Loads["sand"] != want.Theta {
		t.Errorf("got %v and %v, want %v and %v", b.Summary, got, a.Summary, want)
	}
}

func TestAProductThatNobodyAsksForIsNeverLoaded(t *testing.T) {
	result := solve(t, must(routefile.Parse("idle", []byte(`
compartments: [{id: hold, capacity: 9, products: [salt, grit]}, {id: spare, capacity: 4}]
customers: [{to_depot: 5, to_next: 1, deliveries: {grit: {fixed: 3}, salt: {fixed: 0}}}, {to_depot: 5, deliveries: {grit: {fixed: 3}}}]`))), solver.Auto)
	if loads := result.Summary.InitialLoads; len(loads) != 1 || loads["grit"] != 9 {
		t.Errorf("the first load is %v", loads)
	}
	if d := must(result.Policy.Decide(&restockv1.Report{Customer: "1", Goods: map[string]float64{"grit": 6}})); d.Action != restockv1.Action_ACTION_PROCEED {
		t.Errorf("a report without it got %v", d)
	}
	// On a real day it may be asked for all the same.
	d := must(result.Policy.Decide(&restockv1.Report{Customer: "1", Goods: map[string]float64{"grit": 6, "salt": -2}}))
	if loads := d.Steps[0].Loads; loads["salt"] != 2 || loads["grit"] != 7 || d.Steps[1].Deliveries["salt"] != 2 {
		t.Errorf("owing it got %v", d)
	}
}

func TestBadRoutes(t *testing.T) {
	const two, customer = `compartments: [{id: a, capacity: 5}, {id: b, capacity: 5, products: [x, y]}]`, `customers: [{to_depot: 1}]`
	asking := func(fields string) string { return two + `, customers: [{to_depot: 1, ` + fields + `}]` }
	for _, c := range []struct{ route, field, cause string }{
		{`capacity: 5, ` + two + `, ` + customer, "capacity", "instead of it"},
		{`compartments: [{id: a}], ` + customer, "compartments[0].capacity", "is required"},
		{`compartments: [{capacity: 1}], ` + customer, "compartments[0].id", "is required"},
		{`compartments: [{id: a, capacity: -1}], ` + customer, "compartments[0].capacity", "above 0"},
		{`compartments: [{id: a, capacity: 1}, {id: a, capacity: 1}], ` + customer, "compartments[1].id", "already the id"},
		{`compartments: [{id: a, capacity: 1}, {id: b, capacity: 1, products: [a]}], ` + customer, "compartments[1].products[0]", "one compartment"},
		{asking(`deliveries: {b: {fixed: 1}}`), "customers[0].deliveries.b", `use one of "a", "x", "y"`},
		{asking(`pickups: {x: {fixed: 1}}`), "customers[0].pickups.x", `one of "a", "b"`},
		{asking(`delivery: {fixed: 1}`), "customers[0].delivery", "write deliveries"},
		{asking(`correlation: 0.5`), "customers[0].correlation", "independent"},
		{asking(`deliveries: {a: {fixed: 501}}`), "customers[0].deliveries.a.fixed", "100 times the capacity of 5"},
		{asking(`deliveries: {x: {normal: {mean: 90, sd: 1}}}`), "customers[0].deliveries.x.normal", "check the units"},
		{`step: 1e-9, ` + asking(`deliveries: {a: {fixed: 1}}`), "step", "use a coarser step"},
		{`capacity: 5, customers: [{to_depot: 1, deliveries: {a: {fixed: 1}}}]`, "customers[0].deliveries", "needs compartments"},
	} {
		err := solver.Check(must(routefile.Parse("bad", []byte("{"+c.route+"}"))))
		if err == nil || fault.From(err).Field != c.field || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: got %v, want %s: %s", c.route, err, c.field, c.cause)
		}
	}
}

func TestASolveEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range []solver.Method{solver.Exact, solver.Lookahead} {
		if _, err := solver.Solve(ctx, readRoute("dairy"), solver.Options{Method: method}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", method, err)
		}
	}
}

// FuzzRules changes the rules of a solved policy. Whatever is accepted must answer, with loads that fit.
func FuzzRules(f *testing.F) {
	body := solve(f, readRoute("dairy"), solver.Exact).Policy.Outline()
	for _, method := range []solver.Method{solver.Exact, solver.Lookahead} {
		f.Add(must(proto.Marshal(solve(f, readRoute("dairy"), method).Policy.Outline().Products)), uint8(2), -1.0, 3.0, 2.0)
	}
	f.Fuzz(func(t *testing.T, rules []byte, stop uint8, milk, bread, space float64) {
		changed := proto.CloneOf(body)
		if proto.Unmarshal(rules, changed.Products) != nil {
			return
		}
		p, err := policy.New(changed)
		if err != nil {
			return
		}
		d, err := p.Decide(&restockv1.Report{
			Customer: body.Stops[int(stop)%len(body.Stops)].Id,
			Goods:    map[string]float64{"milk": milk, "bread": bread}, Space: map[string]float64{"dry": space},
		})
		if err == nil && !(d.Loads["milk"] >= 0 && d.Loads["milk"] <= 12 && d.Loads["bread"] >= 0 && d.Loads["bread"] <= 14) {
			t.Errorf("got %v", d)
		}
	})
}
