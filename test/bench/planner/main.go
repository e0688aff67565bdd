//go:build unix

// This program measures the planner: on instances with published costs, and on a large
// synthetic one against planning for the mean demands. "make bench-planner" runs it.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"regexp"
	"slices"
	"time"

	"github.com/restockd/restock/internal/roads"
	"github.com/restockd/restock/planner"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// A published cost has three decimals, and its rounds were reproduced to this.
const printedTo = 0.002

func main() {
	data := flag.String("data", "../shared/data/vrpsd", "the `folder` of optima.csv and its instances")
	only := flag.String("only", "", "measure only the instances whose names match this `pattern`; the large ones are named large-…")
	seconds := flag.Float64("seconds", 10, "the time for each published instance; a large one gets six times this")
	seed := flag.Uint64("seed", 1, "the search's seed")
	flag.Parse()
	chosen, err := regexp.Compile(*only)
	if err == nil {
		err = benchPublished(*data, chosen, *seconds, *seed)
	}
	if err == nil {
		err = benchLarge(chosen, 6**seconds, *seed)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func benchPublished(dir string, chosen *regexp.Regexp, seconds float64, seed uint64) error {
	instances, err := readInstances(dir)
	if err != nil {
		return err
	}
	instances = slices.DeleteFunc(instances, func(in instance) bool { return !chosen.MatchString(in.name) })
	if len(instances) == 0 {
		return nil
	}
	const layout = "%-22v %10v %10v %9v %11v %10v\n"
	fmt.Printf(layout, "Instance", "Published", "Found", "Gap", "Reached in", "Tries")
	var gaps, times []float64
	var mean float64
	met := 0
	for _, in := range instances {
		in.request.Seconds, in.request.Seed = seconds, seed
		plan, reached, err := timeToReach(in)
		if err != nil {
			return fmt.Errorf("%s: %w", in.name, err)
		}
		gap := 100 * (plan.ExpectedCost/in.published - 1)
		if plan.ExpectedCost <= in.published+printedTo {
			met++
		}
		gaps, times, mean = append(gaps, gap), append(times, reached), mean+gap/float64(len(instances))
		fmt.Printf(layout, in.name, fmt.Sprintf("%.3f", in.published), fmt.Sprintf("%.3f", plan.ExpectedCost),
			fmt.Sprintf("%.3f %%", gap), fmt.Sprintf("%.3f s", reached), plan.Iterations)
	}
	slices.Sort(times)
	median := (times[(len(times)-1)/2] + times[len(times)/2]) / 2
	fmt.Printf("\nMet %d of %d. Mean gap %.4f %%, worst %.4f %%. Median time to reach a published cost %.3f s.\n\n",
		met, len(instances), mean, slices.Max(gaps), median)
	return nil
}

// timeToReach plans an instance. It then solves each plan that the progress showed,
// and returns the time from the call to the first that was as cheap as the published one.
func timeToReach(in instance) (*restockv1.RoundsPlan, float64, error) {
	var shown []*restockv1.PlanProgress
	var times []float64
	start := time.Now()
	plan, err := planner.Plan(context.Background(), in.request, planner.Options{Progress: func(p *restockv1.PlanProgress) {
		if len(p.Rounds) > 0 && (len(shown) == 0 || p.EstimatedCost != shown[len(shown)-1].EstimatedCost) {
			shown, times = append(shown, p), append(times, time.Since(start).Seconds())
		}
	}})
	took := time.Since(start).Seconds()
	if err != nil || plan.ExpectedCost > in.published+printedTo {
		return plan, math.Inf(1), err
	}
	for i, p := range shown {
		if cost, err := costOf(in.request.Routes[0], p.Rounds); err != nil || cost <= in.published+printedTo {
			return plan, times[i], err
		}
	}
	return plan, took, nil
}

// costOf solves some rounds of a route's customers.
func costOf(route *restockv1.Route, rounds []*restockv1.RoundOrder) (cost float64, err error) {
	legs, err := roads.New(route)
	if err != nil {
		return 0, err
	}
	for _, round := range rounds {
		derived, _, err := legs.Derive(roads.Day{Stops: round.Customers})
		if err != nil {
			return 0, err
		}
		solved, err := solver.Solve(context.Background(), derived, solver.Options{})
		if err != nil {
			return 0, err
		}
		cost += solved.Summary.ExpectedCost
	}
	return cost, nil
}
