// Package imports holds the import commands, and the flags that say how to read users' files.
package imports

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/importer"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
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

// read reads files and prints what the reading has to say, also if it fails: a column that
// was not read may be the cause. A signal ends the wait at once, even for a pipe.
func read[T any](cmd *cobra.Command, flags *optionFlags, reader func(*restockv1.ImportOptions) (T, *restockv1.ImportReport, error)) (T, error) {
	var result, none T
	var report *restockv1.ImportReport
	opts, err := flags.options()
	if err != nil {
		return none, err
	}
	done := make(chan error, 1)
	go func() {
		var err error
		result, report, err = reader(opts)
		done <- err
	}()
	select {
	case <-cmd.Context().Done():
		return none, cmd.Context().Err()
	case err = <-done:
	}
	for _, remark := range report.GetRemarks() {
		switch remark.GetLevel() {
		case restockv1.RemarkLevel_REMARK_LEVEL_NOTE:
			cmd.PrintErrln(cli.Printable(remark.GetLine()))
		case restockv1.RemarkLevel_REMARK_LEVEL_WARNING:
			cli.Warnf(cmd, "%s", remark.GetLine())
		}
	}
	if errors.Is(err, importer.ErrUsage) {
		err = cli.Usage(err)
	}
	return result, err
}
