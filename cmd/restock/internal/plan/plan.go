// Package plan is the plan command, which orders customers and shares them among vehicles.
package plan

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/imports"
	"github.com/restockd/restock/internal/routefile"
	"github.com/restockd/restock/planner"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// NewCommand returns the plan command.
func NewCommand() *cobra.Command {
	var limits limitFlags
	var output imports.Output
	var picture mapFlag
	cmd := &cobra.Command{
		Use:   "plan ROUTE...",
		Short: "Choose the customers' order, and share them among vehicles",
		Long: `Search for the rounds that cost least on average, given that each driver
restocks in the best way. ROUTE is today's plan: one route file, or several
files or a folder of routes that have the same vehicle and depot.

The rounds are written as route files, and their costs before and after go to
standard error. They never cost more than today's plan, if that meets the limits.
Ctrl-C ends the search and keeps the best plan so far.`,
		Example: `  restock plan examples/gas-cylinders.yaml --seconds 2
  restock plan stops.yaml --vehicles 3 --max-load 900 -o rounds --map rounds.png
  restock plan routes --shift 480 --time-per-cost 2 --stop-time 6 --site-time 20 -o rounds
  restock plan stops.yaml --vehicles 2 --max-load 900 --first bakery --pin hospital=2`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			request, err := limits.request(cmd)
			if err != nil {
				return err
			}
			if request.Routes, err = readRoutes(args); err != nil {
				return err
			}
			if err := picture.check(request.Routes); err != nil {
				return err
			}
			plan, err := search(cmd, request)
			if err != nil {
				return inFlags(err)
			}
			printSummary(cmd, request, plan)
			if err := output.Write(cmd, routesOf(plan)); err != nil {
				return err
			}
			return picture.write(request.Routes, plan)
		},
	}
	limits.register(cmd)
	output.Register(cmd)
	picture.register(cmd)
	return cmd
}

func readRoutes(args []string) (routes []*restockv1.Route, err error) {
	paths, err := routefile.List(args...)
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		file, err := routefile.Load(path)
		if err != nil {
			return nil, err
		}
		if err := solver.Check(file.Route); err != nil {
			return nil, file.Locate(err)
		}
		routes = append(routes, file.Route)
	}
	return routes, nil
}

// search takes an interrupt as the end of the search, not of the command.
func search(cmd *cobra.Command, request *restockv1.PlanRoundsRequest) (*restockv1.RoundsPlan, error) {
	bar, shown := cli.NewProgress(cmd, "Planning", 100), 0
	defer bar.Clear()
	return planner.Plan(context.WithoutCancel(cmd.Context()), request, planner.Options{
		Stop: cmd.Context().Done(),
		Progress: func(progress *restockv1.PlanProgress) {
			if progress.EstimatedCost > 0 {
				bar.Describe(fmt.Sprintf("Planning; the best so far costs about %.6g", progress.EstimatedCost))
			}
			percent := min(int(100*progress.ShareDone), 99)
			bar.Add(percent - shown)
			shown = percent
		},
	})
}

func routesOf(plan *restockv1.RoundsPlan) (routes []*restockv1.Route) {
	for _, round := range plan.Rounds {
		routes = append(routes, round.Route)
	}
	return routes
}
