package plan

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func printSummary(cmd *cobra.Command, request *restockv1.PlanRoundsRequest, plan *restockv1.RoundsPlan) {
	if cmd.Context().Err() != nil {
		cmd.PrintErrln("Interrupted. This is the best plan so far.")
	}
	for _, warning := range plan.Warnings {
		cli.Warnf(cmd, "%s", warning)
	}
	table := tabwriter.NewWriter(cmd.ErrOrStderr(), 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "Round\tStops\tDelivers\tCollects\tExpected cost")
	if request.Shift != nil {
		fmt.Fprint(table, "\tShift needed")
	}
	for _, round := range plan.Rounds {
		fmt.Fprintf(table, "\n%s\t%d\t%.5g\t%.5g\t%.6g", cli.Printable(round.Route.Id), len(round.Route.Customers),
			round.ExpectedDelivery, round.ExpectedPickup, round.ExpectedCost)
		if request.Shift != nil {
			fmt.Fprintf(table, "\t%.5g", round.Duration)
		}
	}
	fmt.Fprint(table, "\n\n")
	_ = table.Flush() // Standard error has nowhere to report its own failure.

	before, after := costs(request.Routes, plan)
	cmd.PrintErrln(cli.Printable(before))
	if plan.GivenBreaks != "" {
		cmd.PrintErrf("That plan does not meet the limits: %s.\n", cli.Printable(plan.GivenBreaks))
	}
	cmd.PrintErrln(cli.Printable(after))
}

// costs puts the expected costs before and after into words.
func costs(given []*restockv1.Route, plan *restockv1.RoundsPlan) (before, after string) {
	describe := func(cost float64, rounds int) string {
		amount := strings.TrimSpace(fmt.Sprintf("%.6g %s", cost, given[0].CostUnit))
		if rounds == 1 {
			return amount + " in 1 round"
		}
		return fmt.Sprintf("%s in %d rounds", amount, rounds)
	}
	before, after = "Before: "+describe(plan.GivenCost, len(given)), "After: "+describe(plan.ExpectedCost, len(plan.Rounds))
	switch change := 100 * (plan.ExpectedCost/plan.GivenCost - 1); {
	case plan.ExpectedCost < plan.GivenCost:
		after += fmt.Sprintf(", %.3g %% less", -change)
	case plan.ExpectedCost > plan.GivenCost && plan.GivenCost > 0:
		after += fmt.Sprintf(", %.3g %% more", change)
	case plan.GivenBreaks == "":
		after += "; no cheaper plan was found"
	}
	return before, after
}
