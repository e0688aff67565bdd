package solver_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/internal/demand"
	"github.com/restockd/restock/solver/internal/model"
	"github.com/restockd/restock/solver/policy"
)

// truck carries out a decision's steps with no knowledge of the model: it pays for
// each leg as the route gives it, and fails the test on anything impossible.
type truck struct {
	t                            *testing.T
	route                        *restockv1.Route
	goods, collected, owed, left float64
}

func (k *truck) require(possible bool, decision *restockv1.Decision, what string) {
	if !possible {
		k.t.Helper()
		k.t.Fatalf("%s: the truck has %v of goods and %v collected, owes %v and has left %v, after %v", what, k.goods, k.collected, k.owed, k.left, decision)
	}
}

func (k *truck) obey(position int, decision *restockv1.Decision) (cost float64) {
	slack := 3e-6 * k.route.Capacity
	near := func(a, b float64) bool { return math.Abs(a-b) <= slack }
	site := ""
	for i, step := range decision.Steps {
		switch step.Kind {
		case restockv1.StepKind_STEP_KIND_RELOAD, restockv1.StepKind_STEP_KIND_END:
			k.require(near(step.Unload, k.collected), decision, "it unloads what it does not have")
			k.goods, k.collected = step.GoodsOnDeparture, 0
		case restockv1.StepKind_STEP_KIND_RETURN:
			k.require(step.Deliver <= min(k.goods, k.owed)+slack && step.Collect <= k.left+slack, decision, "it moves too much")
			k.goods, k.owed = k.goods-step.Deliver, k.owed-step.Deliver
			k.collected, k.left = k.collected+step.Collect, k.left-step.Collect
		}
		k.require(near(step.GoodsOnDeparture, k.goods), decision, "goods appear or vanish")
		k.require(k.goods >= -slack && k.goods+k.collected <= k.route.Capacity+slack, decision, "the load does not fit")
		if step.Kind == restockv1.StepKind_STEP_KIND_RELOAD {
			site = step.Place
			continue
		}
		k.require(step.Kind == restockv1.StepKind_STEP_KIND_RETURN || i == len(decision.Steps)-1, decision, "steps follow the last")
		cost, site = cost+k.leg(position, step.Kind, site), ""
	}
	k.require(near(k.owed, 0) && near(k.left, 0), decision, "the customer is not finished")
	k.require(decision.Final == (position == len(k.route.Customers)-1), decision, "the day ends wrongly")
	return cost
}

// leg prices the way from a customer to a step, through a site unless that is "".
func (k *truck) leg(position int, kind restockv1.StepKind, site string) float64 {
	fromDepot := func(position int) float64 {
		return *cmp.Or(k.route.Customers[position].FromDepot, k.route.Customers[position].ToDepot)
	}
	if position < 0 {
		return fromDepot(0)
	}
	customer := k.route.Customers[position]
	via, onward := customer.Detour, position+1
	switch {
	case kind == restockv1.StepKind_STEP_KIND_RETURN:
		via, onward = customer.RoundTrip, position
	case site == "" && kind == restockv1.StepKind_STEP_KIND_VISIT:
		return *customer.ToNext
	case site == "" && via == nil:
		return *customer.ToDepot
	}
	if want := cmp.Or(via.GetSite(), policy.Depot); site != want {
		k.t.Fatalf("customers[%d]: the way leads through %q, want %q", position, site, want)
	}
	if via != nil {
		return *via.Cost + k.route.ReloadCost
	}
	return *customer.ToDepot + fromDepot(onward) + k.route.ReloadCost
}

// report asks for a decision as a driver would, and obeys it.
func report(t *testing.T, route *restockv1.Route, p *policy.Policy, position int, z, r float64) (k truck, cost float64) {
	t.Helper()
	k, asked := truck{t: t, route: route}, &restockv1.Report{Customer: policy.Depot}
	if position >= 0 {
		k.goods, k.owed, k.left = max(z, 0), max(-z, 0), max(-r, 0)
		k.collected = route.Capacity - k.goods - max(r, 0)
		asked = &restockv1.Report{Customer: p.File().Stops[position].Id, Z: &z, R: &r}
	}
	decision, err := p.Decide(asked)
	if err != nil {
		t.Fatal(err)
	}
	return k, k.obey(position, decision)
}

// costOfObeying follows a whole-unit route's probability forwards through every state that it reaches.
func costOfObeying(t *testing.T, route *restockv1.Route, p *policy.Policy) float64 {
	checked, err := model.Read(route)
	if err != nil {
		t.Fatal(err)
	}
	var placer demand.Placer
	placer.Reset(demand.Grid{Capacity: route.Capacity, Levels: int(route.Capacity)})

	k, total := report(t, route, p, -1, 0, 0)
	arriving := map[[2]float64]float64{{k.goods, route.Capacity - k.goods}: 1}
	for position, stop := range checked.Stops {
		reported := make(map[[2]float64]float64)
		visits := make(map[[2]float64]float64)
		for delivery, pickup := range placer.Terms(stop.Demand) {
			for x := delivery.Low; x <= delivery.High; x++ {
				for y := pickup.Low; y <= pickup.High; y++ {
					visits[[2]float64{float64(x), float64(y)}] += delivery.Mass[delivery.Index(x)] * pickup.Mass[pickup.Index(y)]
				}
			}
		}
		for state, chance := range arriving {
			for visit, weight := range visits {
				reported[[2]float64{state[0] - visit[0], state[1] + min(state[0], visit[0]) - visit[1]}] += chance * weight
			}
		}
		clear(arriving)
		for state, chance := range reported {
			k, cost := report(t, route, p, position, state[0], state[1])
			total += chance * cost
			arriving[[2]float64{k.goods, route.Capacity - k.goods - k.collected}] += chance
		}
	}
	return total
}

func TestObeyingTheDecisionsCostsTheOptimum(t *testing.T) {
	wholeUnitCases := 0
	for name, want := range readExpectations(t, casesDir) {
		if want.Tolerance > 1e-8 {
			continue
		}
		wholeUnitCases++
		t.Run(name, func(t *testing.T) {
			route := readRoute(t, casesDir, name)
			served, err := policy.Decode(solve(t, route, solver.Options{}).File)
			if err != nil {
				t.Fatal(err)
			}
			if got := costOfObeying(t, route, served); !(relativeError(got, want.Cost) <= want.Tolerance) {
				t.Errorf("obeying costs %v, want %v", got, want.Cost)
			}
		})
	}
	if wholeUnitCases < 9 {
		t.Errorf("only %d whole-unit cases were found", wholeUnitCases)
	}
}

func TestAnyRealStateGetsAPossibleDecision(t *testing.T) {
	forRandomRoutes(t, 150, generator{}, func(t *testing.T, route *restockv1.Route, random *rand.Rand) {
		capacity := route.Capacity
		solved := solve(t, route, solver.Options{Step: capacity / float64(1+random.IntN(14))}).Policy
		quantity := func(most float64) float64 {
			amount := most - (most+capacity*[]float64{0, 1, 4}[random.IntN(3)])*random.Float64()
			if random.IntN(2) == 0 { // on or about a whole number, where rounding goes wrong
				amount = math.Round(amount) + capacity*[]float64{0, 1e-9, -1e-9, 1e-6, -1e-6, 2e-6, -2e-6, 0.003, -0.003}[random.IntN(9)]
			}
			return min(amount, most)
		}
		for range 300 {
			z := quantity(capacity)
			report(t, route, solved, random.IntN(len(route.Customers)), z, quantity(capacity-max(z, 0)))
		}
	})
}
