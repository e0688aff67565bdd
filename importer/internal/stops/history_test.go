package stops_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/restockd/restock/importer/internal/importtest"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/simulate"
)

// knownRoutes have tight vehicles, so that a wrong law costs something.
var knownRoutes = map[string]string{
	"weights": `
capacity: 100
customers:
  - {id: a, to_depot: 5, to_next: 6, delivery: {gamma: {mean: 30, sd: 12}}, pickup: {gamma: {mean: 20, sd: 10}, zero_probability: 0.3}}
  - {id: b, to_depot: 10, to_next: 4, delivery: {lognormal: {mean: 25, sd: 18}}, pickup: {gamma: {mean: 30, sd: 15}}, correlation: 0.7}
  - {id: c, to_depot: 12, to_next: 7, delivery: {normal: {mean: 35, sd: 8}}, pickup: {uniform: {low: 0, high: 50}}, correlation: -0.5}
  - {id: d, to_depot: 7, to_next: 8, delivery: {table: {values: [10.5, 60]}}}
  - {id: e, to_depot: 14, to_next: 5, pickup: {gamma: {mean: 55, sd: 30}, max: 400}}
  - {id: f, to_depot: 11, delivery: {gamma: {mean: 30, sd: 20}, zero_probability: 0.2}, pickup: {fixed: 12.5}}`,
	"crates": `
capacity: 20
customers:
  - {id: a, to_depot: 5, to_next: 6, delivery: {poisson: {mean: 6}}, pickup: {poisson: {mean: 4}}, correlation: 0.6}
  - {id: b, to_depot: 10, to_next: 4, delivery: {binomial: {trials: 8, probability: 0.7}}, pickup: {poisson: {mean: 7}, zero_probability: 0.4}}
  - {id: c, to_depot: 12, to_next: 7, delivery: {negative_binomial: {mean: 7, sd: 5}, max: 80}}
  - {id: d, to_depot: 7, to_next: 8, delivery: {table: {values: [0, 6, 12]}}, pickup: {fixed: 3}}
  - {id: e, to_depot: 14, to_next: 5, pickup: {negative_binomial: {mean: 8, sd: 4}, zero_probability: 0.2}}
  - {id: f, to_depot: 11, delivery: {poisson: {mean: 5}}, pickup: {binomial: {trials: 10, probability: 0.5}}}`,
}

// filesOf writes a route's legs as a sheet, and days drawn from its laws as a log.
func filesOf(t *testing.T, route *restockv1.Route, days int) (sheet, log string) {
	sampler, err := simulate.NewSampler(route)
	if err != nil {
		t.Fatal(err)
	}
	sheet = "id,to_depot,to_next,capacity\n"
	for _, c := range route.Customers {
		sheet += fmt.Sprintf("%s,%v,%v,%v\n", c.Id, c.GetToDepot(), c.GetToNext(), route.Capacity)
	}
	var rows strings.Builder
	for day := range days {
		for i, visit := range sampler.Day(1, uint64(day)) {
			fmt.Fprintf(&rows, "%d,%s,%.1f,%.1f\n", day+1, route.Customers[i].Id, visit.Delivery, visit.Pickup)
		}
	}
	return sheet, "day,id,delivery,pickup\n" + rows.String()
}

func TestAFittedPolicyIsWithinOnePercentOfTheOptimum(t *testing.T) {
	for name, text := range knownRoutes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			truth := importtest.Route(t, text)
			sheet, log := filesOf(t, truth, 250)
			fitted, _ := mustRead(t, sheet, options{History: log})

			// Every policy meets the same new days of the true laws.
			drive := func(believed *restockv1.Route) (cost, expected float64) {
				solved, err := solver.Solve(t.Context(), believed, solver.Options{Step: 0.5})
				if err != nil {
					t.Fatal(err)
				}
				run, err := simulate.Run(t.Context(), truth, solved.Policy, 10_000, 2, simulate.Options{})
				if err != nil {
					t.Fatal(err)
				}
				return run.Policies[0].MeanCost, solved.Summary.ExpectedCost
			}
			// The optimum is known twice, exactly and on these days. The lower is the harder to meet.
			driven, exact := drive(truth)
			above := func(route *restockv1.Route) float64 { cost, _ := drive(route); return cost/min(driven, exact) - 1 }
			excess := above(fitted[0])
			if excess > 0.01 {
				t.Errorf("the fitted policy costs %.2f %% more than the optimum", 100*excess)
			}
			// The bound has teeth: the first day's amounts, taken as fixed, miss it.
			_, log = filesOf(t, truth, 1)
			naive, _ := mustRead(t, sheet, options{History: log, set: &set{Cv: 0.01}})
			naiveExcess := above(naive[0])
			if naiveExcess < 0.02 {
				t.Errorf("a naive policy costs only %.2f %% more", 100*naiveExcess)
			}
			t.Logf("above the optimum: fitted %.2f %%, naive %.2f %%", 100*excess, 100*naiveExcess)
		})
	}
}

