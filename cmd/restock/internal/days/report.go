package days

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func newReportCommand() *cobra.Command {
	var flags daysFlags
	var weeks bool
	cmd := &cobra.Command{
		Use:   "report",
		Short: "Say what the driven days cost, how often advice was followed, and what was saved",
		Long: `Say what the driven days cost, how often advice was followed, and what was saved.

The saving is against a driver who serves the same stops and goes on until
short. Only days that have ended count. An imported day has no record of how it
was driven, so it has no cost; "restock backtest" tries such days.`,
		Example: `  restock days report
  restock days report --route linen --from 2026-01-01 --weeks`,
		Args: cobra.NoArgs,
	}
	flags.bind(cmd, "only the route with this `id`", func(ctx context.Context, remote server) error {
		request, shown := &restockv1.ReportDaysRequest{RouteId: flags.route, FromDate: flags.from, ToDate: flags.to}, 0
		for more := true; more; more = request.PageToken != "" {
			page, err := remote.ReportDays(ctx, request)
			if err != nil {
				return err
			}
			for _, route := range page.Routes {
				if flags.asJSON {
					err = cli.PrintJSON(cmd.OutOrStdout(), route)
				} else {
					err = printResults(cmd, route, weeks, shown > 0)
				}
				if shown++; err != nil {
					return err
				}
			}
			request.PageToken = page.NextPageToken
		}
		if shown == 0 && !flags.asJSON {
			cmd.PrintErrln("No ended days.")
		}
		return nil
	})
	flags.registerPeriod(cmd)
	flags.registerJSON(cmd)
	cmd.Flags().BoolVar(&weeks, "weeks", false, "show each week too")
	return cmd
}

func printResults(cmd *cobra.Command, route *restockv1.RouteResults, weeks, gap bool) error {
	out := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	if gap {
		fmt.Fprintln(out)
	}
	title, total := route.RouteId, route.Total
	if route.Name != "" {
		title += " (" + route.Name + ")"
	}
	if total.GetDays() == 0 {
		fmt.Fprintf(out, "%s: no driven days to cost\n", cli.Printable(title))
	} else {
		fmt.Fprintf(out, "%s: %s driven\n", cli.Printable(title), count(total.Days, "day"))
		fmt.Fprintf(out, "  Cost as driven\t%s\n", cost(total.Cost, total.Days, route.CostUnit))
		fmt.Fprintf(out, "  Going on until short\t%s\n", cost(total.UntilShortCost, total.Days, route.CostUnit))
		fmt.Fprintf(out, "  Saving\t%s\n", saving(total))
		fmt.Fprintf(out, "  Advice followed\t%s\n", followed(total))
	}
	if weeks && total.GetDays() > 0 {
		fmt.Fprintln(out, "\n  WEEK OF\tDAYS\tCOST\tUNTIL SHORT\tSAVING\tADVICE FOLLOWED")
		for _, week := range route.Weeks {
			fmt.Fprintf(out, "  %s\t%d\t%.2f\t%.2f\t%.1f %%\t%s\n",
				cli.Printable(week.FromDate), week.Days, week.Cost, week.UntilShortCost, 100*week.Saving, followed(week))
		}
	}
	printChanges(out, route)
	err := out.Flush()
	for _, warning := range route.Warnings {
		cli.Warnf(cmd, "%s: %s", route.RouteId, warning)
	}
	return err
}

func cost(total float64, days uint32, unit string) string {
	unit = strings.TrimSuffix(" "+cli.Printable(unit), " ")
	return fmt.Sprintf("%.2f%s, or %.2f%[2]s a day", total, unit, total/float64(days))
}

func saving(r *restockv1.Results) string {
	if r.TooFewDays {
		return fmt.Sprintf("%.1f %% so far, but there are too few days to tell that from chance", 100*r.Saving)
	}
	return fmt.Sprintf("%.1f %%, with a standard error of %.1f", 100*r.Saving, 100*r.SavingError)
}

func followed(r *restockv1.Results) string {
	if r.Advised == 0 {
		return "none was given"
	}
	// Rounded down, so that 100 % means every time.
	return fmt.Sprintf("%d of %d times (%d %%)", r.Followed, r.Advised, 100*uint64(r.Followed)/uint64(r.Advised))
}

func printChanges(out io.Writer, route *restockv1.RouteResults) {
	if len(route.ChangedStops) > 0 {
		fmt.Fprintln(out, "\n  Stops whose usual amounts have changed:")
	}
	for _, stop := range route.ChangedStops {
		var changes []string
		before, recent := byLabel(stop.Before), byLabel(stop.Recent)
		labels := maps.Clone(before)
		maps.Copy(labels, recent)
		for _, label := range slices.Sorted(maps.Keys(labels)) {
			if from, to := amount(before[label]), amount(recent[label]); from != to {
				changes = append(changes, strings.TrimSpace(fmt.Sprintf("%s from %s to %s %s", label, from, to, route.Unit)))
			}
		}
		fmt.Fprintf(out, "  %s\t%s\n", cli.Printable(strings.TrimSpace(stop.Customer+" "+stop.Name)), cli.Printable(strings.Join(changes, ", ")))
	}
}

func byLabel(amounts *restockv1.Amounts) map[string]float64 {
	labelled := map[string]float64{"delivery": amounts.GetDelivery(), "pickup": amounts.GetPickup()}
	for product, amount := range amounts.GetDeliveries() {
		labelled["delivery of "+product] = amount
	}
	for compartment, amount := range amounts.GetPickups() {
		labelled["pickup of "+compartment] = amount
	}
	return labelled
}

// amount gives three significant digits, or all of the whole part.
func amount(number float64) string {
	if number >= 100 {
		return strconv.FormatFloat(math.Round(number), 'f', 0, 64)
	}
	return strconv.FormatFloat(number, 'g', 3, 64)
}
