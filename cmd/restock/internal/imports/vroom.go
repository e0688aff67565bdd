package imports

import (
	"github.com/spf13/cobra"

	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/vroom"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

type importVROOMCommand struct {
	output importOutput
	plan   planFlags
	tables TableFlags
	matrix matrixFlags
}

func newImportVROOMCommand() *cobra.Command {
	var c importVROOMCommand
	cmd := &cobra.Command{
		Use:   "vroom INPUT --solution FILE",
		Short: "Import a VROOM input and its solution",
		Long: `Vroom makes a route for each vehicle of a solution, and keeps the solution's own legs
along it. The legs between the stops and the depot come from --matrix, else from the
input's matrix, else from the coordinates.

Amounts are fixed, unless --law poisson or --cv lets them vary.`,
		Example: `  restock import vroom input.json --solution solution.json --cv 0.3 -o routes
  restock import vroom input.json --solution solution.json --matrix table.json --metric distance`,
		Args: oneFile("VROOM's input"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.output.register(cmd)
	c.plan.register(cmd)
	c.tables.Register(cmd.Flags())
	c.matrix.register(cmd.Flags())
	return cmd
}

func (c *importVROOMCommand) run(cmd *cobra.Command, path string) error {
	plan, err := c.plan.options()
	if err != nil {
		return err
	}
	opts := vroom.Options{PlanOptions: plan, MatrixPath: c.matrix.path, Matrix: c.matrix.options(c.tables)}
	routes, err := WithReport(cmd, func(out *report.Report) ([]*restockv1.Route, error) {
		return vroom.Import(path, c.plan.solution, opts, out)
	})
	if err != nil {
		return err
	}
	return c.output.write(cmd, routes)
}
