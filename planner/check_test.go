package planner_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/simulate"
)

// The tests build and check rounds with the code of this file, which shares only the solver with the planner.

// kind is a sort of random route. All have asymmetric legs.
type kind struct {
	name string
	fill func(*restockv1.Route, *rand.Rand)
}

func uniformUpTo(most int) *restockv1.Law {
	table := &restockv1.TableLaw{}
	for amount := range most + 1 {
		table.Values = append(table.Values, float64(amount))
	}
	return &restockv1.Law{Kind: &restockv1.Law_Table{Table: table}}
}

func eachCustomer(fill func(*restockv1.Customer, *rand.Rand)) func(*restockv1.Route, *rand.Rand) {
	return func(route *restockv1.Route, random *rand.Rand) {
		for _, customer := range route.Customers {
			fill(customer, random)
		}
	}
}

var (
	deliveries = kind{"deliveries", eachCustomer(func(c *restockv1.Customer, random *rand.Rand) { c.Delivery = uniformUpTo(2 + random.IntN(9)) })}
	both       = kind{"deliveries and pickups", eachCustomer(func(c *restockv1.Customer, random *rand.Rand) {
		c.Delivery, c.Pickup = uniformUpTo(1+random.IntN(8)), uniformUpTo(1+random.IntN(8))
	})}
	continuous = kind{"continuous pickups", eachCustomer(func(c *restockv1.Customer, random *rand.Rand) {
		c.Pickup = &restockv1.Law{Kind: &restockv1.Law_Uniform{Uniform: &restockv1.UniformLaw{Low: new(0.5), High: new(2.5 + 7*random.Float64())}}}
	})}
	tip = kind{"a tip", func(route *restockv1.Route, random *rand.Rand) {
		route.Sites, route.ReloadCost = []*restockv1.Site{{Id: "depot", Does: "load"}, {Id: "tip", Does: "unload"}}, 3
		for _, c := range route.Customers {
			c.Pickup = uniformUpTo(2 + random.IntN(9))
		}
	}}
	compartments = kind{"compartments", func(route *restockv1.Route, random *rand.Rand) {
		route.Capacity, route.Compartments = 0, []*restockv1.Compartment{{Id: "oats", Capacity: 7}, {Id: "bran", Capacity: 6}}
		for _, c := range route.Customers {
			c.Deliveries = map[string]*restockv1.Law{"oats": uniformUpTo(1 + random.IntN(5)), "bran": uniformUpTo(1 + random.IntN(4))}
		}
	}}
)

func randomRoute(k kind, customers int, seed uint64) *restockv1.Route {
	random := rand.New(rand.NewPCG(seed, 7))
	route := &restockv1.Route{Id: "town", Capacity: 12, Legs: &restockv1.Legs{Places: []string{"depot"}}}
	for i := range customers {
		route.Customers = append(route.Customers, &restockv1.Customer{Id: fmt.Sprint("c", i)})
		route.Legs.Places = append(route.Legs.Places, fmt.Sprint("c", i))
	}
	if k.fill(route, random); len(route.Sites) > 0 {
		route.Legs.Places = append(route.Legs.Places, "tip")
	}
	points := make([]complex128, len(route.Legs.Places))
	for i := range points {
		points[i] = complex(50*random.Float64(), 50*random.Float64())
	}
	for _, from := range points {
		for _, to := range points {
			route.Legs.Costs = append(route.Legs.Costs, math.Hypot(real(from-to), imag(from-to))*(1+0.3*random.Float64()))
		}
	}
	return route
}

// roundOf is the route that visits some of another's customers. That has a matrix, so nothing else changes.
func roundOf(route *restockv1.Route, ids []string) *restockv1.Route {
	round := &restockv1.Route{
		Capacity: route.Capacity, Compartments: route.Compartments, Sites: route.Sites, ReloadCost: route.ReloadCost, Legs: &restockv1.Legs{},
	}
	for _, id := range ids {
		round.Customers = append(round.Customers, route.Customers[slices.IndexFunc(route.Customers, func(c *restockv1.Customer) bool { return c.Id == id })])
	}
	var rows []int
	for row, id := range route.Legs.Places {
		if id == "depot" || id == "tip" || slices.Contains(ids, id) {
			rows, round.Legs.Places = append(rows, row), append(round.Legs.Places, id)
		}
	}
	for _, from := range rows {
		for _, to := range rows {
			round.Legs.Costs = append(round.Legs.Costs, route.Legs.Costs[from*len(route.Legs.Places)+to])
		}
	}
	return round
}

