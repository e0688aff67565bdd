package forecast_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	truck   = "capacity: 1000"
	weighed = "pickup: {gamma: {mean: 100, sd: 30}}"
)

func TestWithNoHistoryTheWrittenLawsHold(t *testing.T) {
	for _, written := range []string{
		weighed + ", delivery: {poisson: {mean: 4}}, correlation: 0.4",
		"joint: [{delivery: 1, pickup: 5}, {delivery: 7, pickup: 0, weight: 2}]",
		"delivery: {fixed: 0}, pickup: {table: {values: [250, 500]}, zero_probability: 0.2}",
	} {
		route := round(t, truck, 5, written)
		plan := planned(t, route, 0, nil, nil)
		route.Learn = false
		if !proto.Equal(plan.Route, route) {
			t.Errorf("%s became %v", written, plan.Route.Customers[0])
		}
	}
}

func TestRightLawsAreKeptAndWrongOnesLeft(t *testing.T) {
	truth := round(t, truck, 20, weighed)
	days := sampled(t, truth, 30, 1)
	kept := 0
	for i, customer := range planned(t, truth, 30, days, nil).Route.Customers {
		if proto.Equal(customer.Pickup, truth.Customers[i].Pickup) {
			kept++
		}
	}
	if kept < 18 {
		t.Errorf("%d of 20 right laws were kept", kept)
	}

	for _, written := range []string{
		"pickup: {gamma: {mean: 60, sd: 18}}", "pickup: {gamma: {mean: 100, sd: 5}}", "pickup: {fixed: 140}", "delivery: {fixed: 1}",
	} {
		for _, customer := range planned(t, round(t, truck, 20, written), 30, days, nil).Route.Customers {
			mean, variance := laws.Moments(customer.Pickup, 1000)
			if math.Abs(mean-100) > 16 || math.Abs(math.Sqrt(variance)-30) > 12 { // three standard errors
				t.Errorf("%s became %s", written, laws.Describe(customer.Pickup))
			}
		}
	}
}

func TestTheFirstDaysAlreadyCount(t *testing.T) {
	route := round(t, truck, 10, weighed)
	days := scale(sampled(t, route, 3, 1), func(int, int) float64 { return 2 })
	if mean := meanPickup(planned(t, route, 1, days, nil), 0, 10); mean < 125 {
		t.Errorf("after one day at 200, the forecast is %v", mean)
	}
	near(t, meanPickup(planned(t, route, 3, days, nil), 0, 10), 200, 0.12)
}

func TestPatternsAreLearnt(t *testing.T) {
	route := round(t, truck, 20, weighed)
	for name, factor := range map[string]func(day, stop int) float64{
		"all stops have grown":            func(day, _ int) float64 { return when(day > 60, 1.5) },
		"some stops have grown":           func(day, stop int) float64 { return when(day > 50 && stop < 5, 2) },
		"one written law is wrong":        func(_, stop int) float64 { return when(stop == 0, 3) },
		"Mondays are busy":                func(day, _ int) float64 { return when(day%7 == 0, 1.6) },
		"each stop has a busy day":        func(day, stop int) float64 { return when(day%7 == stop/5, 2.5) },
		"amounts rise by 1 % every day":   func(day, _ int) float64 { return math.Pow(1.01, float64(day)) },
		"a stop has nothing left to give": func(day, stop int) float64 { return when(day > 50 && stop == 4, 0) },
	} {
		t.Run(name, func(t *testing.T) {
			days := scale(sampled(t, route, 72, 2), factor)
			for _, day := range []int{70, 71} {
				plan := planned(t, route, day, days, nil)
				for first := 0; first < 20; first += 5 {
					var want float64
					for stop := first; stop < first+5; stop++ {
						want += 100 * factor(day, stop) / 5
					}
					near(t, meanPickup(plan, first, first+5), want, 0.15)
				}
			}
		})
	}
}

