package days

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/imports"
	"github.com/restockd/restock/importer"
	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// daysAtOnce lets the server put many days in one commit.
const daysAtOnce = 16

// imported counts what became of a log's days.
type imported struct {
	RouteID string `json:"route_id"`
	// Recorded days gained Visits. Unchanged ones held them already, and Driven ones were left alone.
	Recorded  int `json:"recorded"`
	Visits    int `json:"visits"`
	Unchanged int `json:"unchanged"`
	Driven    int `json:"driven"`
}

func newImportCommand() *cobra.Command {
	var flags daysFlags
	var logs imports.LogFlags
	cmd := &cobra.Command{
		Use:   "import LOG... --route ID",
		Short: "Put logs of past visits into the journal, for a route to learn from",
		Long: `Put logs of past visits into the journal, for a route to learn from.

A log is read as "import stops --history" reads it, and needs dates. Importing
it again adds nothing. Where it says something else of a stop and date than an
earlier import did, it corrects that. A date that a driver has recorded is left
as it is.`,
		Example: `  restock days import visits.csv --route linen
  restock days import 2025.xlsx 2026.xlsx --route linen --column pickup=Returns`,
		Args: func(_ *cobra.Command, args []string) error {
			if logs.Paths = args; len(args) == 0 {
				return cli.UsageErrorf("give a log of past visits")
			}
			return nil
		},
		PreRunE: flags.needRoute,
	}
	flags.bind(cmd, "`id` of the route whose visits they are; required", func(ctx context.Context, remote server) error {
		stored, err := remote.routes.GetRoute(ctx, flags.route, 0)
		if err != nil {
			return err
		}
		days, err := logs.Read(cmd, stored.Route)
		if err != nil {
			return err
		}
		result, err := importDays(ctx, remote, flags.route, days, cli.NewProgress(cmd, "Importing", len(days)))
		if err != nil {
			return err
		}
		if !stored.Route.Learn {
			cli.Warnf(cmd, `route %q does not learn from its recorded days; set "learn: true" in it, and put it again`, flags.route)
		}
		if flags.asJSON {
			return cli.PrintJSON(cmd.OutOrStdout(), result)
		}
		_, err = fmt.Fprintln(cmd.OutOrStdout(), result)
		return err
	})
	flags.registerJSON(cmd)
	logs.Register(cmd.Flags(), "")
	return cmd
}

func importDays(ctx context.Context, remote server, route string, days []importer.Day, progress cli.Progress) (imported, error) {
	defer progress.Clear()
	result := imported{RouteID: route}
	for _, day := range days {
		if daylog.CheckDate("", day.Date) != nil {
			return result, errors.New("the journal needs the date of each visit, and the log only numbers its days")
		}
	}
	var mu sync.Mutex
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(daysAtOnce)
	for _, day := range days {
		group.Go(func() error {
			events, driven, err := importDay(ctx, remote, route, day)
			if err != nil {
				return fmt.Errorf("import %s: %w", day.Date, err)
			}
			mu.Lock()
			defer mu.Unlock()
			result.add(events, driven)
			progress.Add(1)
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return result, fmt.Errorf("%w\nOther days may have been recorded. Importing the log again adds only what is missing", err)
	}
	return result, nil
}

func importDay(ctx context.Context, remote server, route string, day importer.Day) (events []*restockv1.Event, driven bool, err error) {
	known, err := remote.GetDay(ctx, &restockv1.GetDayRequest{RouteId: route, DayId: day.Date})
	if err != nil && !fault.DayNotFound.Is(err) {
		return nil, false, err
	}
	if events, driven = daylog.Imported(day.Date, day.Visits, known.GetEvents()); len(events) == 0 {
		return nil, driven, nil
	}
	receipt, err := remote.RecordEvents(ctx, &restockv1.RecordEventsRequest{RouteId: route, Date: day.Date, Events: events})
	if len(receipt.GetConflicts()) > 0 {
		err = errors.New("another import is writing this day")
	}
	return events, false, err
}

func (r *imported) add(events []*restockv1.Event, driven bool) {
	switch {
	case driven:
		r.Driven++
	case len(events) == 0:
		r.Unchanged++
	default:
		r.Recorded++
	}
	for _, event := range events {
		if event.GetVisit() != nil {
			r.Visits++
		}
	}
}

func (r imported) String() string {
	text := fmt.Sprintf("%s: recorded %s on %s", cli.Printable(r.RouteID), count(r.Visits, "visit"), count(r.Recorded, "day"))
	if r.Unchanged > 0 {
		text += fmt.Sprintf("; had %s already", count(r.Unchanged, "day"))
	}
	if r.Driven > 0 {
		text += fmt.Sprintf("; left alone %s that a driver recorded", count(r.Driven, "day"))
	}
	return text
}
