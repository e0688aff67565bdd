package forecast_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/simulate"
)

const capacity = 1000

// draw records visits of a customer that is described as in a route file.
func draw(t *testing.T, customer string, visits int, seed uint64) *forecast.Sample {
	t.Helper()
	sampler, err := simulate.NewSampler(parse(t, fmt.Sprintf("{capacity: %d, customers: [{to_depot: 1, %s}]}", capacity, customer)))
	if err != nil {
		t.Fatal(err)
	}
	sample := forecast.NewSample(capacity, 1)
	for day := range visits {
		visit := sampler.Day(seed, uint64(day))[0]
		sample.Add(visit.Delivery, visit.Pickup)
	}
	return sample
}

func deliveries(amounts ...float64) *forecast.Sample {
	sample := forecast.NewSample(capacity, 1)
	for _, amount := range amounts {
		sample.Add(amount, math.NaN())
	}
	return sample
}

// fitFirst fits the first sample, beside the others.
func fitFirst(t *testing.T, samples ...*forecast.Sample) forecast.Laws {
	t.Helper()
	fitted, err := forecast.Fit(samples, forecast.Spread{})
	if err != nil {
		t.Fatal(err)
	}
	return fitted[0]
}

func routeOf(demand forecast.Laws) *restockv1.Route {
	return &restockv1.Route{Capacity: capacity, Customers: []*restockv1.Customer{
		{ToDepot: new(1.0), Delivery: demand.Delivery, Pickup: demand.Pickup, Correlation: demand.Correlation},
	}}
}

// moments samples a route's first delivery.
func moments(t *testing.T, route *restockv1.Route) (mean, sd float64) {
	sampler, err := simulate.NewSampler(route)
	if err != nil {
		t.Fatal(err)
	}
	amounts := make([]float64, 20_000)
	for day := range amounts {
		amounts[day] = sampler.Day(9, uint64(day))[0].Delivery
	}
	return stat.MeanStdDev(amounts, nil)
}

func TestKnownLawsAreRecovered(t *testing.T) {
	for _, c := range []struct {
		law, kind string
		nothing   float64
	}{
		{"gamma: {mean: 200, sd: 90}", "gamma", 0},
		{"gamma: {mean: 200, sd: 90}, zero_probability: 0.3", "gamma", 0.3},
		{"gamma: {mean: 900, sd: 400}, max: 6000", "gamma", 0},
		{"lognormal: {mean: 50, sd: 30}", "lognormal", 0},
		{"normal: {mean: 50, sd: 12}", "normal", 0},
		{"poisson: {mean: 1.5}", "poisson", 0},
		{"poisson: {mean: 2}, zero_probability: 0.4", "poisson", 0.4},
		{"binomial: {trials: 8, probability: 0.6}", "binomial", 0},
		{"binomial: {trials: 8, probability: 0.6}, zero_probability: 0.2", "binomial", 0.2},
		{"negative_binomial: {mean: 4, sd: 4}", "negative binomial", 0},
		{"negative_binomial: {mean: 12, sd: 6}, zero_probability: 0.25", "negative binomial", 0.25},
		{"table: {values: [6, 12, 48], weights: [5, 3, 1]}", "table of 3", 0},
		{"table: {values: [250, 500, 1500]}, zero_probability: 0.1", "table of 3", 0.1},
		{"uniform: {low: 0, high: 90}", "table", 0},
		{"fixed: 12.5, zero_probability: 0.5", "always 12.5", 0.5},
	} {
		t.Run(c.law, func(t *testing.T) {
			customer := "delivery: {" + c.law + "}"
			fitted := fitFirst(t, draw(t, customer, 6000, 1))
			described := laws.Describe(fitted.Delivery)
			if !strings.HasPrefix(described, c.kind) || math.Abs(fitted.Delivery.GetZeroProbability()-c.nothing) > 0.025 || fitted.Pickup != nil {
				t.Errorf("fitted %s", described)
			}
			mean, sd := moments(t, routeOf(fitted))
			trueMean, trueSD := moments(t, parse(t, "{capacity: 1000, customers: [{to_depot: 1, "+customer+"}]}"))
			if math.Abs(mean/trueMean-1) > 0.04 || math.Abs(sd/trueSD-1) > 0.05 {
				t.Errorf("%s has mean %v and sd %v; want %v and %v", described, mean, sd, trueMean, trueSD)
			}
		})
	}
}

func TestCorrelationIsTheCopulasOwn(t *testing.T) {
	// Pearson's coefficient is well under the parameter for each of these.
	for _, written := range []string{
		"delivery: {lognormal: {mean: 10, sd: 20}}, pickup: {lognormal: {mean: 10, sd: 20}}",
		"delivery: {gamma: {mean: 50, sd: 20}}, pickup: {gamma: {mean: 50, sd: 20}, zero_probability: 0.7}",
		"delivery: {poisson: {mean: 0.5}}, pickup: {binomial: {trials: 1, probability: 0.4}}",
	} {
		for _, rho := range []float64{-0.6, 0.7} {
			got := fitFirst(t, draw(t, fmt.Sprintf("%s, correlation: %v", written, rho), 4000, 2)).Correlation
			if math.Abs(got-rho) > 0.05 {
				t.Errorf("%s: got %v, want %v", written, got, rho)
			}
		}
	}
}

