package imports

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/importer"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// planCommand is an import that reads an optimiser's plan.
type planCommand struct {
	output           Output
	flags            optionFlags
	plan             importer.Plan
	solution, matrix string
	dimension        uint16
}

type planReader func(context.Context, importer.Plan, *restockv1.ImportOptions) ([]*restockv1.Route, *restockv1.ImportReport, error)

func (c *planCommand) register(cmd *cobra.Command, reader planReader, solutionUsage string) {
	c.output.Register(cmd)
	c.flags.registerRoute(cmd)
	onceVar(cmd.Flags(), &c.solution, "solution", solutionUsage)
	cmd.Flags().Uint16Var(&c.dimension, "dimension", 0, "the `number` of the one capacity dimension to keep, from 1 (default: a compartment for each)")
	cmd.MarkFlagsMutuallyExclusive("dimension", "compartment")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		c.plan.Input, c.plan.Solution, c.plan.Matrix, c.plan.Dimension = importer.Path(args[0]), file(c.solution), file(c.matrix), int(c.dimension)
		routes, err := read(cmd, &c.flags, func(opts *restockv1.ImportOptions) ([]*restockv1.Route, *restockv1.ImportReport, error) {
			return reader(cmd.Context(), c.plan, opts)
		})
		if err != nil {
			return err
		}
		return c.output.Write(cmd, routes)
	}
}

func newImportVRPLIBCommand() *cobra.Command {
	var c planCommand
	cmd := &cobra.Command{
		Use:   "vrplib INSTANCE [--solution FILE]",
		Short: "Import a CVRPLIB, PyVRP or LKH-3 instance and its solution",
		Long: `Vrplib makes a route of each route in a solution. If the solution states its cost,
the legs are checked against it, and it decides whether they are rounded. Without a
solution it makes one route of all customers, for "restock plan" to share and order.

Amounts are fixed, unless --law poisson or --cv lets them vary.`,
		Example: `  restock import vrplib A-n32-k5.vrp --solution A-n32-k5.sol -o routes
  restock import vrplib A-n32-k5.vrp --law poisson --legs unrounded --json
  restock import vrplib CMT1X.vrpspd --solution CMT1X.tour --cv 0.25 -o routes`,
		Args: oneFile("the instance"),
	}
	c.register(cmd, importer.VRPLIB, "the `file` with the routes")
	cli.ChoiceVar(cmd.Flags(), &c.plan.Rounding, "legs", "how to round the legs (default: as the solution's cost shows, else as the instance says)",
		"rounded", "unrounded", "one-decimal")
	cmd.Flags().BoolVar(&c.plan.SwapAmounts, "swap-amounts", false, "exchange deliveries and pickups")
	return cmd
}

func newImportVROOMCommand() *cobra.Command {
	var c planCommand
	cmd := &cobra.Command{
		Use:   "vroom INPUT --solution FILE",
		Short: "Import a VROOM input and its solution",
		Long: `Vroom makes a route for each vehicle of a solution, and keeps the solution's own legs
along it. The other legs come from --matrix, else from the input's matrix, else from
the coordinates.

Amounts are fixed, unless --law poisson or --cv lets them vary.`,
		Example: `  restock import vroom input.json --solution solution.json --cv 0.3 -o routes
  restock import vroom input.json --solution solution.json --matrix table.json --metric distance`,
		Args: oneFile("VROOM's input"),
	}
	c.register(cmd, importer.VROOM, "the `file` with the routes (required)")
	c.flags.registerTables(cmd.Flags())
	c.flags.registerMatrix(cmd.Flags(), &c.matrix)
	return cmd
}
