package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/policy"
)

// addSites replaces a route's legs by a matrix, with sites of random roles.
func addSites(route *restockv1.Route, random *rand.Rand) {
	roles := []string{"unload", "load", "both"}
	route.Sites = []*restockv1.Site{
		{Id: "depot", Does: roles[random.IntN(3)]}, {Id: "tip", Does: "unload"}, {Id: "store", Does: "load"}, {Id: "yard", Does: roles[random.IntN(3)]},
	}
	route.Legs = &restockv1.Legs{Places: []string{"depot", "tip", "store", "yard"}}
	for i, c := range route.Customers {
		c.Id, c.ToDepot, c.FromDepot, c.ToNext, c.Detour, c.RoundTrip = strconv.Itoa(i+1), nil, nil, nil, nil, nil
		route.Legs.Places = append(route.Legs.Places, c.Id)
	}
	points, metric := make([][2]float64, len(route.Legs.Places)), random.IntN(2) == 0
	for i := range points {
		points[i] = [2]float64{30 * random.Float64(), 30 * random.Float64()}
	}
	for _, a := range points {
		for _, b := range points {
			cost := math.Hypot(a[0]-b[0], a[1]-b[1])
			if !metric && a != b {
				cost = float64(random.IntN(30))
			}
			route.Legs.Costs = append(route.Legs.Costs, cost)
		}
	}
}

// tipSearch is the plain recursion for a route with a matrix and sites' roles. It
// uses none of the solver's packages.
type tipSearch struct {
	route               *restockv1.Route
	deliveries, pickups bool
	known               map[[3]float64]float64
}

func (s *tipSearch) leg(from, to string) float64 {
	places := s.route.Legs.Places
	return s.route.Legs.Costs[slices.Index(places, from)*len(places)+slices.Index(places, to)]
}

func (s *tipSearch) does(id string) (unloads, loads bool) {
	site := s.route.Sites[slices.IndexFunc(s.route.Sites, func(site *restockv1.Site) bool { return site.Id == id })]
	return site.Does != "load", site.Does != "unload"
}

func (s *tipSearch) way(from, to string, unload, load bool) float64 {
	best, reload := math.Inf(1), s.route.ReloadCost
	for _, a := range s.route.Sites {
		unloads, loads := s.does(a.Id)
		if (unloads || !unload) && (loads || !load) {
			best = min(best, s.leg(from, a.Id)+reload+s.leg(a.Id, to))
		}
		for _, b := range s.route.Sites {
			if _, loads := s.does(b.Id); unload && load && unloads && loads && (a.Does != "both" || b.Does != "both") {
				best = min(best, s.leg(from, a.Id)+reload+s.leg(a.Id, b.Id)+reload+s.leg(b.Id, to))
			}
		}
	}
	return best
}

func (s *tipSearch) arrive(position int, goods, room float64) float64 {
	if position == len(s.route.Customers) {
		return 0
	}
	key := [3]float64{float64(position), goods, room}
	if _, ok := s.known[key]; !ok {
		var sum, total float64
		for _, v := range listedVisits(s.route.Customers[position]) {
			z := goods - v.delivery
			sum, total = sum+v.weight*s.leave(position, z, room-v.pickup-max(z, 0)), total+v.weight
		}
		s.known[key] = sum / total
	}
	return s.known[key]
}

func (s *tipSearch) bestLoad(position int, most, room float64) float64 {
	best := s.arrive(position, 0, room)
	deliveries, _ := asksFor(s.route.Customers[position:])
	for theta := 1.0; deliveries && theta <= most; theta++ {
		best = min(best, s.arrive(position, theta, room))
	}
	return best
}

