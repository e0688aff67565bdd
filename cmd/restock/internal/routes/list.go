package routes

import (
	"context"
	"fmt"
	"strconv"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
)

func newRoutesListCommand() *cobra.Command {
	var flags routesFlags
	var query string
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the latest revision of each route",
		Example: `  restock routes list
  restock routes list --query linen --json`,
		Args: cobra.NoArgs,
	}
	flags.bind(cmd, func(ctx context.Context, remote *client.Client, _ []string) error {
		table, rows := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0), 0
		for route, err := range remote.Routes(ctx, query) {
			if err == nil && flags.asJSON {
				err = cli.PrintJSON(cmd.OutOrStdout(), route)
			} else if err == nil {
				if rows++; rows == 1 {
					fmt.Fprintln(table, "ID\tREVISION\tCUSTOMERS\tEXPECTED COST\tFIRST LOAD\tNAME")
				}
				_, err = fmt.Fprintf(table, "%s\t%d\t%d\t%s\t%s\t%s\n", cli.Printable(route.RouteId), route.Revision,
					route.CustomerCount, rounded(route.ExpectedCost), rounded(route.InitialLoad), cli.Printable(route.Name))
			}
			if err != nil {
				return err
			}
		}
		if rows == 0 && !flags.asJSON {
			cmd.PrintErrln("No routes.")
		}
		return table.Flush()
	})
	flags.RegisterTimeout(cmd)
	cmd.Flags().StringVar(&query, "query", "", "only routes whose id or name contains this `text`")
	return cmd
}

// rounded gives five significant digits, or all of the whole part, and no exponent.
func rounded(number float64) string {
	if number >= 1e4 {
		return strconv.FormatFloat(number, 'f', 0, 64)
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 5, 64), 64)
	return strconv.FormatFloat(short, 'f', -1, 64)
}
