package routes

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/internal/routefile"
)

func newRoutesGetCommand() *cobra.Command {
	var flags routesFlags
	var revision uint32
	cmd := &cobra.Command{
		Use:   "get ID",
		Short: "Print a route as a file that can be put again",
		Example: `  restock routes get paper > paper.yaml
  restock routes get paper --revision 1 --json`,
		Args: oneRouteID,
	}
	flags.bind(cmd, func(ctx context.Context, remote *client.Client, args []string) error {
		stored, err := remote.GetRoute(ctx, args[0], revision)
		if err != nil {
			return err
		}
		if flags.asJSON {
			return cli.PrintJSON(cmd.OutOrStdout(), stored.Route)
		}
		text, err := routefile.Marshal(stored.Route)
		if err == nil {
			_, err = cmd.OutOrStdout().Write(text)
		}
		return err
	})
	flags.RegisterTimeout(cmd)
	cmd.Flags().Uint32Var(&revision, "revision", 0, "the route's revision (default: the latest)")
	return cmd
}
