package planner_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/planner"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

type request = restockv1.PlanRoundsRequest

func plan(t *testing.T, route *restockv1.Route, r *request) *restockv1.RoundsPlan {
	t.Helper()
	if r.Routes == nil {
		r.Routes = []*restockv1.Route{route}
	}
	if r.Iterations == 0 && r.Seconds == 0 {
		r.Iterations = 8000
	}
	result, err := planner.Plan(t.Context(), r, planner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	checkPlan(t, route, r, result)
	return result
}

// cheapestByTrial tries every order, cut in every way into one or two rounds that a rule allows.
func cheapestByTrial(t *testing.T, route *restockv1.Route, vehicles int, allowed func(round *restockv1.Route) bool) float64 {
	t.Helper()
	costs := map[string]float64{"": 0}
	cost := func(ids []string) float64 {
		key := strings.Join(ids, " ")
		if _, known := costs[key]; !known {
			if costs[key] = math.Inf(1); allowed(roundOf(route, ids)) {
				costs[key] = solve(t, roundOf(route, ids)).Summary.ExpectedCost
			}
		}
		return costs[key]
	}
	n, best := len(route.Customers), math.Inf(1)
	for _, order := range combin.Permutations(n, n) {
		var ids []string
		for _, c := range order {
			ids = append(ids, route.Customers[c].Id)
		}
		for cut := range 1 + (vehicles-1)*(n-1) {
			best = min(best, cost(ids[:cut])+cost(ids[cut:]))
		}
	}
	return best
}

func TestSmallPlansAreTheBestOfEveryOrder(t *testing.T) {
	for _, k := range []kind{deliveries, both, continuous, tip, compartments} {
		for seed := range uint64(3) {
			t.Run(fmt.Sprint(k.name, " ", seed), func(t *testing.T) {
				t.Parallel()
				route := randomRoute(k, 5+int(seed%2), seed)
				r := &request{}
				if delivery, pickup := loadsOf(route); seed == 2 {
					r = &request{Vehicles: 2, MaxLoad: 0.7 * max(delivery, pickup)}
				}
				want := cheapestByTrial(t, route, max(int(r.Vehicles), 1), func(round *restockv1.Route) bool {
					return r.MaxLoad == 0 || max(loadsOf(round)) <= r.MaxLoad
				})
				if got := plan(t, route, r).ExpectedCost; !near(got, want) {
					t.Errorf("the plan costs %v, and the best order %v", got, want)
				}
			})
		}
	}
}

func TestPinsAreKeptAtTheLeastCost(t *testing.T) {
	route := randomRoute(deliveries, 6, 4)
	got := plan(t, route, &request{Pins: []*restockv1.Pin{{Customer: "c3", First: true}, {Customer: "c1", Last: true}}})
	want := cheapestByTrial(t, route, 1, func(round *restockv1.Route) bool {
		return round.Customers[0].Id == "c3" && round.Customers[5].Id == "c1"
	})
	if !near(got.ExpectedCost, want) || got.GivenBreaks == "" {
		t.Errorf("the plan costs %v, the best %v, and the given one breaks %q", got.ExpectedCost, want, got.GivenBreaks)
	}

	plan(t, randomRoute(both, 24, 5), &request{Vehicles: 6, MaxLoad: 15, Pins: []*restockv1.Pin{
		{Customer: "c0", First: true, Last: true}, {Customer: "c1", Vehicle: 6, Last: true}, {Customer: "c2", Vehicle: 6},
		{Customer: "c3", First: true}, {Customer: "c3", Vehicle: 2}, {Customer: "c4", First: true}, {Customer: "c5", Last: true},
	}})
}

func TestAShiftHoldsOnItsShareOfOtherDays(t *testing.T) {
	for _, k := range []kind{deliveries, both, tip, compartments} {
		t.Run(k.name, func(t *testing.T) {
			t.Parallel()
			route := randomRoute(k, 14, 6)
			route.Customers[2].ServiceTime = new(90.0)
			shift := &restockv1.Shift{Length: 640, Share: 0.9, StopTime: 10, SiteTime: 25, TimePerCost: 2}
			if got := plan(t, route, &request{Vehicles: 5, Shift: shift}); len(got.Rounds) < 2 || !strings.Contains(got.GivenBreaks, "shift") {
				t.Errorf("the shift does not bind: %d rounds, and the given one breaks %q", len(got.Rounds), got.GivenBreaks)
			}
		})
	}
}

func TestLimitsThatCannotBeMetAreNamed(t *testing.T) {
	route := randomRoute(deliveries, 6, 1)
	first := func(id string, vehicle uint32) *restockv1.Pin {
		return &restockv1.Pin{Customer: id, First: true, Vehicle: vehicle}
	}
	for want, r := range map[string]*request{
		`max_load: "c`:                          {Vehicles: 6, MaxLoad: 1},
		"max_load: the customers are expected":  {MaxLoad: 6},
		"max_load: the search found no plan":    {Vehicles: 6, MaxLoad: 5, Pins: []*restockv1.Pin{{Customer: "c0", Vehicle: 1}, {Customer: "c1", Vehicle: 1}, {Customer: "c2", Vehicle: 1}, {Customer: "c3", Vehicle: 1}}},
		"shift: the stops alone take 60":        {Shift: &restockv1.Shift{Length: 50, StopTime: 10}},
		"shift: the search found no plan":       {Vehicles: 2, Shift: &restockv1.Shift{Length: 20}},
		"pins: 2 customers are pinned first":    {Pins: []*restockv1.Pin{first("c0", 0), first("c1", 0)}},
		`pins: both "c0" and "c1"`:              {Vehicles: 3, Pins: []*restockv1.Pin{first("c0", 2), first("c1", 2)}},
		"pins: a customer that is pinned both":  {Pins: []*restockv1.Pin{{Customer: "c0", First: true, Last: true}}},
		`pins[0]: "c0" is pinned to vehicle 3`:  {Vehicles: 2, Pins: []*restockv1.Pin{first("c0", 3)}},
		`pins[0]: there is no customer "depot"`: {Pins: []*restockv1.Pin{first("depot", 0)}},
		"shift.share: must be at most":          {Shift: &restockv1.Shift{Length: 20, Share: 95}},
		"max_load: must be a finite number":     {MaxLoad: math.NaN()},
	} {
		r.Routes, r.Iterations = []*restockv1.Route{route}, 2000
		if _, err := planner.Plan(t.Context(), r, planner.Options{}); err == nil || !strings.HasPrefix(err.Error(), want) || fault.From(err).Reason == "" {
			t.Errorf("got %v, want %s…", err, want)
		}
	}
}

func TestARunRepeatsOnAnyNumberOfCores(t *testing.T) {
	route := randomRoute(both, 25, 2)
	run := func(workers int, seed uint64) *restockv1.RoundsPlan {
		result, err := planner.Plan(t.Context(), &request{Routes: []*restockv1.Route{route}, Vehicles: 3, MaxLoad: 25, Iterations: 1000, Seed: seed}, planner.Options{Workers: workers})
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	one := run(1, 5)
	if three := run(3, 5); !proto.Equal(one, three) || one.Iterations != 1000 {
		t.Errorf("one core found %v in %d tries, and three %v", one.ExpectedCost, one.Iterations, three.ExpectedCost)
	}
	if proto.Equal(one, run(1, 6)) {
		t.Error("the seed changes nothing")
	}
}

func TestAPlanIsNeverWorseThanTheOneGiven(t *testing.T) {
	whole := randomRoute(both, 20, 3)
	good := plan(t, whole, &request{Vehicles: 2, MaxLoad: 30})
	again := plan(t, whole, &request{Routes: []*restockv1.Route{good.Rounds[0].Route, good.Rounds[1].Route}, MaxLoad: 30, Iterations: 1})
	if !near(again.GivenCost, good.ExpectedCost) || again.GivenBreaks != "" {
		t.Errorf("the given plan costs %v, not %v, and breaks %q", again.GivenCost, good.ExpectedCost, again.GivenBreaks)
	}
}

func TestSeveralRoutesKeepTheirNames(t *testing.T) {
	// Each route has one customer that lies among the other's.
	route := func(id string, latitudes ...float64) *restockv1.Route {
		r := &restockv1.Route{
			Id: id, Capacity: 12, Sites: []*restockv1.Site{{Id: "depot", Location: &restockv1.Location{}}},
			Legs: &restockv1.Legs{Places: []string{"depot"}, Costs: []float64{0}},
		}
		for _, lat := range latitudes {
			r.Customers = append(r.Customers, &restockv1.Customer{
				Id: fmt.Sprint(lat), Location: &restockv1.Location{Lat: lat / 100}, ToDepot: new(math.Abs(lat)), Delivery: uniformUpTo(4),
			})
		}
		return r
	}
	north, south := route("north", 10, -12, 11), route("south", -10, 12, -11)
	got, err := planner.Plan(t.Context(), &request{Routes: []*restockv1.Route{south, north}, MaxLoad: 6, Iterations: 1000}, planner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var rounds []string
	for _, round := range got.Rounds {
		rounds = append(rounds, fmt.Sprint(round.Route.Id, slices.Sorted(slices.Values(idsOf(round.Route)))))
	}
	if fmt.Sprint(rounds) != "[south[-10 -11 -12] north[10 11 12]]" || math.Abs(got.ExpectedCost-48) > 1e-3 || len(got.Warnings) != 1 {
		t.Errorf("got %v for %v, with the warnings %q", rounds, got.ExpectedCost, got.Warnings)
	}

	south.Capacity++
	if _, err := planner.Plan(t.Context(), &request{Routes: []*restockv1.Route{north, south}}, planner.Options{}); err == nil || !strings.Contains(err.Error(), "capacities are 13 and 12") {
		t.Errorf("different vehicles: %v", err)
	}
	if _, err := planner.Plan(t.Context(), &request{Routes: []*restockv1.Route{north, north}}, planner.Options{}); err == nil || !strings.Contains(err.Error(), `have a customer "10"`) {
		t.Errorf("a customer twice: %v", err)
	}
}

func TestStoppingKeepsTheBestSoFarAndCancellingDoesNot(t *testing.T) {
	route := randomRoute(deliveries, 200, 9)
	r := &request{Routes: []*restockv1.Route{route}, Vehicles: 4, MaxLoad: 200, Seconds: 3600}
	stopped, stop := context.WithCancel(t.Context())
	var shown float64
	got, err := planner.Plan(t.Context(), r, planner.Options{Stop: stopped.Done(), Progress: func(p *restockv1.PlanProgress) {
		if shown = p.EstimatedCost; shown > 0 {
			stop()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if checkPlan(t, route, r, got); math.Abs(got.ExpectedCost/shown-1) > 1e-4 {
		t.Errorf("the plan costs %v, and the last shown %v", got.ExpectedCost, shown)
	}

	ctx, cancel := context.WithCancel(t.Context())
	if _, err := planner.Plan(ctx, r, planner.Options{Progress: func(*restockv1.PlanProgress) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestReorderKeepsTheFirstAndLowersTheCost(t *testing.T) {
	route := randomRoute(both, 30, 10)
	order, err := planner.Reorder(t.Context(), route, true)
	if err != nil {
		t.Fatal(err)
	}
	before, after := solve(t, route).Summary.ExpectedCost, solve(t, roundOf(route, order)).Summary.ExpectedCost
	if order[0] != "c0" || len(order) != 30 || after >= before {
		t.Errorf("%v costs %v, against %v", order, after, before)
	}
	if again, _ := planner.Reorder(t.Context(), route, true); !slices.Equal(again, order) {
		t.Errorf("got %v, and then %v", order, again)
	}
	if one, err := planner.Reorder(t.Context(), roundOf(route, []string{"c4"}), false); err != nil || !slices.Equal(one, []string{"c4"}) {
		t.Errorf("one customer: %v, %v", one, err)
	}
}
