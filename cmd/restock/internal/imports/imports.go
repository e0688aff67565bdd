// Package imports holds the import commands, and the flags that say how to read users' files.
package imports

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/importer/report"
)

// NewCommand returns the import command.
func NewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import",
		Short: "Make route files from a spreadsheet, a visit log or an optimiser's plan",
		Long: `Import makes route files from the files that a fleet already has. The routes go to
standard output, or with -o to a folder. How the files were read goes to standard error.`,
		Example: `  restock import stops examples/import/stops.csv --capacity 1000 -o routes
  restock import vrplib A-n32-k5.vrp --solution A-n32-k5.sol --law poisson -o routes
  restock import vroom input.json --solution solution.json --cv 0.3 -o routes`,
	}
	cmd.AddCommand(newImportStopsCommand(), newImportVRPLIBCommand(), newImportVROOMCommand())
	return cmd
}

// oneFile checks that a command is given one file, which it calls what.
func oneFile(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one file, %s, not %d", cmd.Name(), what, len(args))
		}
		return nil
	}
}

// WithReport reads files and prints what the reading has to say, also if it fails: a
// column that was not read may be the cause. A signal ends the wait at once.
func WithReport[T any](cmd *cobra.Command, read func(*report.Report) (T, error)) (T, error) {
	var out report.Report
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = read(&out)
		done <- err
	}()
	select {
	case <-cmd.Context().Done():
		return none, cmd.Context().Err()
	case err := <-done:
		printLines(out.Notes, func(note string) { cmd.PrintErrln(cli.Printable(note)) })
		printLines(out.Warnings, func(warning string) { cli.Warnf(cmd, "%s", warning) })
		return result, err
	}
}

// printLines keeps a fleet's worth of remarks from burying the rest.
func printLines(lines []string, say func(string)) {
	const most = 100
	for _, line := range lines[:min(len(lines), most)] {
		say(line)
	}
	if len(lines) > most {
		say(fmt.Sprintf("and %d more", len(lines)-most))
	}
}
