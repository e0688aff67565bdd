package routes

import (
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// putLog prints results as they come, and holds failures back for the end, where
// a thousand successes cannot bury them.
type putLog struct {
	cmd    *cobra.Command
	asJSON bool
	bar    cli.Progress

	total, succeeded int
	failures         []error
	printErr         error
}

func newPutLog(cmd *cobra.Command, total int, asJSON bool) *putLog {
	return &putLog{cmd: cmd, asJSON: asJSON, total: total, bar: cli.NewProgress(cmd, "Putting routes", total)}
}

func (l *putLog) stored(path string, response *restockv1.PutRouteResponse) {
	l.succeeded++
	summary := response.GetSummary()
	if cli.IsTerminal(l.cmd.OutOrStdout()) || len(summary.GetWarnings()) > 0 {
		l.bar.Clear()
	}
	l.printErr = cmp.Or(l.printErr, l.print(path, response))
	for _, warning := range summary.GetWarnings() {
		cli.Warnf(l.cmd, "%s: %s", summary.RouteId, warning)
	}
	l.bar.Add(1)
}

func (l *putLog) print(path string, response *restockv1.PutRouteResponse) error {
	if !l.asJSON {
		line := describeRevision(response.Summary)
		if response.Unchanged {
			line += " (unchanged)"
		}
		_, err := fmt.Fprintln(l.cmd.OutOrStdout(), line)
		return err
	}
	summary, err := cli.ProtoJSON(response.Summary)
	if err != nil {
		return err
	}
	fields := map[string]any{"file": path, "unchanged": response.Unchanged}
	if err := json.Unmarshal(summary, &fields); err != nil {
		return err
	}
	return cli.PrintJSON(l.cmd.OutOrStdout(), fields)
}

func (l *putLog) failed(path, routeID string, err error) {
	l.failures = append(l.failures, err)
	if l.asJSON {
		l.bar.Clear()
		fields := map[string]any{"file": path, "route_id": routeID, "error": cli.ErrorJSON(err)}
		l.printErr = cmp.Or(l.printErr, cli.PrintJSON(l.cmd.OutOrStdout(), fields))
	}
	l.bar.Add(1)
}

// finish closes the log. An error is what kept some routes from being answered at all.
func (l *putLog) finish(err error) error {
	l.bar.Clear()
	if len(l.failures) > 0 && l.total > 1 {
		l.cmd.PrintErrf("%d of %d routes failed:\n", len(l.failures), l.total)
	}
	for _, failure := range l.failures {
		l.cmd.PrintErrln("restock:", cli.Printable(failure.Error()))
	}
	switch unanswered := l.total - l.succeeded - len(l.failures); {
	case err != nil && l.succeeded > 0:
		return fmt.Errorf("%d of %d routes got no answer, and are safe to put again: %w", unanswered, l.total, err)
	case err == nil && len(l.failures) > 0:
		return cli.ErrReported
	}
	return cmp.Or(err, l.printErr)
}
