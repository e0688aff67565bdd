// Package days holds the commands that read and write a server's journal.
package days

import (
	"context"
	"fmt"
	"iter"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/internal/daylog"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// NewCommand returns the days command.
func NewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "days",
		Short: "Import, export, list, report on and erase a server's recorded days",
		Example: `  restock days import visits.csv --route linen
  restock days list --from 2026-01-05
  restock days report --route linen`,
	}
	cmd.AddCommand(newImportCommand(), newExportCommand(), newListCommand(), newReportCommand(), newEraseCommand())
	return cmd
}

// daysFlags are those that the "days" commands share.
type daysFlags struct {
	cli.ClientFlags
	route, from, to string
	asJSON          bool
}

// server is a connection to the journal, and to the routes beside it.
type server struct {
	restockv1.DayServiceClient
	routes *client.Client
}

// bind gives a command the flags that reach a server, and work to do there.
func (f *daysFlags) bind(cmd *cobra.Command, routeUsage string, work func(context.Context, server) error) {
	f.Register(cmd)
	f.RegisterTimeout(cmd)
	cmd.Flags().StringVar(&f.route, "route", "", routeUsage)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := f.checkPeriod(); err != nil {
			return cli.Usage(err)
		}
		return f.Call(cmd, func(ctx context.Context, remote *client.Client) error {
			return work(ctx, server{remote.Journal(), remote})
		})
	}
}

func (f *daysFlags) registerJSON(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print JSON, one object a line")
}

func (f *daysFlags) registerPeriod(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.from, "from", "", "only days on or after this `date`, such as 2026-01-05")
	cmd.Flags().StringVar(&f.to, "to", "", "only days on or before this `date`")
}

func (f *daysFlags) checkPeriod() error {
	for _, bound := range [][2]string{{"--from", f.from}, {"--to", f.to}} {
		if err := daylog.CheckDate(bound[0], bound[1]); bound[1] != "" && err != nil {
			return err
		}
	}
	if f.to != "" && f.to < f.from {
		return fmt.Errorf("--to %s is before --from %s", f.to, f.from)
	}
	return nil
}

func (f *daysFlags) needRoute(*cobra.Command, []string) error {
	if f.route == "" {
		return cli.UsageErrorf("--route is required")
	}
	return nil
}

// days yields the days that the flags select, and ends after an error.
func (f *daysFlags) days(ctx context.Context, remote server) iter.Seq2[*restockv1.Day, error] {
	return func(yield func(*restockv1.Day, error) bool) {
		request := &restockv1.ListDaysRequest{RouteId: f.route, FromDate: f.from, ToDate: f.to, PageSize: 1000}
		for {
			page, err := remote.ListDays(ctx, request)
			if err != nil {
				yield(nil, err)
				return
			}
			for _, day := range page.Days {
				if !yield(day, nil) {
					return
				}
			}
			if request.PageToken = page.NextPageToken; request.PageToken == "" {
				return
			}
		}
	}
}

// count returns "1 day" or "2 days".
func count[N int | uint32](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
