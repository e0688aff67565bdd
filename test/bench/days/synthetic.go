//go:build unix

package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"text/tabwriter"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/simulate"
)

const (
	stops     = 24
	freshDays = 50
)

// A kind of round has stops that each ask for 2 to 10 units, and a vehicle for 50.
type kind struct {
	name                string
	unit                float64
	spread              laws.Spread
	deliveries, pickups bool
}

var kinds = []kind{
	{"Crates delivered", 1, laws.Spread{Poisson: true}, true, false},
	{"Kilograms collected", 20, laws.Spread{CV: 0.4}, false, true},
	{"Crates both ways", 1, laws.Spread{Poisson: true}, true, true},
}

// A trial writes each mean as the true one times one of its factors, drawn at random.
type trial struct {
	name    string
	factors []float64
	days    int
	target
}

var trials = []trial{
	{"Means 40 % low", []float64{0.6}, 20, target{0.6, 0.1}},
	{"Means 40 % high", []float64{1.4}, 20, target{0.6, 0.1}},
	{"Means 40 % off either way", []float64{0.6, 1.4}, 20, target{0.6, 0.1}},
	{"Laws right", []float64{1}, 40, target{0.3, 0.05}},
}

func benchSynthetic(ctx context.Context, fleets int) error {
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)
	fmt.Fprint(w, "Cost above the true laws' policy\tDays learnt\tWithout learning\t")
	for _, k := range kinds {
		fmt.Fprintf(w, "%s\t", k.name)
	}
	fmt.Fprintln(w, "All three\tTarget")
	for _, t := range trials {
		var learnt, written []float64
		var columns string
		for _, k := range kinds {
			for seed := range uint64(fleets) {
				with, without, err := t.run(ctx, k, seed)
				if err != nil {
					return err
				}
				learnt, written = append(learnt, with), append(written, without)
			}
			columns += summary(learnt[len(learnt)-fleets:]) + "\t"
		}
		fmt.Fprintf(w, "%s\t%d\t%s\t%s%s\t%s\n", t.name, t.days, summary(written), columns, summary(learnt), t.verdict(stat.Mean(learnt, nil)))
	}
	return w.Flush()
}

func summary(percents []float64) string {
	mean, sd := stat.MeanStdDev(percents, nil)
	return fmt.Sprintf("%.2f ± %.2f %%", mean, stat.StdErr(sd, float64(len(percents))))
}

// run returns by how many percent one round costs more than under the policy of its true
// laws, with learning and without. All three drive the same fresh days. Those share one
// date, so that each is forecast from the same recorded days and from its own pace.
func (t trial) run(ctx context.Context, k kind, seed uint64) (learnt, written float64, err error) {
	truth, learning, fixed := k.route(seed, []float64{1}), k.route(seed, t.factors), k.route(seed, t.factors)
	learning.Learn = true
	sampler, err := simulate.NewSampler(truth)
	if err != nil {
		return 0, 0, err
	}
	days := make([]*restockv1.Day, t.days+freshDays)
	for d := range days {
		days[d] = &restockv1.Day{Date: time.Date(2026, 1, 5+min(d, t.days), 0, 0, 0, 0, time.UTC).Format(time.DateOnly)}
		for i, wanted := range sampler.Amounts(seed, uint64(d)) {
			days[d].Visits = append(days[d].Visits, &restockv1.Visit{Customer: truth.Customers[i].Id, Wanted: wanted})
		}
	}
	var costs [3]float64
	for i, route := range []*restockv1.Route{truth, learning, fixed} {
		result, err := forecast.Backtest(ctx, route, days, forecast.BacktestOptions{From: days[t.days].Date})
		if err != nil {
			return 0, 0, err
		}
		costs[i] = result.Rules[2].MeanCost
	}
	return 100 * (costs[1]/costs[0] - 1), 100 * (costs[2]/costs[0] - 1), nil
}

// route winds once around the depot, now nearer and now further.
func (k kind) route(seed uint64, factors []float64) *restockv1.Route {
	random, mistakes := rand.New(rand.NewPCG(seed, 1)), rand.New(rand.NewPCG(seed, 2))
	route := &restockv1.Route{Id: "synthetic", Capacity: 50 * k.unit}
	law := func(has bool) *restockv1.Law {
		mean := k.unit * (2 + 8*random.Float64()) * factors[mistakes.IntN(len(factors))]
		if !has {
			return nil
		}
		return k.spread.Around(mean, route.Capacity)
	}
	var x, y float64
	for i := range stops {
		radius := 11 + 7*math.Sin(0.7*float64(i)) + 3*random.Float64()
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / stops)
		if i > 0 {
			route.Customers[i-1].ToNext = new(math.Hypot(radius*cos-x, radius*sin-y))
		}
		x, y = radius*cos, radius*sin
		route.Customers = append(route.Customers, &restockv1.Customer{
			Id: strconv.Itoa(i + 1), ToDepot: &radius, Delivery: law(k.deliveries), Pickup: law(k.pickups),
		})
	}
	return route
}
