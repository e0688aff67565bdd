package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/policy"
)

func checkedStops(t *testing.T, route *restockv1.Route) []model.Stop {
	checked, err := model.Read(route)
	if err != nil {
		t.Fatal(err)
	}
	return checked.Stops
}

func TestTipsAgainstAPlainRecursion(t *testing.T) {
	test := func(t *testing.T, route *restockv1.Route, random *rand.Rand) {
		addSites(route, random)
		s, stops := newTipSearch(route), checkedStops(t, route)
		if !s.deliveries && !s.pickups {
			return // no site visit has a purpose, so none has a price to agree on
		}
		want, result := s.optimum(), solve(t, route, solver.Options{})
		if got := result.Summary.ExpectedCost; !(relativeError(got, want) <= 1e-9) {
			t.Errorf("the cost is %v, want %v", got, want)
		}
		served, err := policy.Decode(result.File)
		if err != nil {
			t.Fatal(err)
		}
		total, goods, room := s.drive(t, served, stops, -1, 0, 0)
		arriving := map[[2]float64]float64{{goods, room}: 1}
		for position, customer := range route.Customers {
			visits, weights, next := listedVisits(customer), 0.0, map[[2]float64]float64{}
			visits = slices.DeleteFunc(visits, func(v visit) bool { weights += v.weight; return v.weight == 0 })
			for state, chance := range arriving {
				for _, v := range visits {
					z := state[0] - v.delivery
					cost, goods, room := s.drive(t, served, stops, position, z, state[1]-v.pickup-max(z, 0))
					total += chance * v.weight / weights * cost
					next[[2]float64{goods, room}] += chance * v.weight / weights
				}
			}
			arriving = next
		}
		if !(relativeError(total, want) <= 1e-9) {
			t.Errorf("driving the steps costs %v, want %v", total, want)
		}
	}
	t.Run("small", func(t *testing.T) { forRandomRoutes(t, 400, generator{whole: true}, test) })
	t.Run("several tiles", func(t *testing.T) { forRandomRoutes(t, 15, generator{whole: true, capacity: 37}, test) })
}

func TestTipsOffTheGrid(t *testing.T) {
	forRandomRoutes(t, 100, generator{}, func(t *testing.T, route *restockv1.Route, random *rand.Rand) {
		addSites(route, random)
		s, stops, q := newTipSearch(route), checkedStops(t, route), route.Capacity
		s.deliveries, s.pickups = (&model.Route{Stops: stops}).Has()
		if !s.deliveries || !s.pickups {
			return
		}
		solved := solve(t, route, solver.Options{Step: q / float64(1+random.IntN(40))}).Policy
		for range 200 {
			z := q * (1 - 2.2*random.Float64())
			s.drive(t, solved, stops, random.IntN(len(stops)), z, q-max(z, 0)-2.2*q*random.Float64()*random.Float64())
		}
	})
}

// The solver's own cost on a coarse grid shows whether it counts the states that are only just short.
func TestTipsConvergeOnContinuousAmounts(t *testing.T) {
	route := repeated(t, 8, `"capacity": 10`, `"delivery": {"gamma": {"mean": 2.5, "sd": 1.5}}, "pickup": {"gamma": {"mean": 3, "sd": 1.5}}`)
	for seed := range uint64(6) {
		addSites(route, rand.New(rand.NewPCG(seed, 1)))
		coarse, fine := solve(t, route, solver.Options{Step: 0.2}).Summary, solve(t, route, solver.Options{Step: 0.04}).Summary
		if off := relativeError(coarse.ExpectedCost, fine.ExpectedCost); off > 5e-4 {
			t.Errorf("seed %d: %v at step 0.2 is %.1e from %v at step 0.04", seed, coarse.ExpectedCost, off, fine.ExpectedCost)
		}
	}
}

func placesOf(t *testing.T, p *policy.Policy, customer string, z, r float64) string {
	t.Helper()
	decision, err := p.Decide(&restockv1.Report{Customer: customer, Z: &z, R: &r})
	if err != nil {
		t.Fatal(err)
	}
	var places []string
	for _, step := range decision.Steps {
		places = append(places, fmt.Sprintf("%s -%v =%v", step.Place, step.Unload, step.GoodsOnDeparture))
	}
	return strings.Join(places, ", ")
}

const withATip = `{"capacity": 10, "sites": [{"id": "depot", "does": "load"}, {"id": "tip", "does": "unload"}],
	"legs": {"places": ["depot", "tip", "1", "2"], "costs": [0, 9, 10, 10,  9, 0, 2, 2,  10, 2, 0, 1,  10, 2, 1, 0]},
	"customers": [{"pickup": {"fixed": 6}}, {%s "pickup": {"fixed": 6}}]}`