// visits returns rows of a log, one for each amount.
func visits(prefix string, amounts ...any) (rows string) {
	for i, amount := range amounts {
		rows += fmt.Sprintf("2026-01-%02d,%s,%v\n", i+1, prefix, amount)
	}
	return rows
}

// steady is enough visits of one amount for a fixed law.
func steady(prefix string, amount any) string {
	return visits(prefix, amount, amount, amount, amount, amount, amount, amount, amount)
}

func withHistory(log string) options { return options{History: log} }

func TestStopsWithLittleOrNoHistory(t *testing.T) {
	opts := withHistory("date,id,delivery\n" + visits("a", 8.5, 11.5, 8.5, 11.5, 8.5, 11.5, 8.5, 11.5) + visits("b", 20) + visits("c", 0, 0) + visits("gone", 1))
	const sheet = "id,to_depot,to_next,delivery,delivery_sd\na,1,1,,\nb,1,1,,\nc,1,1,,\nd,1,,"
	routes, out := mustRead(t, sheet+"5,0\n", opts)
	var described []string
	for _, c := range routes[0].Customers {
		described = append(described, laws.Describe(c.Delivery))
	}
	importtest.Equal(t, described, []string{"gamma 10.0 ± 1.60", "gamma 20.0 ± 3.21", "none", "always 5.00"})
	importtest.Equal(t, routes[0].FittedOn, &restockv1.FittedOn{FirstDay: "2026-01-01", LastDay: "2026-01-08", Visits: 11})
	importtest.Said(t, out.Warnings(), `borrowed from the other stops: "b"`, `no demand is expected at "c"`, `are used: "d"`, `other stops, such as "gone"`)

	routes, out = mustRead(t, sheet+",\n", opts)
	if mean := laws.Mean(routes[0].Customers[3].Delivery); mean < 5 || mean > 20 {
		t.Errorf("a stop with no data has a mean of %v, which is unlike the others'", mean)
	}
	importtest.Said(t, out.Warnings(), `the usual amounts are borrowed from the other stops: "d"`)
}

func TestWhoseVisitARowIs(t *testing.T) {
	const single, fleet = "id,to_depot\n007,1\n", "route,id,to_depot\nN,1,1\nS,1,1\n"
	for name, c := range map[string]struct {
		sheet, log string
		want       []float64
	}{
		"zeros lost":           {single, "date,id,delivery\n" + steady("7", 3), []float64{3}},
		"another customer 7":   {single, "date,id,delivery\n" + steady("7", 3) + steady("007", 4) + steady("7", 3), []float64{4}},
		"ids of visits":        {single, "date,id,customer id,delivery\n" + steady("7,007", 3) + steady("7,008", 4), []float64{3}},
		"ids within routes":    {fleet, "date,route,id,delivery\n" + steady("S,1", 5) + steady("N,1", 6) + steady("W,1", 7), []float64{6, 5}},
		"one stop, two routes": {fleet, "date,id,delivery\n" + steady("1", 5), []float64{5, 5}},
		"a stop that moved":    {"route,id,to_depot\nN,a,1\nS,b,1\n", "date,route,id,delivery\n" + steady("S,a", 5) + steady("S,b", 6), []float64{5, 6}},
	} {
		t.Run(name, func(t *testing.T) {
			routes, _ := mustRead(t, c.sheet, withHistory(c.log))
			var got []float64
			for _, route := range routes {
				got = append(got, route.Customers[0].Delivery.GetFixed())
			}
			importtest.Equal(t, got, c.want)
		})
	}
}

func TestAnEmptyAmount(t *testing.T) {
	const sheet = "id,to_depot\na,1\n"
	opts := withHistory("date,id,pickup,delivery\n" + "2025-12-01,a,,\n2025-12-02,a,,\n" + steady("a,", 3))
	_, _, err := read(t, sheet, opts)
	importtest.Refused(t, err, "visits.csv: row 2, column 4 (delivery)", "--blank-amounts")
	for blank, want := range map[string]string{"zero": "always 3.00, or nothing (20 %)", "unknown": "always 3.00"} {
		opts.set = &set{BlankAmounts: blank}
		routes, _ := mustRead(t, sheet, opts)
		importtest.Equal(t, laws.Describe(routes[0].Customers[0].Delivery), want)
	}
}

func TestHistoriesThatAreRefused(t *testing.T) {
	for name, c := range map[string]struct{ log, want string }{
		"other stops": {"id,delivery\nx,1\n", "no row is a visit of these stops"},
		"no stop":     {"id,delivery\na,1\n,2\n", "row 3, column 1 (id): the row has amounts, but no stop"},
		"negative":    {"id,delivery\na,-1\n", `row 2, column 2 (delivery): "-1" is negative`},
		"no amounts":  {"date,id,colour\n1,a,1\n", "--column delivery=HEADER"},
		"other unit":  {"id,delivery (l)\na,1\na,2\n", `"l" does not convert to "kg"`},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := read(t, "id,to_depot,delivery_mean_kg\na,1,\n", withHistory(c.log))
			importtest.Refused(t, err, "visits.csv", c.want)
		})
	}
}
