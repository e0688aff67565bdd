package laws_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/restockd/restock/internal/laws"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/simulate"
)

const capacity = 100

func routeOf(law *restockv1.Law) *restockv1.Route {
	return &restockv1.Route{Capacity: capacity, Customers: []*restockv1.Customer{{ToDepot: new(1.0), Delivery: law}}}
}

// drawn returns the mean and sd of a law as the solver reads it.
func drawn(t *testing.T, law *restockv1.Law) (mean, sd float64) {
	t.Helper()
	sampler, err := simulate.NewSampler(routeOf(law))
	if err != nil {
		t.Fatal(err)
	}
	amounts := make([]float64, 20_000)
	for day := range amounts {
		amounts[day] = sampler.Day(1, uint64(day))[0].Delivery
	}
	return stat.MeanStdDev(amounts, nil)
}

func TestLawsAreMeasuredAndScaledAsTheSolverReadsThem(t *testing.T) {
	for _, written := range []string{
		"fixed: 7", "table: {values: [6, 1, 6.5], weights: [1, 2, 3]}, zero_probability: 0.2", "uniform: {low: 10, high: 30}",
		"normal: {mean: 5, sd: 10}", "lognormal: {mean: 20, sd: 10}", "gamma: {shape: 2, rate: 0.1}, zero_probability: 0.3",
		"gamma: {mean: 90, sd: 30}", "gamma: {mean: 90, sd: 30}, max: 400", "poisson: {mean: 3}", "poisson: {mean: 6}, max: 7",
		"binomial: {trials: 8, probability: 0.8}", "negative_binomial: {mean: 4, sd: 4}",
	} {
		route, err := routefile.Parse("", []byte("customers: [{delivery: {"+written+"}}]"))
		if err != nil {
			t.Fatal(err)
		}
		law := route.Customers[0].Delivery
		wantMean, wantSD := drawn(t, law)
		if mean, variance := laws.Moments(law, capacity); math.Abs(mean/wantMean-1) > 0.03 || math.Abs(math.Sqrt(variance)-wantSD) > 0.03*wantSD {
			t.Errorf("%s: measured %v ± %v, drew %v ± %v", written, mean, math.Sqrt(variance), wantMean, wantSD)
		}
		for _, factor := range []float64{0.55, 1.7} {
			scaled := laws.Scale(law, factor, capacity, laws.Whole(law))
			if mean, _ := drawn(t, scaled); math.Abs(mean/wantMean/factor-1) > 0.05 || laws.Whole(scaled) != laws.Whole(law) {
				t.Errorf("%s times %v is %v, with a mean of %v", written, factor, scaled, mean)
			}
		}
	}
}

func TestTiltMovesTheMeanAndKeepsTheAmounts(t *testing.T) {
	table := laws.NewTable([]float64{4, 2, 2, 9}, []float64{3, 3, 3, 1})
	for _, target := range []float64{2.5, 5} {
		tilted := table.Tilt(target)
		if mean, _ := tilted.Moments(); math.Abs(mean-target) > 0.01 || len(tilted.Values) != 3 || table.Chance(2) != 0.6 {
			t.Errorf("%v tilted to %v is %v", table, target, tilted)
		}
	}
}
