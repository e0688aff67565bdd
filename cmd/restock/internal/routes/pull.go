package routes

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/internal/textfile"
	"github.com/restockd/restock/solver/policy"
)

func newRoutesPullCommand() *cobra.Command {
	var flags routesFlags
	var revision uint32
	var output string
	var format int
	cmd := &cobra.Command{
		Use:   "pull ID -o POLICY",
		Short: "Download a route's policy file, for use with no server",
		Example: `  restock routes pull paper -o paper.policy
  restock next --policy paper.policy --customer depot`,
		Args: oneRouteID,
	}
	flags.bind(cmd, func(ctx context.Context, remote *client.Client, args []string) error {
		if output == "" {
			return cli.UsageErrorf("give the file to write with -o")
		}
		if format < 1 || format > policy.Format {
			return cli.UsageErrorf("--format must be from 1 to %d", policy.Format)
		}
		stored, err := remote.GetPolicy(ctx, args[0], revision)
		if err != nil {
			return err
		}
		if format < policy.Format {
			if stored.File, err = stored.Policy.EncodeFor(format); err != nil {
				return err
			}
		}
		if err := textfile.WriteFile(output, stored.File, 0o666); err != nil {
			return err
		}
		if flags.asJSON {
			return cli.PrintJSON(cmd.OutOrStdout(), map[string]any{
				"route_id": args[0], "revision": stored.Revision, "latest_revision": stored.LatestRevision,
				"policy_bytes": len(stored.File), "file": output, "policy_id": stored.Policy.ID(),
			})
		}
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s: revision %d written to %s (%d bytes)\n",
			cli.Printable(args[0]), stored.Revision, cli.Printable(output), len(stored.File))
		return err
	})
	flags.RegisterTimeout(cmd)
	cmd.Flags().Uint32Var(&revision, "revision", 0, "the route's revision (default: the latest)")
	cmd.Flags().StringVarP(&output, "output", "o", "", "the policy `file` to write")
	cmd.Flags().IntVar(&format, "format", policy.Format, "the newest file format that its reader knows")
	return cmd
}
