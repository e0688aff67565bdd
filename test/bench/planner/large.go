//go:build unix

package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"runtime"
	"syscall"
	"time"

	"github.com/restockd/restock/planner"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const largeCustomers, largeVehicles = 1000, 20

// benchLarge plans 1,000 synthetic customers twice: for their laws, and for their means
// as fixed amounts. Both plans are then costed under the laws.
func benchLarge(chosen *regexp.Regexp, seconds float64, seed uint64) error {
	for _, size := range []struct {
		name string
		// loads is the most vehiclefuls that a round may expect.
		loads float64
	}{{"large-one-load", 1}, {"large-three-loads", 3}} {
		if !chosen.MatchString(size.name) {
			continue
		}
		random, known := scatter(size.loads)
		var costs [2]float64
		var took time.Duration
		for i, route := range []*restockv1.Route{random, known} {
			start := time.Now()
			plan, err := planner.Plan(context.Background(), &restockv1.PlanRoundsRequest{
				Routes: []*restockv1.Route{route}, Vehicles: largeVehicles, MaxLoad: size.loads * route.Capacity, Seconds: seconds, Seed: seed,
			}, planner.Options{})
			if err != nil {
				return fmt.Errorf("%s: %w", size.name, err)
			}
			took = max(took, time.Since(start))
			if costs[i], err = costOf(random, ordersOf(plan)); err != nil {
				return err
			}
		}
		fmt.Printf("%s: %.1f planned for the laws, %.1f planned for the means: %.2f %% lower. Longest run %.1f s; peak memory %d MiB.\n",
			size.name, costs[0], costs[1], 100*(1-costs[0]/costs[1]), took.Seconds(), peakMemory()>>20)
	}
	return nil
}

// scatter spreads customers evenly over a square with the depot at its centre. Each has
// a Poisson demand with a mean from 1 to 9, and together they fill 95 % of the rounds.
func scatter(loads float64) (random, known *restockv1.Route) {
	source := rand.New(rand.NewPCG(1, 1))
	points, total := [][2]float64{{50, 50}}, 0.0
	var laws, means []*restockv1.Law
	for range largeCustomers {
		mean := float64(1 + source.IntN(9))
		points, total = append(points, [2]float64{100 * source.Float64(), 100 * source.Float64()}), total+mean
		laws, means = append(laws, poisson(mean)), append(means, &restockv1.Law{Kind: &restockv1.Law_Fixed{Fixed: mean}})
	}
	leg := func(a, b int) float64 { return math.Hypot(points[a][0]-points[b][0], points[a][1]-points[b][1]) }
	capacity := math.Ceil(total / 0.95 / largeVehicles / loads)
	return deliveries(capacity, laws, leg), deliveries(capacity, means, leg)
}

func ordersOf(plan *restockv1.RoundsPlan) (orders []*restockv1.RoundOrder) {
	for _, round := range plan.Rounds {
		order := &restockv1.RoundOrder{}
		for _, customer := range round.Route.Customers {
			order.Customers = append(order.Customers, customer.Id)
		}
		orders = append(orders, order)
	}
	return orders
}

func peakMemory() int64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only on bad arguments.
	if runtime.GOOS == "darwin" {
		return usage.Maxrss
	}
	return usage.Maxrss << 10
}