func solve(t *testing.T, route *restockv1.Route) *solver.Result {
	t.Helper()
	solved, err := solver.Solve(t.Context(), route, solver.Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return solved
}

func idsOf(route *restockv1.Route) (ids []string) {
	for _, customer := range route.Customers {
		ids = append(ids, customer.Id)
	}
	return ids
}

func meanOf(law *restockv1.Law) float64 {
	if values := law.GetTable().GetValues(); len(values) > 0 {
		return values[len(values)-1] / 2
	}
	return (law.GetUniform().GetLow() + law.GetUniform().GetHigh()) / 2
}

func loadsOf(route *restockv1.Route) (delivery, pickup float64) {
	for _, c := range route.Customers {
		delivery, pickup = delivery+meanOf(c.Delivery)+meanOf(c.Deliveries["oats"])+meanOf(c.Deliveries["bran"]), pickup+meanOf(c.Pickup)
	}
	return delivery, pickup
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-8*max(a, b) }

// checkPlan holds a plan against every rule of its request. The whole route has all the customers and legs.
func checkPlan(t *testing.T, whole *restockv1.Route, request *restockv1.PlanRoundsRequest, plan *restockv1.RoundsPlan) {
	t.Helper()
	var visited []string
	var total float64
	vehicles, names := map[uint32]bool{}, map[string]bool{}
	for _, round := range plan.Rounds {
		ids := idsOf(round.Route)
		if round.Vehicle < 1 || int(round.Vehicle) > max(int(request.Vehicles), len(request.Routes)) || vehicles[round.Vehicle] || names[round.Route.Id] {
			t.Errorf("the round %s has the vehicle %d", round.Route.Id, round.Vehicle)
		}
		visited, total, vehicles[round.Vehicle], names[round.Route.Id] = append(visited, ids...), total+round.ExpectedCost, true, true

		rebuilt := roundOf(whole, ids)
		solved := solve(t, rebuilt)
		if written := solve(t, round.Route).Summary.ExpectedCost; !near(written, round.ExpectedCost) || !near(solved.Summary.ExpectedCost, written) {
			t.Errorf("%v is said to cost %v; as written it costs %v, and rebuilt %v", ids, round.ExpectedCost, written, solved.Summary.ExpectedCost)
		}
		delivery, pickup := loadsOf(rebuilt)
		if !near(delivery, round.ExpectedDelivery) || !near(pickup, round.ExpectedPickup) || request.MaxLoad > 0 && max(delivery, pickup) > request.MaxLoad {
			t.Errorf("%v delivers %v and collects %v, is said to do %v and %v, and may do %v", ids, delivery, pickup, round.ExpectedDelivery, round.ExpectedPickup, request.MaxLoad)
		}
		for _, pin := range request.Pins {
			if at := slices.Index(ids, pin.Customer); at >= 0 && (pin.First && at != 0 || pin.Last && at != len(ids)-1 || pin.Vehicle != 0 && pin.Vehicle != round.Vehicle) {
				t.Errorf("vehicle %d drives %v, against %v", round.Vehicle, ids, pin)
			}
		}
		if shift := request.Shift; shift != nil {
			if share := shareWithin(t, rebuilt, solved, shift); share < shift.Share {
				t.Errorf("%v fits the shift on %.3f of days, not %v", ids, share, shift.Share)
			}
		}
	}
	if slices.Sort(visited); !slices.Equal(visited, slices.Sorted(slices.Values(idsOf(whole)))) {
		t.Errorf("the plan visits %v", visited)
	}
	if !near(total, plan.ExpectedCost) || plan.GivenBreaks == "" && plan.ExpectedCost > plan.GivenCost {
		t.Errorf("the rounds cost %v, the plan %v, and the given one %v", total, plan.ExpectedCost, plan.GivenCost)
	}
}

// shareWithin drives other days than the planner does.
func shareWithin(t *testing.T, route *restockv1.Route, solved *solver.Result, shift *restockv1.Shift) float64 {
	t.Helper()
	outcomes, err := simulate.Outcomes(t.Context(), route, solved.Policy, 10_000, 99)
	if err != nil {
		t.Fatal(err)
	}
	atStops, within := 0.0, 0.0
	for _, customer := range route.Customers {
		if atStops += shift.StopTime; customer.ServiceTime != nil {
			atStops += *customer.ServiceTime - shift.StopTime
		}
	}
	for _, day := range outcomes {
		if atStops+shift.TimePerCost*day.Cost+shift.SiteTime*float64(day.SiteVisits) <= shift.Length {
			within++
		}
	}
	return within / float64(len(outcomes))
}
