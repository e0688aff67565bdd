package forecast_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/simulate"
)

const (
	van    = "capacity: 24"
	crates = "delivery: {poisson: {mean: 4}}, pickup: {poisson: {mean: 3}}"
)

func backtest(t *testing.T, route *restockv1.Route, days []*restockv1.Day, options forecast.BacktestOptions) *forecast.BacktestResult {
	t.Helper()
	result, err := forecast.Backtest(t.Context(), route, days, options)
	must(t, err)
	return result
}

func TestChangingALaterDayChangesNoEarlierDecision(t *testing.T) {
	// run triples the pickups from one day on. Imported anew, the written laws show that too.
	run := func(learn, imported bool, changeFrom, workers int) []forecast.DayCosts {
		route := round(t, van, 12, crates)
		days := scale(sampled(t, route, 32, 1), func(day, _ int) float64 { return when(day >= changeFrom, 3) })
		if route.Learn = learn; imported {
			route.FittedOn = &restockv1.FittedOn{LastDay: date(31)}
			for _, customer := range route.Customers {
				customer.Pickup = laws.Scale(customer.Pickup, 1+2*float64(32-changeFrom)/32, 24, true)
			}
		}
		daily := backtest(t, route, days, forecast.BacktestOptions{From: date(20), Workers: workers}).Daily
		for i := 0; imported && i < len(daily); i++ {
			daily[i].UntilShort = 0 // its load comes from the written laws, whatever they have seen
		}
		return daily
	}
	for _, c := range [][2]bool{{true, false}, {true, true}, {false, true}} {
		plain, changed := run(c[0], c[1], 32, 1), run(c[0], c[1], 28, 3)
		if !slices.Equal(plain[:8], changed[:8]) || plain[8] == changed[8] {
			t.Errorf("with learn and imported %v, changing the days from %s turned\n%v into\n%v", c, date(28), plain, changed)
		}
	}
}

func TestABacktestCostsWhatASimulationDoes(t *testing.T) {
	const sites = "\nreload_cost: 1.5\nsites: [{id: depot, does: load}, {id: tip, does: unload}]"
	for name, route := range map[string]*restockv1.Route{
		"one product":  round(t, van+"\nreload_cost: 2", 9, crates),
		"a tip":        round(t, van+sites, 9, crates+", round_trip: {site: tip, cost: 6}"),
		"compartments": round(t, "compartments: [{id: a, capacity: 9}, {id: b, capacity: 7}]", 6, "deliveries: {a: {poisson: {mean: 3}}, b: {poisson: {mean: 1}}}, pickups: {b: {poisson: {mean: 2}}}"),
	} {
		t.Run(name, func(t *testing.T) {
			route.Learn = false
			solved, err := solver.Solve(t.Context(), route, solver.Options{})
			must(t, err)
			outcomes, err := simulate.Outcomes(t.Context(), route, solved.Policy, 25, 2)
			must(t, err)
			result := backtest(t, route, sampled(t, route, 25, 2), forecast.BacktestOptions{})
			for i, day := range result.Daily {
				near(t, day.Restock, outcomes[i].Cost, 1e-9)
			}
			if restock, hindsight := result.Rules[2], result.Rules[3]; hindsight.SavingPercent < restock.SavingPercent+1 {
				t.Errorf("got %+v", result.Rules)
			}
		})
	}
}

func TestEachDriverOnDaysWorkedByHand(t *testing.T) {
	route := parse(t, `{capacity: 10, customers: [
		{id: a, to_depot: 1, to_next: 4, pickup: {fixed: 6.5}},
		{id: b, to_depot: 4, to_next: 1, pickup: {fixed: 2}},
		{id: c, to_depot: 5, pickup: {fixed: 1}}]}`)
	visits := slices.Concat(pickups(2, "c"), pickups(6.5, "a"), pickups(1, "b", "b"), pickups(3, "of another route"))
	days := []*restockv1.Day{{Date: date(0), Visits: visits}, {Date: date(1), Visits: visits}, {Date: date(2), Visits: visits}, {Date: date(3), Visits: visits}}
	result := backtest(t, route, days, forecast.BacktestOptions{})
	// Straight through is 11. The last bin does not fit, and a round trip there is 10; a detour after a is 1.
	equal(t, result.Daily[0], forecast.DayCosts{Date: date(0), Stops: 3, UntilShort: 21, Buffer: 21, Restock: 21, Hindsight: 12})
	// On the written amounts a buffer wastes 1 a day, so after 20 such days it takes 3 of these to lead.
	equal(t, fmt.Sprint(result.Daily[2].Buffer, result.Daily[3].Buffer), "21 12")
	equal(t, fmt.Sprintf("%.1f ± %.1f", result.Rules[1].SavingPercent, result.Rules[1].SavingPercentError), "10.7 ± 10.7")
	equal(t, result.Rules[0], forecast.RuleResult{Name: forecast.UntilShort, MeanCost: 21, SiteVisits: 1, ShortStops: 1})
	equal(t, result.TooFewDays, true)
}

