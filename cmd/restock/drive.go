package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
)

func newDriveCommand() *cobra.Command {
	var source policyFlags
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
			if err := source.check(); err != nil {
				return err
			}
			if source.options.AnswerTimeout <= 0 {
				return usageErrorf("--answer-timeout must be above zero")
			}
			dialog := &driveDialog{cmd: cmd, asJSON: asJSON}
			if source.file != "" {
				local, err := source.readFile()
				if err != nil {
					return err
				}
				return dialog.run(fileGuide{local})
			}
			return source.call(cmd, func(ctx context.Context, remote *client.Client) error {
				guide := &serverGuide{cmd: cmd, remote: remote, route: source.route, revision: source.revision}
				if err := guide.open(ctx); err != nil {
					return err
				}
				return dialog.run(guide)
			})
		},
	}
	source.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&source.options.PolicyDir, "policy-dir", "", "keep policies in this `folder`, to start or resume a day with no link")
	flags.DurationVar(&source.options.AnswerTimeout, "answer-timeout", time.Second, "answer offline when the server is silent for this long")
	flags.BoolVar(&asJSON, "json", false, `print a decision or {"error": ...} a line`)
	return cmd
}
