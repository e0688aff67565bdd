// Package drive holds the commands that ask for decisions: drive and next.
package drive

import (
	"cmp"
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/internal/daylog"
)

const planTimeout = 5 * time.Second

type driveCommand struct {
	source  cli.PolicyFlags
	amounts bool
	day     client.WorkdayOptions
	asJSON  bool
}

// NewDriveCommand returns the drive command.
func NewDriveCommand() *cobra.Command {
	var drive driveCommand
	cmd := &cobra.Command{
		Use:   "drive (--route ID [--amounts] | --policy FILE)",
		Short: "Answer a day's reports, one a line",
		Long: `Answer a driver from standard input, one line at a time. A customer is its id, or its
name if no other has that.

With --amounts, drive plans the day, keeps the load and records what happens. It takes
each answer as followed, unless a line says otherwise:

  depot                     start the day; later, the vehicle has come to the depot
  CUSTOMER DELIVERY PICKUP  all that the customer wanted, and all that it had
  skip CUSTOMER             leave a stop out, and answer the last line anew
  closed CUSTOMER           the vehicle went there and could not serve it
  later CUSTOMER [before C] move a stop to the end, or to just before another
  add CUSTOMER [before C]   add one of the route's stops, or a new Customer in JSON
  at SITE                   the vehicle has come to another site
  load GOODS [COLLECTED]    it leaves the site with this, not with what was advised
  go on                     it does not make the advised trip, even if it still owes
  undo                      take back the last line
  end                       end the day early

The day is kept on disk, so it resumes if drive is run again, and what the server
could not be sent goes with the next run.

Without --amounts you keep the load yourself, and nothing is recorded:

  depot          start a day, and ask for the first load
  CUSTOMER Z R   Z is the goods on board, or minus what is still owed;
                 R is the free space, or minus what did not fit

With compartments, give each amount by name, as in diesel=2,petrol=1.5. A line may also
be JSON: a Visit with --amounts, and otherwise a Report.

While the server cannot be reached, answers come from a copy of the policy, and a
warning says so. A bad line gets an error and the rest go on; unless the input is a
terminal, the exit status is then 1. Empty lines and those that begin with "# " are skipped.`,
		Example: `  restock drive --route paper --amounts
  printf 'depot\n1 1.2 0.5\nskip 2\n' | restock drive --route paper --amounts --stops 1,2,5,8
  printf 'depot\n1 2.4 1.9\n2 -0.5 3\n' | restock drive --route paper --json
  restock drive --route paper --policy-dir policies   # can start with no link
  restock drive --policy paper.policy < reports.txt`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return drive.run(cmd) },
	}
	drive.source.Register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&drive.amounts, "amounts", false, "take what customers wanted instead of z and r, and plan and record the day")
	flags.StringVar(&drive.day.Date, "date", "", "with --amounts: the day's `date`, as 2026-01-05 (default: today)")
	flags.StringSliceVar(&drive.day.Stops, "stops", nil, "with --amounts: the `ids` of today's customers, in order (default: the dispatcher's choice, or all)")
	flags.StringVar(&drive.day.DayID, "day", "", "with --amounts: the day's `id` (default: the date, and then DATE.2 for a second round)")
	flags.StringVar(&drive.source.Options.PolicyDir, "policy-dir", "",
		"keep policies and unsent events in this `folder`, to start or resume a day with no link (default with --amounts: your state folder)")
	flags.DurationVar(&drive.source.Options.AnswerTimeout, "answer-timeout", time.Second, "answer offline when the server is silent for this long")
	flags.BoolVar(&drive.asJSON, "json", false, `print a decision or {"error": ...} a line`)
	return cmd
}

func (d *driveCommand) run(cmd *cobra.Command) error {
	if err := d.check(cmd); err != nil {
		return err
	}
	dialog := &driveDialog{cmd: cmd, asJSON: d.asJSON}
	if d.source.File != "" {
		local, err := d.source.ReadFile()
		if err != nil {
			return err
		}
		return dialog.run(&reportGuide{decider: fileDecider{local}})
	}

	options := &d.source.Options
	if d.amounts {
		options.PolicyDir = cmp.Or(options.PolicyDir, stateFolder(cmd))
		// A patient caller would rather wait for a plan too.
		options.OpenTimeout = max(options.AnswerTimeout, planTimeout)
	}
	return d.source.Call(cmd, func(ctx context.Context, remote *client.Client) error {
		if d.amounts {
			d.day.Date, d.day.Revision = cmp.Or(d.day.Date, time.Now().Format(time.DateOnly)), d.source.Revision
			guide := &amountsGuide{cmd: cmd, remote: remote, route: d.source.Route, options: d.day, hasDisk: options.PolicyDir != ""}
			return guide.run(ctx, dialog)
		}
		decider := &serverDecider{cmd: cmd, remote: remote, route: d.source.Route, revision: d.source.Revision}
		if err := decider.open(ctx); err != nil {
			return err
		}
		return dialog.run(&reportGuide{decider: decider})
	})
}

func (d *driveCommand) check(cmd *cobra.Command) error {
	if err := d.source.Check(); err != nil {
		return err
	}
	switch given := cmd.Flags().Changed; {
	case d.source.Options.AnswerTimeout <= 0:
		return cli.UsageErrorf("--answer-timeout must be above zero")
	case !d.amounts && (given("date") || given("stops") || given("day")):
		return cli.UsageErrorf("--date, --stops and --day need --amounts")
	case d.amounts && d.source.File != "":
		return cli.UsageErrorf("--amounts plans and records a day on a server, so it needs --route, not --policy")
	case given("stops") && len(d.day.Stops) == 0:
		return cli.UsageErrorf("--stops names no customer")
	case given("date"):
		if err := daylog.CheckDate("--date", d.day.Date); err != nil {
			return cli.Usage(err)
		}
	}
	return nil
}
