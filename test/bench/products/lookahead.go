package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/simulate"
)

// gaps drives both methods' policies through the same days, where most of the noise
// cancels. Each route is taken as it is, and again with its customers' laws in reverse
// order. A compartment is shared if two products, or goods and material, compete for it.
func (b *bench) gaps() error {
	for _, kind := range []struct {
		work      string
		names     []string
		must, aim float64
	}{
		{"own compartments", []string{"two-fuels", "three-feeds", "four-grades", "split-body"}, 0.5, 0.2},
		{"shared compartments", []string{"dairy", "big-orders", "two-goods-one-hold", "two-goods-continuous"}, 1, 0.4},
	} {
		worst, noise, each := math.Inf(-1), 0.0, ""
		for _, name := range kind.names {
			route, err := readRoute(name)
			if err != nil {
				return err
			}
			each += "; " + name
			for range 2 {
				gap, standardError, err := b.gap(route)
				if err != nil {
					return err
				}
				if each += fmt.Sprintf(" %.2f", gap); gap > worst {
					worst, noise = gap, standardError
				}
				reverseLaws(route.Customers)
			}
		}
		printRow("Look-ahead above the optimum, "+kind.work, fmt.Sprintf("at worst %.2f ± %.2f %%%s", worst, noise, each),
			target{fmt.Sprint(kind.must, " %"), worst <= kind.must}, target{fmt.Sprint(kind.aim, " %"), worst <= kind.aim})
	}
	return nil
}

func reverseLaws(customers []*restockv1.Customer) {
	for i, a := range customers[:len(customers)/2] {
		b := customers[len(customers)-1-i]
		a.Deliveries, b.Deliveries, a.Pickups, b.Pickups = b.Deliveries, a.Deliveries, b.Pickups, a.Pickups
	}
}

func (b *bench) gap(route *restockv1.Route) (percent, standardError float64, err error) {
	var exact, lookahead []float64
	var group errgroup.Group
	group.Go(func() (err error) { exact, err = b.drive(route, solver.Exact, 1); return err })
	group.Go(func() (err error) { lookahead, err = b.drive(route, solver.Lookahead, 1); return err })
	if err := group.Wait(); err != nil {
		return 0, 0, err
	}
	floats.Sub(lookahead, exact)
	percent, standardError = percentOf(lookahead, stat.Mean(exact, nil))
	return percent, standardError, nil
}

func percentOf(costs []float64, base float64) (percent, standardError float64) {
	mean, deviation := stat.MeanStdDev(costs, nil)
	return 100 * mean / base, 100 * deviation / math.Sqrt(float64(len(costs))) / base
}

func (b *bench) drive(route *restockv1.Route, method solver.Method, seed uint64) (costs []float64, err error) {
	result, err := solver.Solve(b.ctx, route, solver.Options{Method: method})
	if err != nil {
		return nil, err
	}
	days, err := simulate.Outcomes(b.ctx, route, result.Policy, b.days, seed)
	for _, day := range days {
		costs = append(costs, day.Cost)
	}
	return costs, err
}

// tankerCost takes four times the days, since nothing cancels their noise.
func (b *bench) tankerCost() error {
	route, err := readRoute("tanker")
	if err != nil {
		return err
	}
	var runs [4][]float64
	var group errgroup.Group
	for i := range runs {
		group.Go(func() (err error) { runs[i], err = b.drive(route, solver.Auto, uint64(i+1)); return err })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	want := b.references["tanker"]
	percent, noise := percentOf(slices.Concat(runs[:]...), want.Lookahead)
	printRow(fmt.Sprintf("tanker, above its reference of %v ± %v", want.Lookahead, want.Error), fmt.Sprintf("%+.3f ± %.3f %%", percent-100, noise),
		target{"0.2 %", percent <= 100.2}, target{"Below it", percent < 100})
	return nil
}

func (b *bench) tankerSpeed() error {
	route, err := readRoute("tanker")
	if err != nil {
		return err
	}
	result, seconds, err := b.timeSolve(route, solver.Auto)
	if err != nil {
		return err
	}
	printRow("tanker: solve", fmt.Sprintf("%.1f ms", 1e3*seconds), target{"0.5 s", seconds <= 0.5}, target{"50 ms", seconds <= 0.05})
	size := len(result.File)
	printRow("tanker: policy", fmt.Sprintf("%d bytes", size), target{"64 KB", size <= 64_000}, target{"16 KB", size <= 16_000})

	// Each product is anywhere from 2 % short to full, so that about one report in seven is short.
	random, reports := rand.New(rand.NewPCG(1, 1)), make([]*restockv1.Report, 1000)
	for i := range reports {
		reports[i] = &restockv1.Report{Customer: fmt.Sprint(1 + i%len(route.Customers)), Goods: map[string]float64{}, Space: map[string]float64{}}
		for _, c := range route.Compartments {
			goods := c.Capacity * (1.02*random.Float64() - 0.02)
			reports[i].Goods[c.Id], reports[i].Space[c.Id] = goods, c.Capacity-max(goods, 0)
		}
	}
	start, count := time.Now(), 0
	for ; time.Since(start) < time.Second; count += len(reports) {
		for _, report := range reports {
			if _, err := result.Policy.Decide(report); err != nil {
				return err
			}
		}
	}
	micros := 1e6 * time.Since(start).Seconds() / float64(count)
	printRow("tanker: one decision, with its steps", fmt.Sprintf("%.2f µs", micros), target{"50 µs", micros <= 50}, target{"5 µs", micros <= 5})
	return nil
}
