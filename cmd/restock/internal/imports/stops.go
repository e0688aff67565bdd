package imports

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/importer"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

type importStopsCommand struct {
	output Output
	logs   LogFlags
	matrix string
}

func newImportStopsCommand() *cobra.Command {
	var c importStopsCommand
	cmd := &cobra.Command{
		Use:   "stops FILE",
		Short: "Import a spreadsheet of stops, and fit their demand on past visits",
		Long: `Stops reads CSV, TSV or xlsx: a row for the depot, and one for each stop in visiting
order. A route column puts a whole fleet in one sheet.

  id,name,lat,lon,delivery_mean,delivery_sd,pickup_mean,pickup_sd
  depot,Central depot,52.3702,4.8952,,,,
  S01,Harbour Hotel,52.4103,4.9822,267,93,102,51

Legs come from --matrix, else from the columns to_depot and to_next, else from lat and
lon. Demand is fitted on --history (date,id,delivery,pickup), or else read from the
mean and sd columns.`,
		Example: `  restock import stops examples/import/stops.csv --capacity 1000
  restock import stops examples/import/stops.csv --capacity 1000 --history examples/import/visits.csv -o routes
  restock import stops fleet.xlsx --matrix table.json --column id="Account no" -o routes`,
		Args: oneFile("the sheet of stops"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	flags, shared := cmd.Flags(), &c.logs.flags
	o := &shared.set
	o.RoadFactor = 1.3
	c.output.Register(cmd)
	c.logs.Register(flags, "fit each stop's demand on this `file` of recorded visits")
	shared.registerRoute(cmd)
	shared.registerMatrix(flags, &c.matrix)
	onceVar(flags, &o.Sheet, "sheet", "`name` of the one sheet to read the stops from, in a workbook")
	flags.BoolVar(&o.WholeUnits, "whole-units", false, "make each mean and sd a law of whole units, not a gamma")
	onceVar(flags, &o.RouteId, "route-id", "the route's `id` (default: the file's name); in a sheet of several routes, the one to import")
	flags.StringArrayVar(&o.Depots, "depot", nil, "`id` of a row that is a depot; may be repeated")
	flags.StringArrayVar(&o.Sites, "site", nil, "`id` of a row that is another place to unload and load; may be repeated")
	flags.StringArrayVar(&o.Tips, "tip", nil, "`id` of a row that only takes waste; may be repeated")
	onceVar(flags, &shared.depotAt, "depot-at", "the depot's place as `LAT,LON`, where the sheet has no row for it")
	choice(flags, &o.DepotDoes, "depot-does", "whether the depot only loads, or takes waste too (default: it takes none if there is a tip)")
	flags.Var(cli.Magnitude{Value: &o.RoadFactor}, "road-factor", "how much longer a road is than the great circle")
	choice(flags, &o.Order, "order", "the visiting order, if a sequence column disagrees with the rows")
	return cmd
}

func (c *importStopsCommand) run(cmd *cobra.Command, path string) error {
	var report *restockv1.ImportReport
	result, err := read(cmd, &c.logs.flags, func(opts *restockv1.ImportOptions) (result *importer.Result, _ *restockv1.ImportReport, err error) {
		result, report, err = importer.Stops(cmd.Context(), importer.Sheet{Stops: importer.Path(path), History: c.logs.files(), Matrix: file(c.matrix)}, opts)
		return result, report, err
	})
	if err != nil {
		return err
	}
	if result.Visits == nil {
		return c.output.Write(cmd, result.Routes)
	}
	if err := errors.Join(describeFits(cmd.ErrOrStderr(), result), c.output.Write(cmd, result.Routes)); err != nil {
		return err
	}
	adviseLoading(cmd, result.Routes, logArguments(cmd, &c.logs, report.GetTables()))
	return nil
}
