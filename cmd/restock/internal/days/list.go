package days

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func newListCommand() *cobra.Command {
	var flags daysFlags
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the recorded days, and how far each has come",
		Example: `  restock days list --from 2026-01-05
  restock days list --route linen --json`,
		Args: cobra.NoArgs,
	}
	flags.bind(cmd, "only the days of the route with this `id`", func(ctx context.Context, remote server) error {
		table, rows := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0), 0
		for day, err := range flags.days(ctx, remote) {
			if err == nil && flags.asJSON {
				err = cli.PrintJSON(cmd.OutOrStdout(), day)
			} else if err == nil {
				if rows++; rows == 1 {
					fmt.Fprintln(table, "DATE\tROUTE\tDAY\tSTATE\tVISITED\tSKIPPED\tLEFT\tAT\tLAST HEARD")
				}
				_, err = fmt.Fprintln(table, dayRow(day))
			}
			if err != nil {
				return err
			}
		}
		if rows == 0 && !flags.asJSON {
			cmd.PrintErrln("No days.")
		}
		return table.Flush()
	})
	flags.registerPeriod(cmd)
	flags.registerJSON(cmd)
	return cmd
}

func dayRow(day *restockv1.Day) string {
	state := strings.ToLower(strings.ReplaceAll(strings.TrimPrefix(day.State.String(), "DAY_STATE_"), "_", " "))
	heard := "-"
	if day.LastHeardTime != nil {
		heard = day.LastHeardTime.AsTime().Local().Format(time.DateTime)
	}
	return fmt.Sprintf("%s\t%s\t%s\t%s\t%d\t%d\t%d\t%s\t%s", cli.Printable(day.Date), cli.Printable(day.RouteId), cli.Printable(day.DayId),
		state, len(day.Visits), len(day.Skipped), len(day.Remaining), cli.Printable(cmp.Or(day.At, "-")), heard)
}
