//go:build linux

// This program measures the solver against its targets; "make bench-solver" runs it
// from the root of the repository.
//
// Times are solve_seconds: from the parsed route to the encoded policy. Memory is
// that of the whole restock program, read from the kernel, so it needs Linux.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"runtime"
)

const casesDir = "solver/testdata/cases"

type bench struct {
	ctx                      context.Context
	binary, released, python string
	routes                   string
	days                     int
}

func main() {
	b := bench{ctx: context.Background()}
	flag.StringVar(&b.binary, "restock", "bin/restock", "today's `program`")
	flag.StringVar(&b.released, "released", "bin/released/b87948f/restock", "the released `program`, to compare with")
	flag.StringVar(&b.routes, "routes", "solver/testdata/lifelike", "`folder` of the routes on which the two are compared")
	flag.IntVar(&b.days, "days", 100_000, "the `number` of days through which their policies are driven")
	only := flag.String("only", "", "measure one `group`: paper or lifelike")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python `program` with NumPy and SciPy, for the baseline")
	flag.Parse()

	fmt.Printf("%s/%s, %d cores, %s\n\n", runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0), runtime.Version())
	fmt.Println("| Work | Measured | Must reach | Aim |\n|---|---|---|---|")
	// A missed target is a result; only what cannot be measured is a failure.
	// Memory goes first, since a child's peak starts from its parent's.
	failed := false
	var measures []func() error
	if *only != "lifelike" {
		measures = append(measures, b.peakMemory, b.againstNumPy, b.deliveriesOnly, b.slowestCase, b.moreCustomers)
	}
	if *only != "paper" {
		measures = append(measures, b.paperFile, b.lifelike)
	}
	for _, measure := range measures {
		if err := measure(); err != nil {
			fmt.Fprintln(os.Stderr, "bench:", err)
			failed = true
		}
	}
	if failed {
		os.Exit(1)
	}
}

func printRow(work, measured, must, aim string) {
	fmt.Printf("| %s | %s | %s | %s |\n", work, measured, must, aim)
}

func verdict(target string, met bool) string {
	if met {
		return target + ": met"
	}
	return target + ": MISSED"
}
