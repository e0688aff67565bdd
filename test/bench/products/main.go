// This program measures the solvers for several products against their targets;
// "make bench-products" runs it from the root of the repository.
//
// Times are solve_seconds: from the parsed route to the encoded policy.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

const routesDir = "solver/testdata/products/"

// reference is a route's entry in expected.json.
type reference struct {
	Optimum   float64 `json:"expected_cost"`
	Tolerance float64 `json:"relative_tolerance"`
	Lookahead float64 `json:"lookahead_cost"`
	Error     float64 `json:"standard_error"`
}

type bench struct {
	ctx        context.Context
	python     string
	days       int
	references map[string]reference
}

func main() {
	b := bench{ctx: context.Background()}
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python `program` with NumPy and SciPy, for the baseline")
	flag.IntVar(&b.days, "days", 100_000, "how many days each policy is driven")
	flag.Parse()

	fmt.Printf("%s/%s, %d cores, %s\n\n", runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0), runtime.Version())
	fmt.Println("| Work | Measured | Must reach | Aim |\n|---|---|---|---|")
	// A missed target is a result; only what cannot be measured is a failure.
	failed := false
	for _, measure := range []func() error{b.readReferences, b.exactCosts, b.againstNumPy, b.tankerSpeed, b.tankerCost, b.gaps} {
		if err := measure(); err != nil {
			fmt.Fprintln(os.Stderr, "bench:", err)
			failed = true
		}
	}
	if failed {
		os.Exit(1)
	}
}

func (b *bench) readReferences() error {
	data, err := os.ReadFile(routesDir + "expected.json")
	if err != nil {
		return err
	}
	return json.Unmarshal(data, &b.references)
}

func readRoute(name string) (*restockv1.Route, error) {
	return routefile.Read(routesDir + name + ".json")
}

// timeSolve solves a route again and again for about a second, and returns the median time.
func (b *bench) timeSolve(route *restockv1.Route, method solver.Method) (result *solver.Result, median float64, err error) {
	var seconds []float64
	for start := time.Now(); len(seconds) < 7 || time.Since(start) < time.Second; {
		if result, err = solver.Solve(b.ctx, route, solver.Options{Method: method}); err != nil {
			return nil, 0, err
		}
		seconds = append(seconds, result.Summary.SolveSeconds)
	}
	slices.Sort(seconds)
	return result, seconds[len(seconds)/2], nil
}

// target is a figure to reach, and whether it was.
type target struct {
	figure string
	met    bool
}

func (t target) String() string {
	switch {
	case t.figure == "":
		return ""
	case t.met:
		return t.figure + ": met"
	}
	return t.figure + ": MISSED"
}

func printRow(work, measured string, must, aim target) {
	fmt.Printf("| %s | %s | %v | %v |\n", work, measured, must, aim)
}
