package demo

import (
	"context"
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/restockd/restock/cmd/restock/internal/narrate"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// closedAt is the stop of the day, from 0, at which the driver finds the door shut.
const closedAt = 3

// tellYesterday drives a day that does not go to plan, and prints its report.
func (c calendar) tellYesterday(ctx context.Context, w io.Writer) error {
	d, err := c.begin(ctx, visitorsRound, 1)
	if err != nil {
		return err
	}
	defer d.Close()
	say := narrate.NarratorFor(d.Policy())
	fmt.Fprintf(w, "\nA real day has other stops than the last, and surprises. This is yesterday on %q, a\n"+
		"round of an invented fleet. The driver gives only what each customer wanted.\n\n", d.route.Name)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "  STOP\tFULL\tEMPTY\tANSWER\n  Depot\t\t\t%s\n", say.Sentence(d.answer.Decision))
	for stop := 0; !d.answer.Final; stop++ {
		next, amounts := d.answer.Steps[len(d.answer.Steps)-1], "closed\t"
		if stop == closedAt {
			d.answer, err = d.Closed(ctx, next.Place)
		} else {
			wanted := d.wanted(next.Place)
			amounts = fmt.Sprintf("%v\t%v", wanted.Delivery, wanted.Pickup)
			d.answer, err = d.Serve(ctx, next.Place, wanted)
		}
		if err != nil {
			return err
		}
		fmt.Fprintf(table, "  %s\t%s\t%s\n", narrate.PlaceName(next), amounts, say.Sentence(d.answer.Decision))
	}
	if _, err := d.End(ctx); err != nil {
		return err
	}
	if err := d.Flush(ctx); err != nil {
		return err
	}
	if err := table.Flush(); err != nil {
		return err
	}
	return c.report(ctx, w)
}

func (c calendar) report(ctx context.Context, w io.Writer) error {
	var periods [2]*restockv1.Results
	for i, from := range []string{c.date(1).Format(time.DateOnly), ""} {
		report, err := c.client.Journal().ReportDays(ctx, &restockv1.ReportDaysRequest{RouteId: visitorsRound.id, FromDate: from})
		if err != nil {
			return err
		}
		for _, route := range report.Routes {
			periods[i] = route.Total
		}
	}
	day, all := periods[0], periods[1]
	_, err := fmt.Fprintf(w, "\nThe day's report: %.1f km, where going on until short would have taken %.1f km. One day is too\n"+
		"few to tell; over the round's %d recorded days the saving is %.1f %%, with a standard error of %.1f.\n"+
		"All of these days are synthetic, so the figures show the report and prove nothing.\n",
		day.GetCost(), day.GetUntilShortCost(), all.GetDays(), 100*all.GetSaving(), 100*all.GetSavingError())
	return err
}
