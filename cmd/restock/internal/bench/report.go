package bench

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/load"
)

func (o *benchOptions) report(cmd *cobra.Command, result load.Result) (err error) {
	if o.asJSON {
		err = cli.PrintJSON(cmd.OutOrStdout(), result)
	} else {
		const ms = 1000
		l := result.Latency
		_, err = fmt.Fprintf(cmd.OutOrStdout(),
			"Vehicles   %d\nDecisions  %d in %.1f s, %.0f a second\nLatency    p50 %.2f ms, p90 %.2f ms, p99 %.2f ms, p99.9 %.2f ms, max %.2f ms\n",
			result.Vehicles, result.Decisions, result.Seconds, result.Rate, ms*l.P50, ms*l.P90, ms*l.P99, ms*l.P999, ms*l.Max)
	}
	if err != nil || len(result.Errors) == 0 {
		return err
	}
	var counts []string
	for _, reason := range slices.Sorted(maps.Keys(result.Errors)) {
		counts = append(counts, fmt.Sprint(result.Errors[reason], " ", reason))
	}
	return fmt.Errorf("some reports got no right answer: %s", strings.Join(counts, ", "))
}
