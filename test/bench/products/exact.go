package main

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"slices"

	"google.golang.org/protobuf/encoding/protojson"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

func (b *bench) exactCosts() error {
	worst, worstName, count := 0.0, "", 0
	for _, name := range slices.Sorted(maps.Keys(b.references)) {
		want := b.references[name]
		if want.Optimum == 0 {
			continue
		}
		route, err := readRoute(name)
		if err != nil {
			return err
		}
		result, err := solver.Solve(b.ctx, route, solver.Options{Method: solver.Exact})
		if err != nil {
			return err
		}
		if used := math.Abs(result.Summary.ExpectedCost/want.Optimum-1) / want.Tolerance; used >= worst {
			worst, worstName = used, name
		}
		count++
	}
	printRow(fmt.Sprintf("Exact costs of %d routes", count), fmt.Sprintf("at worst %.0f %% of the tolerance (%s)", 100*worst, worstName),
		target{"Within their tolerances", worst <= 1}, target{})
	return nil
}

// againstNumPy sets our median against the baseline's best of seven, on the reference
// routes in whole units. Those solve in about a millisecond, so it also takes each with
// capacities and amounts three times as large, or twice for the one with four products.
func (b *bench) againstNumPy() error {
	for _, larger := range []bool{false, true} {
		logs, each := 0.0, ""
		names := []string{"two-fuels", "three-feeds", "four-grades", "dairy", "two-goods-one-hold", "big-orders"}
		for _, name := range names {
			route, err := readRoute(name)
			if err != nil {
				return err
			}
			if larger {
				enlarge(route, min(3, uint32(6-len(route.Compartments))))
			}
			ours, seconds, err := b.timeSolve(route, solver.Exact)
			if err != nil {
				return err
			}
			cost, theirs, err := b.runNumPy(route)
			if err != nil {
				return err
			}
			if math.Abs(cost/ours.Summary.ExpectedCost-1) > 1e-8 {
				return fmt.Errorf("on %s the baseline's cost is %v, and ours %v", name, cost, ours.Summary.ExpectedCost)
			}
			logs += math.Log(theirs / seconds)
			each += fmt.Sprintf("; %s %.3g ms, %.1f×", name, 1e3*seconds, theirs/seconds)
		}
		ratio, work := math.Exp(logs/float64(len(names))), "Exact solve against NumPy, the reference routes"
		if larger {
			work = "The same, enlarged"
		}
		printRow(work, fmt.Sprintf("%.1f× faster (geometric mean)%s", ratio, each), target{"5×", ratio >= 5}, target{"20×", ratio >= 20})
	}
	return nil
}

func enlarge(route *restockv1.Route, times uint32) {
	for _, c := range route.Compartments {
		c.Capacity *= float64(times)
	}
	for _, customer := range route.Customers {
		for _, law := range slices.AppendSeq(slices.Collect(maps.Values(customer.Deliveries)), maps.Values(customer.Pickups)) {
			switch kind := law.Kind.(type) {
			case *restockv1.Law_Binomial:
				*kind.Binomial.Trials *= times
			case *restockv1.Law_Poisson:
				*kind.Poisson.Mean *= float64(times)
			case *restockv1.Law_Table:
				// One more keeps the amounts from sharing a divisor, which a grid could use.
				for i, value := range kind.Table.Values {
					kind.Table.Values[i] = value*float64(times) + min(value, 1)
				}
			}
		}
	}
}

func (b *bench) runNumPy(route *restockv1.Route) (cost, seconds float64, err error) {
	input, err := protojson.MarshalOptions{UseProtoNames: true}.Marshal(route)
	if err != nil {
		return 0, 0, err
	}
	cmd := exec.CommandContext(b.ctx, b.python, "test/bench/products/numpy_baseline.py")
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return 0, 0, fmt.Errorf("the baseline needs python3-numpy, python3-scipy and libopenblas0-pthread: %w", err)
	}
	_, err = fmt.Sscan(string(output), &cost, &seconds)
	return cost, seconds, err
}