func TestARefuseRoundFitsFormat1(t *testing.T) {
	result := solve(t, parseRoute(t, fmt.Sprintf(withATip, "")), solver.Options{})
	file, err := result.Policy.EncodeFor(1)
	if err != nil {
		t.Fatal(err)
	}
	old, err := policy.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := result.Summary.ExpectedCost, 10.0+(2+2)+(2+9); got != want || old.ID() != result.Summary.PolicyId {
		t.Errorf("the cost is %v, want %v; the ids are %s and %s", got, want, old.ID(), result.Summary.PolicyId)
	}
	if got, want := placesOf(t, old, "2", 0, 4), "tip -6 =0, depot -0 =0"; got != want {
		t.Errorf("the day ends with %s, want %s", got, want)
	}
}

func TestATripVisitsOnlyTheSitesThatItNeeds(t *testing.T) {
	solved := solve(t, parseRoute(t, fmt.Sprintf(withATip, `"delivery": {"fixed": 4},`)), solver.Options{}).Policy
	for state, want := range map[[2]float64]string{
		{4, 0}:   "tip -6 =4, 2 -0 =4",
		{0, 10}:  "depot -0 =6, 2 -0 =6",
		{-3, -2}: "tip -10 =0, depot -0 =8, 1 -0 =5, 2 -0 =5",
	} {
		if got := placesOf(t, solved, "1", state[0], state[1]); got != want {
			t.Errorf("at %v: %s, want %s", state, got, want)
		}
	}
	if _, err := solved.EncodeFor(1); !fault.UpgradeRequired.Is(err) || !strings.Contains(err.Error(), "upgrade") {
		t.Errorf("format 1 gave %v", err)
	}
}

func TestASiteMustExistForEachErrand(t *testing.T) {
	for does, demand := range map[string]string{"load": "pickup", "unload": "delivery"} {
		route := repeated(t, 2, fmt.Sprintf(`"capacity": 5, "sites": [{"id": "depot", "does": %q}, {"id": "far"}]`, does), `"`+demand+`": {"fixed": 1}`)
		if err := solver.Check(route); !fault.InvalidRoute.Is(err) || !strings.Contains(err.Error(), "no site within reach") {
			t.Errorf("a depot that only does %s gave %v", does, err)
		}
	}
}

func TestWhatNobodyAsksForIsNeverLoaded(t *testing.T) {
	// A cheap round trip would make it pay to arrive at the first customer nearly full.
	const customers = `{"to_depot": 30, "to_next": 5, "pickup": {"fixed": 37}, "round_trip": {"site": "tip", "cost": 1}},
		{"to_depot": 30, "to_next": 5, "pickup": {"fixed": 9}}, {"to_depot": 30, "pickup": {"fixed": 9}}]}`
	routes := []*restockv1.Route{
		parseRoute(t, `{"capacity": 20, "customers": [`+customers),
		parseRoute(t, `{"capacity": 20, "customers": [{"to_depot": 1, "to_next": 40, "delivery": {"fixed": 2}}, `+customers),
	}
	forRandomRoutes(t, 200, generator{whole: true}, func(_ *testing.T, route *restockv1.Route, _ *rand.Rand) { routes = append(routes, route) })
	for _, route := range routes {
		result, q := solve(t, route, solver.Options{}), route.Capacity
		if deliveries, _ := asksFor(route.Customers); !deliveries && result.Summary.InitialLoad > 0 {
			t.Errorf("the day starts with %v: %v", result.Summary.InitialLoad, route)
		}
		for position := range route.Customers {
			deliveries, _ := asksFor(route.Customers[position+1:])
			for r := -2 * q; r <= q && !deliveries; r += 0.5 {
				if choice := lookup(t, result.Policy, position, 0, r); choice.Theta > 0 {
					t.Fatalf("customers[%d] at r = %v gets %+v: %v", position, r, choice, route)
				}
			}
		}
	}
}

func TestOneTripCanBeBestWithLittleRoomAndWithMuch(t *testing.T) {
	// Being short at the second customer is cheap, and leaves room for the third. Just fitting does not.
	route := parseRoute(t, `{"capacity": 10, "customers": [
		{"to_depot": 10, "to_next": 15, "pickup": {"table": {"values": [2, 7, 12, 17], "weights": [1, 1, 1, 1]}}},
		{"to_depot": 10, "to_next": 1, "pickup": {"fixed": 5}, "round_trip": {"site": "tip", "cost": 1}},
		{"to_depot": 50, "pickup": {"fixed": 5}}]}`)
	file, err := solve(t, route, solver.Options{}).Policy.EncodeFor(1)
	if err != nil {
		t.Fatal(err)
	}
	solved, err := policy.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	for r, want := range map[float64]restockv1.Action{-7: oneTrip, -2: restockv1.Action_ACTION_TWO_TRIPS, 3: proceed, 8: restock, 10: proceed} {
		if got := lookup(t, solved, 0, 0, r); got != (policy.Choice{Action: want}) {
			t.Errorf("at r = %v: %+v, want %v with no goods", r, got, want)
		}
	}
	s := search{truck{t: t, route: route}, map[[3]float64]float64{}}
	if got, want := costOfObeying(t, route, solved), 10+s.bestLoad(0, 0, 0); relativeError(got, want) > 1e-9 {
		t.Errorf("obeying costs %v, want %v", got, want)
	}
}