func (s *tipSearch) leave(position int, z, r float64) float64 {
	q, here, next, mixed := s.route.Capacity, strconv.Itoa(position+1), position+1, s.deliveries && s.pickups
	direct := s.leg(here, "depot")
	if unloads, _ := s.does("depot"); s.pickups && !unloads {
		direct = s.way(here, "depot", true, false)
	}
	detour := func(bool, bool) float64 { return direct }
	if next < len(s.route.Customers) {
		direct = s.leg(here, strconv.Itoa(next+1))
		detour = func(unload, load bool) float64 { return s.way(here, strconv.Itoa(next+1), unload, load) }
	}
	both := detour(s.pickups, s.deliveries)
	restock := both + s.bestLoad(next, q, q)
	// A trip does less only where that makes it cheaper.
	ifCheaper := func(way, than, onward float64) float64 {
		if mixed && way < than {
			return way + onward
		}
		return math.Inf(1)
	}
	if z >= 0 && r >= 0 {
		return min(direct+s.arrive(next, z, z+r), restock,
			ifCheaper(detour(true, false), both, s.arrive(next, z, q)),
			ifCheaper(detour(false, true), both, s.bestLoad(next, z+r, z+r)))
	}

	roundTrip := s.way(here, here, s.pickups, s.deliveries)
	owed, left, best := max(-z, 0), max(-r, 0), math.Inf(1)
	switch {
	case owed == 0 && left <= q-z:
		best = ifCheaper(s.way(here, here, true, false), roundTrip, s.leave(position, z, q-z-left))
	case left == 0 && owed <= r:
		best = ifCheaper(s.way(here, here, false, true), roundTrip, min(direct+s.bestLoad(next, r-owed, r), restock))
	}
	cost := roundTrip
	for max(owed, left) > q {
		owed, left, cost = max(owed-q, 0), max(left-q, 0), cost+roundTrip
	}
	return min(best, cost+min(direct+s.bestLoad(next, q-max(owed, left), q-left), restock))
}

func (s *tipSearch) optimum() float64 {
	start := s.leg("depot", "1")
	if _, loads := s.does("depot"); s.deliveries && !loads {
		start = s.way("depot", "1", false, true)
	}
	return start + s.bestLoad(0, s.route.Capacity, s.route.Capacity)
}

func newTipSearch(route *restockv1.Route) *tipSearch {
	s := &tipSearch{route: route, known: map[[3]float64]float64{}}
	s.deliveries, s.pickups = asksFor(route.Customers)
	return s
}

// drive asks for a decision, pays for each leg of its steps, and fails on anything
// that a site does not do. Before the first customer, the position is -1.
func (s *tipSearch) drive(t *testing.T, p *policy.Policy, stops []model.Stop, position int, z, r float64) (cost, goods, room float64) {
	q, at, report := s.route.Capacity, "depot", &restockv1.Report{Customer: "depot"}
	var collected, owed, left float64
	if position >= 0 {
		at, goods, owed, left = strconv.Itoa(position+1), max(z, 0), max(-z, 0), max(-r, 0)
		collected, report = q-goods-max(r, 0), &restockv1.Report{Customer: at, Z: &z, R: &r}
	}
	decision, err := p.Decide(report)
	if err != nil {
		t.Fatal(err)
	}
	require := func(possible bool, what string) {
		if !possible {
			t.Fatalf("at (%v, %v), %s: %v", z, r, what, decision)
		}
	}
	slack := 3e-6 * q
	for _, step := range decision.Steps {
		if step.Kind == restockv1.StepKind_STEP_KIND_RELOAD && (position >= 0 || step.Place != at) {
			cost += s.route.ReloadCost
		}
		cost, at = cost+s.leg(at, step.Place), step.Place
		switch step.Kind {
		case restockv1.StepKind_STEP_KIND_RELOAD, restockv1.StepKind_STEP_KIND_END:
			unloads, loads := s.does(at)
			require(unloads || step.Unload <= slack || !s.pickups, "it unloads where it cannot")
			require(loads || step.GoodsOnDeparture == goods || step.Kind == restockv1.StepKind_STEP_KIND_END, "it loads where it cannot")
			goods, collected = step.GoodsOnDeparture, collected-step.Unload
		case restockv1.StepKind_STEP_KIND_RETURN:
			goods, owed, collected, left = goods-step.Deliver, owed-step.Deliver, collected+step.Collect, left-step.Collect
		}
		require(math.Abs(step.GoodsOnDeparture-goods) <= slack, "goods appear or vanish")
		require(min(goods, collected) >= -slack && goods+collected <= q+slack, "the load does not fit")
	}
	require(max(math.Abs(owed), math.Abs(left)) <= slack, "the customer is not finished")
	require(!decision.Final || at == "depot" && collected <= slack, "it parks with material on board")
	if position >= 0 {
		price, _ := stops[position].Price(decision.Steps)
		require(math.Abs(price-cost) < 1e-9, "the model prices the steps otherwise")
	}
	return cost, max(goods, 0), q - max(collected, 0)
}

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