func TestLearningSavesWhereTheWrittenLawsAreWrong(t *testing.T) {
	days, route := sampled(t, round(t, van, 16, "pickup: {binomial: {trials: 8, probability: 0.7}}"), 40, 3), round(t, van, 16, "pickup: {poisson: {mean: 1}}")
	learning := backtest(t, route, days, forecast.BacktestOptions{From: date(5)})
	route.Learn = false
	if written := backtest(t, route, days, forecast.BacktestOptions{From: date(5)}); learning.ShareOfHindsight < written.ShareOfHindsight+0.1 {
		t.Errorf("learning gets %.2f of hindsight's saving, and the written laws %.2f", learning.ShareOfHindsight, written.ShareOfHindsight)
	}
}

func TestTheDaysThatAreDriven(t *testing.T) {
	route := round(t, van, 3, crates)
	days := sampled(t, route, 9, 4)
	for _, c := range []struct {
		fitted, from, to string
		first, last      int
		warning          string
	}{
		{first: 0, last: 8},
		{fitted: date(5), first: 6, last: 8},
		{fitted: date(8), first: 3, last: 8, warning: "set aside"},
		{fitted: date(8), from: date(-3), first: 1, last: 8, warning: "only learnt from"},
		{from: date(2), to: date(4), first: 2, last: 4},
	} {
		route.FittedOn = &restockv1.FittedOn{LastDay: c.fitted}
		r := backtest(t, route, days, forecast.BacktestOptions{From: c.from, To: c.to})
		warnings := strings.Join(r.Warnings, "\n")
		if r.From != date(c.first) || r.To != date(c.last) || !strings.Contains(warnings, c.warning) || (c.warning == "") != (warnings == "") {
			t.Errorf("%+v: drove from %s to %s, and warned %q", c, r.From, r.To, warnings)
		}
	}

	days[1].Visits[0].Wanted.Pickup = 1e6
	r := backtest(t, route, days, forecast.BacktestOptions{})
	equal(t, fmt.Sprint(r.Days, r.Warnings), `8 ["2026-01-06" is left out, for an amount of over 100 times the capacity]`)

	_, err := forecast.Backtest(t.Context(), route, days, forecast.BacktestOptions{From: date(9)})
	refused(t, err, "from: 2026-01-14 is after the last recorded day, which is 2026-01-13")
	_, err = forecast.Backtest(t.Context(), route, []*restockv1.Day{{Date: "day 3"}}, forecast.BacktestOptions{})
	refused(t, err, "needs each day's date")
	_, err = forecast.Backtest(t.Context(), route, nil, forecast.BacktestOptions{})
	refused(t, err, "no day has a visit")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = forecast.Backtest(ended, route, days, forecast.BacktestOptions{})
	equal(t, errors.Is(err, context.Canceled), true)
}

func TestReorderingAddsARuleAndChangesNoOther(t *testing.T) {
	route := parse(t, `{capacity: 10, legs: {places: [depot, a, b], costs: [[0, 5, 1], [1, 0, 5], [5, 1, 0]]},
		customers: [{id: a, pickup: {fixed: 1}}, {id: b, pickup: {fixed: 1}}]}`)
	days := sampled(t, route, 2, 1)
	result := backtest(t, route, days, forecast.BacktestOptions{
		Reorder: func(context.Context, *restockv1.Route) ([]string, error) { return []string{"b", "a"}, nil },
	})
	equal(t, reflect.DeepEqual(result.Rules[:4], backtest(t, route, days, forecast.BacktestOptions{}).Rules), true)
	equal(t, result.Rules[4], forecast.RuleResult{Name: forecast.Reordered, MeanCost: 3, SavingPercent: 80})
}
