//go:build linux

package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// timing is a route solved again and again for about a second.
type timing struct{ median, cost float64 }

func (b bench) time(route *restockv1.Route, options solver.Options) (timing, error) {
	var seconds []float64
	var cost float64
	for start := time.Now(); len(seconds) < 7 || time.Since(start) < time.Second; {
		result, err := solver.Solve(b.ctx, route, options)
		if err != nil {
			return timing{}, err
		}
		seconds, cost = append(seconds, result.Summary.SolveSeconds), result.Summary.ExpectedCost
	}
	return timing{median(seconds), cost}, nil
}

// againstNumPy sets our median against the baseline's best, of three runs of its seven.
func (b bench) againstNumPy() error {
	paper, err := readCase("paper")
	if err != nil {
		return err
	}
	for _, target := range []struct{ steps, must float64 }{{120, 5}, {600, 3}} {
		ours, err := b.time(paper, solver.Options{Step: paper.Capacity / target.steps, Quadrature: solver.Density})
		if err != nil {
			return err
		}
		theirs := math.Inf(1)
		for range 3 {
			cost, seconds, err := b.runNumPy(int(target.steps))
			if err != nil {
				return err
			}
			if math.Abs(cost-ours.cost) > 1e-4 {
				return fmt.Errorf("at %v steps the baseline's cost is %v, and ours %v", target.steps, cost, ours.cost)
			}
			theirs = min(theirs, seconds)
		}
		ratio := theirs / ours.median
		printRow(fmt.Sprintf("The paper's example at %v steps", target.steps),
			fmt.Sprintf("%.3g ms; NumPy %.3g ms; %.1f× faster", 1e3*ours.median, 1e3*theirs, ratio),
			verdict(fmt.Sprintf("%v×", target.must), ratio >= target.must), verdict("10×", ratio >= 10))
	}
	return nil
}

func (b bench) runNumPy(steps int) (cost, seconds float64, err error) {
	cmd := exec.CommandContext(b.ctx, b.python, "test/bench/solver/numpy_baseline.py", strconv.Itoa(steps))
	// Left to itself, OpenBLAS picks its best kernels and all cores.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "OPENBLAS_") })
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return 0, 0, fmt.Errorf("the baseline needs python3-numpy, python3-scipy and libopenblas0-pthread: %w", err)
	}
	_, err = fmt.Sscan(string(output), &cost, &seconds)
	return cost, seconds, err
}

func (b bench) deliveriesOnly() error {
	ours, err := b.time(poissonRoute(), solver.Options{})
	if err != nil {
		return err
	}
	micros := 1e6 * ours.median
	printRow("31 customers, deliveries only, Poisson, capacity 100", fmt.Sprintf("%.0f µs", micros),
		verdict("250 µs", micros <= 250), verdict("100 µs", micros <= 100))
	return nil
}

func (b bench) slowestCase() error {
	paths, err := filepath.Glob(filepath.Join(casesDir, "*.json"))
	if err != nil {
		return err
	}
	slowest, seconds := "", 0.0
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".json")
		if name == "expected" {
			continue
		}
		route, err := readCase(name)
		if err != nil {
			return err
		}
		ours, err := b.time(route, solver.Options{})
		if err != nil {
			return err
		}
		if ours.median > seconds {
			slowest, seconds = name, ours.median
		}
	}
	printRow("The slowest test route, default step", fmt.Sprintf("%.3f s (%s)", seconds, slowest),
		verdict("0.5 s", seconds <= 0.5), verdict("0.1 s", seconds <= 0.1))
	return nil
}

func (b bench) moreCustomers() error {
	for _, name := range []string{"paper", "linen", "bins"} {
		route, err := readCase(name)
		if err != nil {
			return err
		}
		ratio, err := b.growth(route, 10)
		if err != nil {
			return err
		}
		count := len(route.Customers)
		printRow(fmt.Sprintf("Ten times the customers: %s, %d to %d", name, count, 10*count),
			fmt.Sprintf("%.1f× the time", ratio), verdict("12×", ratio <= 12), "")
	}
	return nil
}

// growth is the median of how much longer a route takes when repeated. The two take
// turns of equal work, since a shared machine's speed drifts from second to second.
func (b bench) growth(route *restockv1.Route, times int) (float64, error) {
	long := repeat(route, times)
	var ratios []float64
	for start := time.Now(); len(ratios) < 7 || time.Since(start) < 2*time.Second; {
		var shortMean float64
		for range times {
			result, err := solver.Solve(b.ctx, route, solver.Options{})
			if err != nil {
				return 0, err
			}
			shortMean += result.Summary.SolveSeconds / float64(times)
		}
		result, err := solver.Solve(b.ctx, long, solver.Options{})
		if err != nil {
			return 0, err
		}
		ratios = append(ratios, result.Summary.SolveSeconds/shortMean)
	}
	return median(ratios), nil
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}
