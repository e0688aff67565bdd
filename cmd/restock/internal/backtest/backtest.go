// Package backtest is the command that shows what restock would have saved on a fleet's own days.
package backtest

import (
	"context"
	"sync"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/imports"
	"github.com/restockd/restock/cmd/restock/internal/plot"
	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/routefile"
	"github.com/restockd/restock/planner"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

type command struct {
	logs            imports.LogFlags
	options         forecast.BacktestOptions
	picture         string
	reorder, asJSON bool
}

// result is what backtest prints.
type result struct {
	RouteID  string `json:"route_id"`
	CostUnit string `json:"cost_unit"`
	Learn    bool   `json:"learn"`
	*forecast.BacktestResult
}

// NewCommand returns the backtest command.
func NewCommand() *cobra.Command {
	var c command
	cmd := &cobra.Command{
		Use:   "backtest ROUTE --history LOG [--from DATE]",
		Short: "Show what restock would have saved on your own recorded days",
		Long: `Backtest drives each day of a visit log on what was known before it, as a server and
a driver's app would have. A day visits the customers that the log names, in the
route's order. Days before --from are only learnt from.

Three other drivers meet the same days. One goes on until short, one goes back at
the buffer that did best on earlier days, and one knows every amount in the morning.`,
		Example: `  restock backtest routes/north.yaml --history examples/import/visits.csv
  restock backtest routes/north.yaml --history visits.csv --from 2026-03-01 --plot saving.png
  restock backtest routes/north.yaml --history 2025.csv --history 2026.csv --reorder --json`,
		Args: cli.OneRouteFile,
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	c.logs.Register(flags, "a `log` of past visits, as for import stops")
	flags.StringVar(&c.options.From, "from", "",
		"the first `date` to drive, as 2026-01-05 (default: after the days that the laws were fitted on, or else after a third of the log)")
	flags.StringVar(&c.options.To, "to", "", "the last `date` to drive (default: the log's last)")
	flags.BoolVar(&c.reorder, "reorder", false, "also drive each day with its stops put in the best order that morning")
	flags.StringVar(&c.picture, "plot", "", "draw the savings over time, in a `file` that ends in .png or .svg")
	flags.BoolVar(&c.asJSON, "json", false, "print JSON, with each day's costs")
	return cmd
}

func (c *command) check() error {
	if len(c.logs.Paths) == 0 {
		return cli.UsageErrorf("--history is required: give a log of past visits")
	}
	if c.picture != "" && !plot.IsPicture(c.picture) {
		return cli.UsageErrorf("--plot must name a file that ends in .png or .svg")
	}
	for _, flag := range [][2]string{{"--from", c.options.From}, {"--to", c.options.To}} {
		if err := daylog.CheckDate(flag[0], flag[1]); err != nil && flag[1] != "" {
			return cli.UsageErrorf("%v", err)
		}
	}
	return nil
}

func (c *command) run(cmd *cobra.Command, path string) error {
	if err := c.check(); err != nil {
		return err
	}
	file, err := routefile.Load(path)
	if err != nil {
		return err
	}
	route := file.Route
	if err := solver.Check(route); err != nil {
		return file.Locate(err)
	}
	logged, err := c.logs.Read(cmd, route)
	if err != nil {
		return err
	}
	days := make([]*restockv1.Day, len(logged))
	for i, day := range logged {
		days[i] = &restockv1.Day{Date: day.Date, Visits: day.Visits}
	}

	tested, err := c.drive(cmd, route, days)
	if err != nil {
		return err
	}
	for _, warning := range tested.Warnings {
		cli.Warnf(cmd, "%s", warning)
	}
	r := result{route.Id, route.CostUnit, route.Learn, tested}
	if c.asJSON {
		err = cli.PrintJSON(cmd.OutOrStdout(), r)
	} else {
		err = r.describe(cmd.OutOrStdout())
	}
	if err != nil || c.picture == "" {
		return err
	}
	return r.savings().Save(c.picture)
}

func (c *command) drive(cmd *cobra.Command, route *restockv1.Route, days []*restockv1.Day) (*forecast.BacktestResult, error) {
	if c.reorder {
		c.options.Reorder = func(ctx context.Context, morning *restockv1.Route) ([]string, error) {
			return planner.Reorder(ctx, morning, false)
		}
	}
	var bar cli.Progress
	var begin sync.Once
	defer func() { bar.Clear() }()
	c.options.Progress = func(_, of int) {
		begin.Do(func() { bar = cli.NewProgress(cmd, "Driving days", of) })
		bar.Add(1)
	}
	return forecast.Backtest(cmd.Context(), route, days, c.options)
}
