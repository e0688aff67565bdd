//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"

	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const mebibyte = 1 << 20

// peakMemory solves at 600 steps with 8 customers and with 800. Reading the longer
// route takes memory too, so each is set against the same route on a trivial grid.
func (b bench) peakMemory() error {
	paper, err := readCase("paper")
	if err != nil {
		return err
	}
	for _, route := range []*restockv1.Route{paper, repeat(paper, 100)} {
		idle, _, err := b.solveApart(route, "6")
		if err != nil {
			return err
		}
		peak, policy, err := b.solveApart(route, "0.01")
		if err != nil {
			return err
		}
		printRow(fmt.Sprintf("Peak memory at 600 steps, %d customers", len(route.Customers)),
			fmt.Sprintf("%.0f MiB, %.0f of them for the solve; a policy file of %.2f MiB", peak, peak-idle, policy),
			verdict("100 MiB", peak <= 100), "")
	}
	return nil
}

// solveApart returns the peak memory of "restock solve" and the size of its policy, in MiB.
func (b bench) solveApart(route *restockv1.Route, step string) (peak, policy float64, err error) {
	text, err := routefile.Marshal(route)
	if err != nil {
		return 0, 0, err
	}
	dir, err := os.MkdirTemp("", "restock-bench-")
	if err != nil {
		return 0, 0, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "route.yaml")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		return 0, 0, err
	}

	cmd := exec.CommandContext(b.ctx, b.binary, "solve", path, "--step", step, "--json")
	output, err := cmd.Output()
	if err != nil {
		return 0, 0, fmt.Errorf("%s: %w", cmd, err)
	}
	var summary struct {
		PolicyBytes float64 `json:"policy_bytes"`
	}
	err = json.Unmarshal(output, &summary)
	return float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / mebibyte, summary.PolicyBytes / mebibyte, err
}
