package forecast_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"
	"pgregory.net/rapid"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

func TestARouteThatDoesNotLearnKeepsItsLaws(t *testing.T) {
	route := round(t, truck, 6, weighed)
	route.Learn = false
	days := scale(sampled(t, route, 20, 1), func(int, int) float64 { return 3 })
	plan := planned(t, route, 20, days, &restockv1.PlanDayRequest{At: "5", Stops: []string{"6", "2"}, Visits: pickups(400, "4", "5")})
	var order []string
	for _, customer := range plan.Route.Customers {
		order = append(order, customer.Id)
		equal(t, proto.Equal(customer.Pickup, route.Customers[0].Pickup), true)
	}
	equal(t, fmt.Sprint(order, plan.Stops, plan.AgainAfter), "[5 6 2] [6 2] 0")
}

func TestAddedCustomers(t *testing.T) {
	route := round(t, truck, 6, weighed)
	days := scale(sampled(t, route, 20, 1), func(int, int) float64 { return 2 })
	for d, day := range days {
		day.Visits = append(day.Visits, pickups(float64(480+2*d), "regular")...)
	}
	request := &restockv1.PlanDayRequest{Added: []*restockv1.Customer{
		{Id: "stranger", ToDepot: new(3.0)}, {Id: "regular", ToDepot: new(3.0)}, {Id: "booked", ToDepot: new(3.0), Pickup: laws.Fixed(70)},
	}}
	plan := planned(t, route, 20, days, request)
	equal(t, strings.Join(plan.Stops, " "), "1 2 3 4 5 6 stranger regular booked")
	near(t, meanPickup(plan, 6, 7), 240, 0.2)
	near(t, meanPickup(plan, 7, 8), 500, 0.1)
	near(t, meanPickup(plan, 8, 9), 70, 0)
	if !slices.ContainsFunc(plan.Warnings, func(w string) bool { return strings.HasPrefix(w, `added: "stranger" has no amounts`) }) {
		t.Errorf("the warnings are %q", plan.Warnings)
	}

	route.Learn = false
	equal(t, laws.Describe(planned(t, route, 20, days, request).Route.Customers[7].Pickup), "gamma 100 ± 30.0")
}

func TestACustomerLeftShortLacksOnlyTheRest(t *testing.T) {
	visits := pickups(130, "1", "2")
	for _, visit := range visits {
		visit.HandedOver = &restockv1.Amounts{Pickup: 90}
	}
	plan := planned(t, round(t, truck, 3, weighed), 0, nil, &restockv1.PlanDayRequest{At: "2", Stops: []string{"3", "1"}, Visits: visits})
	equal(t, laws.Describe(plan.Route.Customers[2].Pickup), "always 40.0")
	equal(t, laws.Continuous(plan.Route.Customers[0].Pickup), true)
}

func TestRefusalsNameTheRequestsField(t *testing.T) {
	route := round(t, truck, 3, weighed)
	_, err := forecast.New(route, "5/1/2026", nil)
	equal(t, fault.From(err).Field, "date")

	f, err := forecast.New(route, date(0), nil)
	must(t, err)
	for field, request := range map[string]*restockv1.PlanDayRequest{
		"stops[1]":                {Stops: []string{"1", "9"}},
		"stops[2]":                {Stops: []string{"1", "2", "1"}},
		"at":                      {At: "nowhere"},
		"added[0].id":             {Added: []*restockv1.Customer{{Id: "2"}}},
		"added[0]":                {Added: []*restockv1.Customer{{Id: "lost"}}},
		"added[0].pickup.fixed":   {Added: []*restockv1.Customer{{Id: "odd", ToDepot: new(1.0), Pickup: laws.Fixed(-1)}}},
		"visits[0].wanted.pickup": {At: "1", Visits: pickups(-1, "1")},
	} {
		_, err := f.Plan(request)
		if err == nil || fault.From(err).Field != field {
			t.Errorf("%v: got %v, want an error in %s", request, err, field)
		}
	}
}

func TestAnyHistoryGivesARouteThatSolves(t *testing.T) {
	written := rapid.SampledFrom([]string{
		"", weighed, "pickup: {fixed: 0}", "delivery: {fixed: 2.5}, pickup: {poisson: {mean: 0}}",
		"pickup: {normal: {mean: 0, sd: 50}}", "delivery: {uniform: {low: 500, high: 3000}, max: 900}",
		"delivery: {binomial: {trials: 3, probability: 1}}, pickup: {binomial: {trials: 9, probability: 0.9}, zero_probability: 0.5}",
		"pickup: {negative_binomial: {mean: 2, sd: 9}}, delivery: {gamma: {shape: 0.2, rate: 0.01}}, correlation: -0.9",
		"pickup: {lognormal: {mean: 900, sd: 2000}, max: 90000}", "pickup: {poisson: {mean: 3}, zero_probability: 1}",
		"joint: [{delivery: 1}, {pickup: 99000, weight: 0.001}]",
	})
	amount := rapid.OneOf(rapid.SampledFrom([]float64{0, 1, 2, 1e-9, 0.5, 19_999, 1e12}), rapid.Float64Range(0, 2000))
	rapid.Check(t, func(r *rapid.T) {
		route := round(t, truck, rapid.IntRange(1, 4).Draw(r, "customers"), written.Draw(r, "laws"))
		if rapid.Bool().Draw(r, "fitted") {
			route.FittedOn = &restockv1.FittedOn{LastDay: date(99)}
		}
		usual := rapid.SampledFrom(rapid.SliceOfN(amount, 1, 4).Draw(r, "amounts"))
		visits := rapid.SliceOfN(rapid.Custom(func(r *rapid.T) *restockv1.Visit {
			wanted := &restockv1.Amounts{Delivery: usual.Draw(r, "delivery"), Pickup: usual.Draw(r, "pickup")}
			return &restockv1.Visit{Customer: rapid.SampledFrom([]string{"1", "2", "3", "new"}).Draw(r, "id"), Wanted: wanted}
		}), 0, 5)
		var days []*restockv1.Day
		for d := range rapid.IntRange(0, 30).Draw(r, "days") {
			days = append(days, &restockv1.Day{Date: date(d), Visits: visits.Draw(r, "visits")})
		}
		f, err := forecast.New(route, date(30), days)
		if err != nil {
			r.Fatal(err)
		}
		plan, err := f.Plan(&restockv1.PlanDayRequest{Visits: visits.Draw(r, "today"), Added: []*restockv1.Customer{{Id: "new", ToDepot: new(1.0)}}})
		if err == nil {
			err = solver.Check(plan.Route)
		}
		if err != nil {
			r.Fatal(err, plan)
		}
	})
}
