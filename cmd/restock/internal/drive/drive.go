// Package drive holds the commands that ask for decisions: drive and next.
package drive

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
)

// NewDriveCommand returns the drive command.
func NewDriveCommand() *cobra.Command {
	var source cli.PolicyFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "drive (--route ID | --policy FILE)",
		Short: "Answer a day's reports, one a line",
		Long: `Answer reports from standard input, one a line:

  depot          start a day, and ask for the first load
  CUSTOMER Z R   Z is the goods on board, or minus what is still owed;
                 R is the free space, or minus what did not fit

A day stays on one revision of the route. While the server cannot be reached, the
same answers come from a copy of the policy, and a warning says so.

A bad line gets an error and the rest go on; unless the input is a terminal, the
exit status is then 1. Empty lines and those that begin with "# " are skipped.`,
		Example: `  restock drive --route paper
  printf 'depot\n1 2.4 1.9\n2 -0.5 3\n' | restock drive --route paper --json
  restock drive --route paper --policy-dir policies   # can start with no link
  restock drive --policy paper.policy < reports.txt`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := source.Check(); err != nil {
				return err
			}
			if source.Options.AnswerTimeout <= 0 {
				return cli.UsageErrorf("--answer-timeout must be above zero")
			}
			dialog := &driveDialog{cmd: cmd, asJSON: asJSON}
			if source.File != "" {
				local, err := source.ReadFile()
				if err != nil {
					return err
				}
				return dialog.run(fileGuide{local})
			}
			return source.Call(cmd, func(ctx context.Context, remote *client.Client) error {
				guide := &serverGuide{cmd: cmd, remote: remote, route: source.Route, revision: source.Revision}
				if err := guide.open(ctx); err != nil {
					return err
				}
				return dialog.run(guide)
			})
		},
	}
	source.Register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&source.Options.PolicyDir, "policy-dir", "", "keep policies in this `folder`, to start or resume a day with no link")
	flags.DurationVar(&source.Options.AnswerTimeout, "answer-timeout", time.Second, "answer offline when the server is silent for this long")
	flags.BoolVar(&asJSON, "json", false, `print a decision or {"error": ...} a line`)
	return cmd
}
