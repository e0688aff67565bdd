//go:build linux

package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"gonum.org/v1/gonum/stat"

	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
	"github.com/restockd/restock/solver/simulate"
)

// turns is how often each program solves each route. They alternate, and the median counts.
const turns = 5

// solved is what one program made of a route.
type solved struct {
	seconds []float64
	file    []byte
}

// lifelike sets today's program against the released one, on routes of a real day's size.
func (b bench) lifelike() error {
	paths, err := routefile.List(b.routes)
	if err != nil {
		return err
	}
	var speedups []float64
	for _, path := range paths {
		route, err := routefile.Read(path)
		if err != nil {
			return err
		}
		var ours, theirs solved
		for range turns {
			if err := errors.Join(b.solveWith(b.binary, path, &ours), b.solveWith(b.released, path, &theirs)); err != nil {
				return err
			}
		}
		if err := errors.Join(printSizes(route, ours, theirs), b.printDriven(route, ours, theirs)); err != nil {
			return err
		}
		now, then := median(ours.seconds), median(theirs.seconds)
		printRow(route.Id+": solve", fmt.Sprintf("%.3g ms; released %.4g ms; %.1f× faster", 1e3*now, 1e3*then, then/now), "", "")
		if continuous(route) {
			speedups = append(speedups, then/now)
		}
	}
	mean := stat.GeometricMean(speedups, nil)
	printRow(fmt.Sprintf("Solve time of the %d continuous routes, geometric mean", len(speedups)),
		fmt.Sprintf("%.1f× faster", mean), verdict("5×", mean >= 5), verdict("20×", mean >= 20))
	return nil
}

func (b bench) paperFile() error {
	var ours solved
	if err := b.solveWith(b.binary, filepath.Join(casesDir, "paper.json"), &ours); err != nil {
		return err
	}
	size := len(ours.file)
	printRow("The paper's example, policy file", fmt.Sprintf("%d B", size), verdict("1 KiB", size <= 1024), verdict("512 B", size <= 512))
	return nil
}

func (b bench) solveWith(program, path string, into *solved) error {
	dir, err := os.MkdirTemp("", "restock-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	out := filepath.Join(dir, "policy")
	cmd := exec.CommandContext(b.ctx, program, "solve", path, "--json", "-o", out)
	output, err := cmd.Output()
	if err != nil {
		return fmt.Errorf("%s: %w", cmd, err)
	}
	var summary struct {
		Seconds float64 `json:"solve_seconds"`
	}
	if err := json.Unmarshal(output, &summary); err != nil {
		return err
	}
	into.seconds = append(into.seconds, summary.Seconds)
	into.file, err = os.ReadFile(out)
	return err
}

func continuous(route *restockv1.Route) bool {
	for _, customer := range route.Customers {
		for _, law := range []*restockv1.Law{customer.Delivery, customer.Pickup} {
			switch law.GetKind().(type) {
			case *restockv1.Law_Gamma, *restockv1.Law_Normal, *restockv1.Law_Lognormal, *restockv1.Law_Uniform:
				return true
			}
		}
	}
	return false
}

func printSizes(route *restockv1.Route, ours, theirs solved) error {
	customers := float64(len(route.Customers))
	size := float64(len(ours.file)) / customers
	printRow(route.Id+": policy file, a customer", fmt.Sprintf("%.0f B; released %.0f B", size, float64(len(theirs.file))/customers),
		verdict("250 B", size <= 250), verdict("100 B", size <= 100))
	held, err := heapOf(ours.file)
	if err != nil {
		return err
	}
	held /= customers
	printRow(route.Id+": in memory, a customer", fmt.Sprintf("%.0f B", held), verdict("1,000 B", held <= 1000), verdict("300 B", held <= 300))
	return nil
}

// heapOf measures what the server's cache holds of a policy: its file, its decoded form and its id.
func heapOf(file []byte) (float64, error) {
	const copies = 200
	live := func() float64 {
		var memory runtime.MemStats
		runtime.GC()
		runtime.GC() // the first leaves what pools hold
		runtime.ReadMemStats(&memory)
		return float64(memory.HeapAlloc)
	}
	files, policies := make([][]byte, copies), make([]*policy.Policy, copies)
	before := live()
	for i := range copies {
		var err error
		files[i] = bytes.Clone(file)
		if policies[i], err = policy.Decode(files[i]); err != nil {
			return 0, err
		}
		policies[i].ID()
	}
	after := live()
	runtime.KeepAlive(files)
	runtime.KeepAlive(policies)
	return (after - before) / copies, nil
}

// printDriven drives both policies through the same days, drawn off the grid.
func (b bench) printDriven(route *restockv1.Route, ours, theirs solved) error {
	extra, total := make([]float64, b.days), 0.0
	for i, file := range [][]byte{ours.file, theirs.file} {
		decoded, err := policy.Decode(file)
		if err != nil {
			return err
		}
		days, err := simulate.Outcomes(b.ctx, route, decoded, b.days, 1)
		if err != nil {
			return err
		}
		for day, outcome := range days {
			if i == 0 {
				extra[day] = outcome.Cost
			} else {
				extra[day], total = extra[day]-outcome.Cost, total+outcome.Cost
			}
		}
	}
	mean, sd := stat.MeanStdDev(extra, nil)
	percent := 100 * float64(b.days) / total
	above := mean * percent
	printRow(route.Id+": driven cost above the released policy's", fmt.Sprintf("%.3f %% ± %.3f", above, sd/math.Sqrt(float64(b.days))*percent),
		verdict("0.05 %", above <= 0.05), verdict("0.02 %", above <= 0.02))
	return nil
}
