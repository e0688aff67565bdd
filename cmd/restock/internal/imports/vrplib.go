package imports

import (
	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/vrplib"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func newImportVRPLIBCommand() *cobra.Command {
	var output importOutput
	var plan planFlags
	var opts vrplib.Options
	cmd := &cobra.Command{
		Use:   "vrplib INSTANCE --solution FILE",
		Short: "Import a CVRPLIB, PyVRP or LKH-3 instance and its solution",
		Long: `Vrplib makes a route of each route in a solution. If the solution states its cost,
the legs are checked against it, and it decides whether they are rounded.

Amounts are fixed, unless --law poisson or --cv lets them vary.`,
		Example: `  restock import vrplib A-n32-k5.vrp --solution A-n32-k5.sol -o routes
  restock import vrplib A-n32-k5.vrp --solution A-n32-k5.sol --law poisson --legs unrounded --json
  restock import vrplib CMT1X.vrpspd --solution CMT1X.tour --cv 0.25 -o routes`,
		Args: oneFile("the instance"),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if opts.PlanOptions, err = plan.options(); err != nil {
				return err
			}
			routes, err := WithReport(cmd, func(out *report.Report) ([]*restockv1.Route, error) {
				return vrplib.Import(args[0], plan.solution, opts, out)
			})
			if err != nil {
				return err
			}
			return output.write(cmd, routes)
		},
	}
	output.register(cmd)
	plan.register(cmd)
	cli.ChoiceVar(cmd.Flags(), &opts.Legs, "legs", "how to round the legs (default: as the solution's cost shows, else as the instance says)",
		vrplib.Rounded, vrplib.Unrounded, vrplib.OneDecimal)
	cmd.Flags().BoolVar(&opts.SwapAmounts, "swap-amounts", false, "exchange deliveries and pickups")
	return cmd
}
