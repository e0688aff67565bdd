package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// search tries every choice in every state of a route of listed whole amounts. It
// reads the route itself, and uses none of the solver's packages.
type search struct {
	truck
	known map[[3]float64]float64
}

type visit struct{ delivery, pickup, weight float64 }

func listedAmounts(law *restockv1.Law) map[float64]float64 {
	values, weights := []float64{law.GetFixed()}, []float64{1}
	if table := law.GetTable(); table != nil {
		values, weights = table.Values, table.Weights
	}
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	chances := map[float64]float64{0: law.GetZeroProbability()}
	for i, value := range values {
		chances[value] += (1 - law.GetZeroProbability()) * weights[i] / total
	}
	return chances
}

func listedVisits(customer *restockv1.Customer) (visits []visit) {
	for _, row := range customer.Joint {
		visits = append(visits, visit{row.Delivery, row.Pickup, row.GetWeight()})
	}
	if visits != nil {
		return visits
	}
	for x, p := range listedAmounts(customer.Delivery) {
		for y, q := range listedAmounts(customer.Pickup) {
			visits = append(visits, visit{x, y, p * q})
		}
	}
	return visits
}

func asksFor(customers []*restockv1.Customer) (deliveries, pickups bool) {
	for _, customer := range customers {
		for _, v := range listedVisits(customer) {
			deliveries, pickups = deliveries || v.weight*v.delivery > 0, pickups || v.weight*v.pickup > 0
		}
	}
	return deliveries, pickups
}

func (s *search) arrive(position int, goods, space float64) float64 {
	if position == len(s.route.Customers) {
		return 0
	}
	key := [3]float64{float64(position), goods, space}
	if _, ok := s.known[key]; !ok {
		var sum, total float64
		for _, v := range listedVisits(s.route.Customers[position]) {
			sum += v.weight * s.leave(position, goods-v.delivery, space+min(goods, v.delivery)-v.pickup)
			total += v.weight
		}
		s.known[key] = sum / total
	}
	return s.known[key]
}

func (s *search) bestLoad(position int, most, left float64) float64 {
	best := math.Inf(1)
	if deliveries, _ := asksFor(s.route.Customers[position:]); !deliveries {
		most = 0
	}
	for theta := 0.0; theta <= most; theta++ {
		best = min(best, s.arrive(position, theta, s.route.Capacity-theta-left))
	}
	return best
}

func (s *search) leave(position int, z, r float64) float64 {
	capacity, customer := s.route.Capacity, s.route.Customers[position]
	site := func(via *restockv1.Via) string {
		if via == nil {
			return "depot"
		}
		return via.Site
	}
	var direct, detour float64
	if customer.ToNext != nil {
		direct, detour = *customer.ToNext, s.leg(position, restockv1.StepKind_STEP_KIND_VISIT, site(customer.Detour))
	} else {
		direct = s.leg(position, restockv1.StepKind_STEP_KIND_END, customer.Detour.GetSite())
		detour = direct
	}
	restock := detour + s.bestLoad(position+1, capacity, 0)
	if z >= 0 && r >= 0 {
		return min(direct+s.arrive(position+1, z, r), restock)
	}
	roundTrip := s.leg(position, restockv1.StepKind_STEP_KIND_RETURN, site(customer.RoundTrip))
	owed, left, cost := max(-z, 0), max(-r, 0), roundTrip
	for max(owed, left) > capacity {
		owed, left, cost = max(owed-capacity, 0), max(left-capacity, 0), cost+roundTrip
	}
	return cost + min(direct+s.bestLoad(position+1, capacity-max(owed, left), left), restock)
}

func TestAgainstExhaustiveSearch(t *testing.T) {
	test := func(t *testing.T, route *restockv1.Route, _ *rand.Rand) {
		s := search{truck{t: t, route: route}, make(map[[3]float64]float64)}
		want := s.leg(-1, 0, "") + s.bestLoad(0, route.Capacity, 0)
		result := solve(t, route, solver.Options{})
		if got := result.Summary.ExpectedCost; !(relativeError(got, want) <= 1e-9) || result.Summary.Step != 1 {
			t.Errorf("the cost is %v at step %v, want %v at step 1", got, result.Summary.Step, want)
		}
		if got := costOfObeying(t, route, result.Policy); !(relativeError(got, want) <= 1e-9) {
			t.Errorf("obeying costs %v, want %v", got, want)
		}
	}
	t.Run("small", func(t *testing.T) { forRandomRoutes(t, 400, generator{whole: true}, test) })
	t.Run("several tiles", func(t *testing.T) { forRandomRoutes(t, 20, generator{whole: true, capacity: 37}, test) })
}
