package routes

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
)

func newRoutesDeleteCommand() *cobra.Command {
	var flags routesFlags
	cmd := &cobra.Command{
		Use:   "delete ID",
		Short: "Delete a route; days that are under way on it go on",
		Example: `  restock routes delete paper
  restock routes delete paper --expected-revision 3`,
		Args: oneRouteID,
	}
	flags.bind(cmd, func(ctx context.Context, remote *client.Client, args []string) error {
		if err := remote.DeleteRoute(ctx, args[0], conditions(cmd)...); err != nil {
			return err
		}
		if flags.asJSON {
			return cli.PrintJSON(cmd.OutOrStdout(), map[string]any{"route_id": args[0], "deleted": true})
		}
		_, err := fmt.Fprintf(cmd.OutOrStdout(), "%s: deleted\n", cli.Printable(args[0]))
		return err
	})
	flags.RegisterTimeout(cmd)
	cmd.Flags().Uint32(expectedRevisionFlag, 0, "fail unless this is the latest revision")
	return cmd
}