func TestAmountsThatPileUpFollowTheDaysSinceTheLastVisit(t *testing.T) {
	route, random := round(t, truck, 20, weighed), rand.New(rand.NewPCG(1, 2))
	days, waited := sampled(t, route, 40, 3), make([]float64, 20)
	for _, day := range days {
		all := day.Visits
		day.Visits = nil
		for i, visit := range all {
			if waited[i]++; random.IntN(2) == 0 || waited[i] == 3 {
				visit.Wanted.Pickup *= waited[i]
				day.Visits, waited[i] = append(day.Visits, visit), 0
			}
		}
	}
	for i, customer := range planned(t, route, 40, days, nil).Route.Customers {
		near(t, laws.Mean(customer.Pickup), 100*(waited[i]+1), 0.2)
	}
}

func TestWhatWasNotMeasuredIsNotZero(t *testing.T) {
	route := round(t, truck, 6, weighed)
	days := sampled(t, route, 40, 4)
	for d, day := range days {
		day.Visits[1].Wanted.Pickup, day.Visits[1].Unknown = 0, []string{"pickup"}
		day.Visits[2].HandedOver = &restockv1.Amounts{}
		if d%4 > 0 {
			day.Visits, day.Skipped = day.Visits[1:], []string{"1"}
		}
	}
	for _, customer := range planned(t, route, 40, days, nil).Route.Customers {
		near(t, laws.Mean(customer.Pickup), 100, 0.1)
	}
}

func TestOneTypoDoesNotWreckALaw(t *testing.T) {
	for _, written := range []string{weighed, "pickup: {poisson: {mean: 6}}"} {
		for _, count := range []int{1, 4, 40} {
			for _, typo := range []float64{10, 100, 1e9} {
				route := round(t, truck, 8, written)
				days := sampled(t, route, count, 5)
				days[count-1].Visits[3].Wanted.Pickup = laws.Mean(route.Customers[3].Pickup) * typo
				typed := planned(t, route, count, days, nil)
				days[count-1].Visits = slices.Delete(days[count-1].Visits, 3, 4)
				if want := planned(t, route, count, days, nil); !proto.Equal(typed.Route, want.Route) {
					t.Errorf("%s, %d days: an amount %v times too large gave %s", written, count, typo, laws.Describe(typed.Route.Customers[3].Pickup))
				}
			}
		}
	}
}

func TestAmountsThatRecurAreListed(t *testing.T) {
	truth := round(t, truck, 10, "pickup: {table: {values: [2, 8], weights: [3, 1]}}")
	plan := planned(t, round(t, truck, 10, "pickup: {poisson: {mean: 3}}"), 60, sampled(t, truth, 60, 6), nil)
	for _, customer := range plan.Route.Customers {
		if table := laws.List(customer.Pickup, 1000); table.Chance(2) < 0.55 || table.Chance(8) < 0.12 || !laws.Whole(customer.Pickup) {
			t.Errorf("learnt %v", table)
		}
	}
}

func TestDeliveriesAndPickupsLearnTogether(t *testing.T) {
	const both = "delivery: {poisson: {mean: 12}}, " + weighed
	days := sampled(t, round(t, truck, 8, both+", correlation: 0.7"), 80, 7)
	for _, customer := range planned(t, round(t, truck, 8, "delivery: {poisson: {mean: 6}}, "+weighed), 80, days, nil).Route.Customers {
		near(t, laws.Mean(customer.Delivery), 12, 0.1)
		near(t, customer.Correlation, 0.7, 0.3)
		if !laws.Whole(customer.Delivery) || !laws.Continuous(customer.Pickup) {
			t.Errorf("learnt %v", customer)
		}
	}
}

func TestAJointTableIsKeptWhileItIsRight(t *testing.T) {
	route := round(t, truck, 8, "joint: [{delivery: 10, pickup: 10.5}, {delivery: 50, pickup: 40.5}]")
	days := sampled(t, route, 60, 8)
	equal(t, proto.Equal(planned(t, route, 60, days, nil).Route.Customers[0], route.Customers[0]), true)

	busy := pickups(60, "1", "2", "3", "4", "5", "6")
	for _, visit := range busy {
		visit.Wanted.Delivery = 30
	}
	last := planned(t, route, 60, days, &restockv1.PlanDayRequest{Stops: []string{"8"}, Visits: busy}).Route.Customers[0]
	if len(last.Joint) != 2 || last.Joint[1].Delivery != 50 || last.Joint[1].Pickup < 70 {
		t.Errorf("a busy day gave %v", last)
	}

	for _, customer := range planned(t, route, 60, scale(days, func(int, int) float64 { return 2 }), nil).Route.Customers {
		near(t, laws.Mean(customer.Pickup), 51, 0.2)
		near(t, customer.Correlation, 0.95, 0.05)
	}
}

