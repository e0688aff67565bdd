//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/restockd/restock/forecast"
)

const firstMeasured = "2020-07-01"

// rounds are named for their capacity, and then for where their depot is.
var rounds = []struct {
	name string
	target
}{{"60-0", target{9.3, 10.5}}, {"60-8", target{2.6, 3.4}}, {"35-3", target{5.2, 6.2}}}

func benchAnkara(binary, data string, reorder bool) error {
	dir, err := os.MkdirTemp("", "restock-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	w := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)
	fmt.Fprintf(w, "Ankara from %s\tDays\tUntil short\tBest buffer\tRestock\tHindsight\t", firstMeasured)
	if reorder {
		fmt.Fprint(w, "Reordered\t")
	}
	fmt.Fprintln(w, "Target")
	var share float64
	for _, round := range rounds {
		result, err := backtest(binary, data, dir, round.name, reorder)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "paper-%s\t%d\t%.2f km\t", round.name, result.Days, result.Rules[0].MeanCost)
		for _, rule := range result.Rules[1:] {
			fmt.Fprintf(w, "%.1f ± %.1f %%\t", rule.SavingPercent, rule.SavingPercentError)
		}
		fmt.Fprintln(w, round.verdict(result.Rules[2].SavingPercent))
		share += 100 * result.ShareOfHindsight / float64(len(rounds))
	}
	fmt.Fprintf(w, "\nShare of hindsight's saving, mean of the three: %.0f %% (%s)\n\n", share, target{55, 70}.verdict(share))
	return w.Flush()
}

// backtest runs the two commands that a user would. The import sees the whole log, so
// the backtest sets its laws aside.
func backtest(binary, data, dir, round string, reorder bool) (*forecast.BacktestResult, error) {
	history := []string{"--history", filepath.Join(data, "waste_data_timeseries.csv"), "--column", "pickup=# Paper"}
	capacity, _, _ := strings.Cut(round, "-")
	route, err := output(binary, append([]string{"import", "stops", filepath.Join(data, "round-paper-"+round+".csv"), "--capacity", capacity}, history...))
	if err != nil {
		return nil, err
	}
	path := filepath.Join(dir, round+".yaml")
	if err := os.WriteFile(path, route, 0o600); err != nil {
		return nil, err
	}
	printed, err := output(binary, append([]string{"backtest", path, "--from", firstMeasured, "--json", fmt.Sprint("--reorder=", reorder)}, history...))
	if err != nil {
		return nil, err
	}
	result := new(forecast.BacktestResult)
	return result, json.Unmarshal(printed, result)
}

func output(binary string, args []string) ([]byte, error) {
	var remarks bytes.Buffer
	cmd := exec.Command(binary, args...)
	cmd.Stderr = &remarks
	printed, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%w: %s", err, &remarks)
	}
	return printed, nil
}
