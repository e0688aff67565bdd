// Package routes holds the commands that manage a server's routes.
package routes

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
)

// NewCommand returns the routes command.
func NewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "routes",
		Short: "Put, list, fetch, delete and watch the routes on a server",
		Example: `  restock routes put examples
  restock routes list
  restock routes get paper > paper.yaml`,
	}
	cmd.AddCommand(
		newRoutesPutCommand(),
		newRoutesListCommand(),
		newRoutesGetCommand(),
		newRoutesPullCommand(),
		newRoutesDeleteCommand(),
		newRoutesWatchCommand(),
	)
	return cmd
}

// routesFlags are those of every "routes" command.
type routesFlags struct {
	cli.ClientFlags
	asJSON bool
}

// bind gives a command the flags, and work to do with a connected client.
func (f *routesFlags) bind(cmd *cobra.Command, work func(ctx context.Context, remote *client.Client, args []string) error) {
	f.Register(cmd)
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print JSON, one object a line")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return f.Call(cmd, func(ctx context.Context, remote *client.Client) error { return work(ctx, remote, args) })
	}
}

const expectedRevisionFlag = "expected-revision"

// conditions reads --expected-revision, where 0 differs from not given.
func conditions(cmd *cobra.Command) []client.Condition {
	revision, err := cmd.Flags().GetUint32(expectedRevisionFlag)
	if err != nil || !cmd.Flags().Changed(expectedRevisionFlag) {
		return nil
	}
	return []client.Condition{client.IfRevision(revision)}
}

func oneRouteID(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return cli.UsageErrorf("give the id of one route")
	}
	return nil
}