func TestEachProductLearnsByItself(t *testing.T) {
	const tanker = "compartments: [{id: diesel, capacity: 30}, {id: dry, capacity: 20, products: [oats, bran]}]"
	const rest = "oats: {poisson: {mean: 2}}}, pickups: {dry: {poisson: {mean: 1}}}"
	days := sampled(t, round(t, tanker, 6, "deliveries: {diesel: {poisson: {mean: 8}}, "+rest), 40, 9)
	route := round(t, tanker, 6, "deliveries: {diesel: {poisson: {mean: 4}}, "+rest)
	before := proto.CloneOf(route)
	for _, customer := range planned(t, route, 40, days, nil).Route.Customers {
		near(t, laws.Mean(customer.Deliveries["diesel"]), 8, 0.12)
		near(t, laws.Mean(customer.Deliveries["oats"]), 2, 0.15)
		near(t, laws.Mean(customer.Pickups["dry"]), 1, 0.2)
		equal(t, len(customer.Deliveries)+len(customer.Pickups), 3)
	}
	equal(t, proto.Equal(route, before), true)
}

func TestThePaceCountsAsMuchAsDaysHaveDiffered(t *testing.T) {
	route, random := round(t, truck, 20, weighed), rand.New(rand.NewPCG(3, 4))
	steady, level := sampled(t, route, 40, 10), 0.0
	moody := scale(sampled(t, route, 40, 10), func(_, stop int) float64 {
		if stop == 0 {
			level = 0.6 + 0.8*random.Float64()
		}
		return level
	})
	pace := func(past []*restockv1.Day, visits []*restockv1.Visit) float64 {
		request := &restockv1.PlanDayRequest{At: "5", Stops: []string{"6", "7"}}
		calm := meanPickup(planned(t, route, 40, past, request), 1, 3)
		request.Visits = visits
		return meanPickup(planned(t, route, 40, past, request), 1, 3) / calm
	}
	first := []string{"1", "2", "3", "4", "5"}
	near(t, pace(moody, pickups(130, first...)), 1.23, 0.05)
	near(t, pace(moody, pickups(70, first...)), 0.77, 0.08)
	near(t, pace(steady, pickups(130, first...)), 1, 0.04)
	near(t, pace(steady, pickups(200, first...)), 1.95, 0.05) // too far off for chance
	near(t, pace(nil, pickups(200, first...)), 1.95, 0.05)
	near(t, pace(steady, append(pickups(100, first[1:]...), pickups(10_000, "1")...)), 1, 0.05)
}

func TestOnlyTheLatestDaysBeforeTheDateAreRead(t *testing.T) {
	route := round(t, truck, 4, weighed)
	const today = forecast.Memory + 10
	days := scale(sampled(t, route, today+5, 11), func(int, int) float64 { return 1.5 })
	want := planned(t, route, today, days[10:today], nil)

	scale(days, func(day, _ int) float64 { return when(day < 10 || day >= today, 2) })
	days = append(days, &restockv1.Day{Date: date(50), DayId: "never driven"})
	slices.Reverse(days)
	equal(t, proto.Equal(planned(t, route, today, days, nil).Route, want.Route), true)
}

func TestADayThatIsRecordedTwiceCountsOnce(t *testing.T) {
	route := round(t, truck, 4, weighed)
	days := scale(sampled(t, route, 20, 12), func(int, int) float64 { return 1.5 })
	twice := slices.Clone(days)
	for _, day := range days {
		again := proto.CloneOf(day)
		slices.Reverse(again.Visits)
		twice = append(twice, again)
	}
	equal(t, proto.Equal(planned(t, route, 20, twice, nil).Route, planned(t, route, 20, days, nil).Route), true)
}
