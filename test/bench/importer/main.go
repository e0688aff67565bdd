//go:build unix

// This program measures "restock import stops --history" on long logs: its time, its
// peak memory, and how the time grows with the rows. "make bench-importer" runs it.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

// The targets for a million rows, and for ten times as many.
const (
	mostTime   = 5 * time.Second
	mostMemory = 200 << 20
	mostGrowth = 12
)

type usage struct {
	wall, cpu time.Duration
	memory    int64
}

func main() {
	binary := flag.String("restock", "bin/restock", "the program to measure")
	rows := flag.Int("rows", 1_000_000, "the rows of the shorter logs")
	flag.Parse()
	if err := run(*binary, *rows); err != nil {
		log.Fatal(err)
	}
}

// run fails if something cannot be measured. A missed target is a result.
func run(binary string, rows int) error {
	dir, err := os.MkdirTemp("", "restock-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	const layout = "%-10v %-7v %-28v %8v %8v %9v  %v\n"
	fmt.Printf(layout, "Rows", "Stops", "Log", "Time", "CPU", "Memory", "Target")
	var first usage
	for i, w := range []workload{{rows, 1000, false}, {10 * rows, 1000, false}, {rows, 1000, true}, {rows, 20_000, false}} {
		used, err := measure(binary, dir, w)
		if err != nil {
			return err
		}
		target, ok := fmt.Sprintf("under %v and %d MiB", mostTime, mostMemory>>20), used.wall < mostTime
		if i == 0 {
			first = used
		} else if w.rows > rows {
			growth := used.wall.Seconds() / first.wall.Seconds()
			target, ok = fmt.Sprintf("%.1f× the time, at most %d×; under %d MiB", growth, mostGrowth, mostMemory>>20), growth <= mostGrowth
		}
		if !ok || used.memory >= mostMemory {
			target += ": MISSED"
		}
		fmt.Printf(layout, w.rows, w.stops, w.style(), seconds(used.wall), seconds(used.cpu), fmt.Sprint(used.memory>>20, " MiB"), target)
	}
	return nil
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.2f s", d.Seconds()) }

func measure(binary, dir string, w workload) (usage, error) {
	sheet, visits := filepath.Join(dir, "stops.csv"), filepath.Join(dir, "visits.csv")
	if err := w.write(sheet, visits); err != nil {
		return usage{}, err
	}
	var routes, remarks bytes.Buffer
	cmd := exec.Command(binary, "import", "stops", sheet, "--history", visits, "--capacity", "4000")
	cmd.Stdout, cmd.Stderr = &routes, &remarks
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return usage{}, fmt.Errorf("%w: %s", err, &remarks)
	}
	used := usage{wall: time.Since(start), cpu: cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()}
	if fitted := bytes.Count(routes.Bytes(), []byte("delivery:")); fitted != w.stops {
		return usage{}, fmt.Errorf("%d of %d stops were fitted", fitted, w.stops)
	}
	if used.memory = cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss; runtime.GOOS != "darwin" {
		used.memory <<= 10
	}
	return used, nil
}
