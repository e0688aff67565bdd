package days

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func newEraseCommand() *cobra.Command {
	var flags daysFlags
	var request restockv1.EraseDaysRequest
	var all bool
	cmd := &cobra.Command{
		Use:   "erase",
		Short: "Erase a day, a route's days, or all that is recorded of a customer",
		Long: `Erase a day, a route's days, or all that is recorded of a customer.

This cannot be undone. It changes only the journal: to remove a customer from a
route, put the route again without it.`,
		Example: `  restock days erase --route linen --day 2026-01-05
  restock days erase --route linen --all
  restock days erase --customer hotel-adler`,
		Args: cobra.NoArgs,
		// A flag that is empty, as when a script's variable is unset, must not widen the erasure.
		PreRunE: func(cmd *cobra.Command, args []string) error {
			for _, name := range []string{"route", "day", "customer"} {
				if flag := cmd.Flag(name); flag.Changed && flag.Value.String() == "" {
					return cli.UsageErrorf("--%s is empty", name)
				}
			}
			if all == (request.DayId != "" || request.Customer != "") {
				return cli.UsageErrorf("say what to erase: --day or --customer, or else --all for every day of a route")
			}
			if all || request.DayId != "" {
				return flags.needRoute(cmd, args)
			}
			return nil
		},
	}
	flags.bind(cmd, "the route's `id`; without it, a customer is erased from every route", func(ctx context.Context, remote server) error {
		request.RouteId = flags.route
		response, err := remote.EraseDays(ctx, &request)
		if err != nil {
			return err
		}
		if flags.asJSON {
			return cli.PrintJSON(cmd.OutOrStdout(), response)
		}
		what := count(response.Days, "day")
		if request.Customer != "" {
			what = fmt.Sprintf("customer %q from %s", request.Customer, what)
		}
		if flags.route != "" {
			what += fmt.Sprintf(" of route %q", flags.route)
		}
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "Erased %s.\n", cli.Printable(what))
		return err
	})
	flags.registerJSON(cmd)
	cmd.Flags().StringVar(&request.DayId, "day", "", "only the day with this `id`, which is usually its date")
	cmd.Flags().StringVar(&request.Customer, "customer", "", "only what is recorded of the customer with this `id`")
	cmd.Flags().BoolVar(&all, "all", false, "every day of the route")
	return cmd
}
