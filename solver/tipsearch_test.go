package solver_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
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