func TestThinEvidenceGivesLittleCorrelation(t *testing.T) {
	const written = "delivery: {gamma: {mean: 50, sd: 20}}, pickup: {poisson: {mean: 3}}"
	var invented int
	var mean float64
	for seed := range uint64(100) {
		if fitFirst(t, draw(t, written, 20, seed)).Correlation != 0 {
			invented++
		}
		mean += fitFirst(t, draw(t, written+", correlation: 0.4", 20, seed)).Correlation / 100
	}
	if invented > 10 || mean < 0.05 || mean > 0.3 {
		t.Errorf("a correlation was invented %d times in 100, and a true 0.4 gave %v on average", invented, mean)
	}
}

func TestFewVisitsBorrowTheirSpread(t *testing.T) {
	others := draw(t, "delivery: {gamma: {mean: 50, sd: 20}}", 2000, 3)
	fitted := fitFirst(t, deliveries(300), others)
	if law := fitted.Delivery.GetGamma(); !fitted.FewVisits || law.GetMean() != 300 || math.Abs(law.GetSd()-120) > 6 {
		t.Errorf("fitted %v", fitted)
	}
	counts := fitFirst(t, deliveries(6, 6), draw(t, "delivery: {poisson: {mean: 20}}", 500, 3))
	equal(t, laws.Describe(counts.Delivery), "poisson 6.00 ± 2.45")

	lone := []*forecast.Sample{deliveries(300.5)}
	_, err := forecast.Fit(lone, forecast.Spread{})
	equal(t, err, forecast.ErrNoSpread)
	given, _ := forecast.Fit(lone, forecast.Spread{CV: 0.2})
	equal(t, laws.Describe(given[0].Delivery), "gamma 300 ± 60.1")
}

func TestEveryHistoryGivesALawThatHoldsItsAmounts(t *testing.T) {
	amount := rapid.OneOf(
		rapid.Just(0.0), rapid.Just(7.0), rapid.Map(rapid.IntRange(0, 4), func(n int) float64 { return float64(n) }),
		rapid.Map(rapid.IntRange(1, 9_000_000), func(n int) float64 { return float64(n) / 1000 }))
	rapid.Check(t, func(t *rapid.T) {
		samples := []*forecast.Sample{forecast.NewSample(capacity, 1), deliveries(2, 3, 5, 9)}
		values := rapid.SliceOfN(amount, 1, 6).Draw(t, "values")
		recorded := []float64{0}
		for range rapid.IntRange(1, 80).Draw(t, "visits") {
			delivery := rapid.SampledFrom(values).Draw(t, "delivery")
			samples[0].Add(delivery, rapid.SampledFrom(values).Draw(t, "pickup"))
			recorded = append(recorded, delivery)
		}
		all, err := forecast.Fit(samples, forecast.Spread{})
		if err != nil {
			t.Fatal(err)
		}
		fitted := all[0]
		if err := solver.Check(routeOf(fitted)); err != nil {
			t.Fatal(err, fitted)
		}
		slices.Sort(recorded)
		highest := recorded[len(recorded)-1]
		if slices.Contains(fitted.Typos, highest) && reachOf(fitted.Delivery) < highest {
			highest = recorded[len(recorded)-2]
		}
		if reach := reachOf(fitted.Delivery); reach < highest || (fitted.Delivery == nil) != (highest == 0) {
			t.Fatalf("%v reaches %v, but %v was recorded", fitted.Delivery, reach, highest)
		}
	})
}

func reachOf(law *restockv1.Law) float64 {
	limit := max(law.GetMax(), capacity)
	switch kind := law.GetKind().(type) {
	case *restockv1.Law_Fixed:
		return kind.Fixed
	case *restockv1.Law_Table:
		return kind.Table.Values[len(kind.Table.Values)-1]
	case *restockv1.Law_Binomial:
		return min(limit, float64(kind.Binomial.GetTrials()))
	}
	return limit
}

func TestAStatedLawKeepsItsMeanPastTheCapacity(t *testing.T) {
	for _, law := range []*restockv1.Law{
		laws.Spread{Poisson: true}.Around(990, capacity),
		laws.Spread{CV: 0.5}.Around(990, capacity),
		laws.Spread{Whole: true}.Stated(990, 300, capacity),
	} {
		if mean, _ := moments(t, routeOf(forecast.Laws{Delivery: law})); math.Abs(mean-990) > 10 {
			t.Errorf("%v has the mean %v", law, mean)
		}
	}
}

func TestOneTypoIsLeftOutOfAFit(t *testing.T) {
	usual := []float64{126.5, 165.3, 102.7, 210.1, 180, 140.9, 199.2, 151, 171.4}
	clean, typed := fitFirst(t, deliveries(usual...)), fitFirst(t, deliveries(append([]float64{1264}, usual...)...))
	equal(t, laws.Describe(typed.Delivery), laws.Describe(clean.Delivery))
	if len(clean.Typos) > 0 || !slices.Equal(typed.Typos, []float64{1264}) || typed.Deliveries != 10 {
		t.Errorf("the typos are %v without one and %v with one, in %d visits", clean.Typos, typed.Typos, typed.Deliveries)
	}
}

func TestAStopWithNoVisitsIsLikeTheOthers(t *testing.T) {
	fitted := fitFirst(t, deliveries(), draw(t, "delivery: {gamma: {mean: 50, sd: 10}}", 500, 1), draw(t, "delivery: {gamma: {mean: 150, sd: 30}}", 500, 2))
	// It may be as small as the one or as large as the other, so it varies more than either.
	if law := fitted.Delivery.GetGamma(); fitted.Deliveries != 0 || math.Abs(law.GetMean()-100) > 3 || law.GetSd() < 50 || fitted.Pickup != nil {
		t.Errorf("fitted %v", fitted)
	}
}
