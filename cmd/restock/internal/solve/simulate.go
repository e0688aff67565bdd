package solve

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/solver/simulate"
)

// By default a run has this many days, or fewer if that would be too many visits.
const (
	defaultDays   = 100_000
	defaultVisits = 4_000_000
)

type simulateCommand struct {
	cli.SolveFlags
	runs   int
	seed   uint64
	asJSON bool
	replayFlags
}

// simulation is what simulate prints.
type simulation struct {
	RouteID      string  `json:"route_id"`
	ExpectedCost float64 `json:"expected_cost"`
	*simulate.Comparison
	// History is set when the days were recorded, not sampled.
	History *replayed `json:"history,omitempty"`
	// source says which days were driven.
	source string
}

// NewSimulateCommand returns the simulate command.
func NewSimulateCommand() *cobra.Command {
	var c simulateCommand
	cmd := &cobra.Command{
		Use:   "simulate ROUTE",
		Short: "Show what a route's policy saves over drivers' usual rules",
		Long: `Simulate solves a route and drives the policy through many days, beside two rules
that drivers use: carry on until short, and go back when goods or space fall below
a buffer. All meet the same days, and each rule gets its best load and buffers.

The days are sampled from the route's laws. With --history they are the fleet's own
recorded days, and the result says whether the laws were fitted on them. It remarks
on a replayed cost that is far from the expected one.`,
		Example: `  restock simulate examples/paper.yaml
  restock simulate examples/paper.yaml --runs 1000000 --seed 7 --json
  restock simulate routes/north.yaml --history examples/import/visits.csv`,
		Args: cli.OneRouteFile,
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.Register(cmd)
	flags := cmd.Flags()
	flags.IntVar(&c.runs, "runs", 0, "how many days to sample (default: 100000, or fewer on a route of over 40 customers or with compartments)")
	flags.Uint64Var(&c.seed, "seed", 1, "chooses the days; a seed gives the same result on any number of cores")
	flags.BoolVar(&c.asJSON, "json", false, "print JSON")
	c.registerReplay(flags)
	cmd.MarkFlagsMutuallyExclusive("history", "runs")
	return cmd
}

func (c *simulateCommand) run(cmd *cobra.Command, path string) error {
	if cmd.Flags().Changed("runs") && (c.runs < 1 || c.runs > simulate.MaxDays) {
		return cli.UsageErrorf("--runs: must be from 1 to %d, not %d", simulate.MaxDays, c.runs)
	}
	route, solved, err := c.Solve(cmd, path)
	if err != nil {
		return err
	}
	result := simulation{RouteID: route.Id, ExpectedCost: solved.Summary.ExpectedCost}
	drive := c.sample
	if len(c.logs.Paths) > 0 {
		drive = c.replay
	}
	if err := drive(cmd, route, solved, &result); err != nil {
		return err
	}
	if c.asJSON {
		return cli.PrintJSON(cmd.OutOrStdout(), result)
	}
	return result.describe(cmd.OutOrStdout(), solved.Policy)
}

func (c *simulateCommand) sample(cmd *cobra.Command, route *restockv1.Route, solved *solver.Result, result *simulation) (err error) {
	days := c.runs
	if days == 0 {
		days = min(defaultDays, defaultVisits/len(route.Customers)/max(len(route.Compartments), 1))
	}
	bar := cli.NewProgress(cmd, "Driving days", days)
	defer bar.Clear()
	result.source = fmt.Sprintf("%d sampled days, seed %d", days, c.seed)
	result.Comparison, err = simulate.Run(cmd.Context(), route, solved.Policy, days, c.seed, simulate.Options{Progress: bar.Add})
	return err
}
