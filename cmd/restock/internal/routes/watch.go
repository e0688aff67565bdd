package routes

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/narrate"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func newRoutesWatchCommand() *cobra.Command {
	var flags routesFlags
	cmd := &cobra.Command{
		Use:   "watch",
		Short: "Print the routes that exist, then each change",
		Long: `Print the routes that exist, a line that ends that snapshot, and then each change,
until interrupted. After an outage it prints what changed meanwhile.`,
		Example: `  restock routes watch
  restock routes watch --json`,
		Args: cobra.NoArgs,
	}
	flags.bind(cmd, func(ctx context.Context, remote *client.Client, _ []string) error {
		connected := false
		for event, err := range remote.Watch(ctx) {
			switch {
			case ctx.Err() != nil:
				return nil // a signal is the usual way to end a watch
			case connected && client.IsOutage(err):
				cli.Warnf(cmd, "%v; reconnecting", err)
				continue
			case err != nil:
				return err
			case flags.asJSON:
				err = cli.PrintJSON(cmd.OutOrStdout(), event)
			default:
				_, err = fmt.Fprintln(cmd.OutOrStdout(), describeEvent(event))
			}
			if err != nil {
				return err
			}
			connected = true
		}
		return nil
	})
	return cmd
}

func describeEvent(event *restockv1.WatchRoutesResponse) string {
	switch event.Type {
	case restockv1.EventType_EVENT_TYPE_PUT:
		return describeRevision(event.Summary)
	case restockv1.EventType_EVENT_TYPE_DELETE:
		return cli.Printable(event.RouteId) + ": deleted"
	case restockv1.EventType_EVENT_TYPE_SNAPSHOT_END:
		return "Up to date; watching for changes."
	}
	return fmt.Sprintf("%s: %v", cli.Printable(event.RouteId), event.Type)
}

func describeRevision(summary *restockv1.Summary) string {
	text := fmt.Sprintf("%s: revision %d, expected cost %s, first load %s", cli.Printable(summary.GetRouteId()),
		summary.GetRevision(), rounded(summary.GetExpectedCost()), rounded(summary.GetInitialLoad()))
	if loads := summary.GetInitialLoads(); len(loads) > 0 {
		text += fmt.Sprintf(" (%s), method %s", narrate.Narrator{}.Amounts(0, loads), cli.Printable(summary.GetMethod()))
	}
	return text
}
