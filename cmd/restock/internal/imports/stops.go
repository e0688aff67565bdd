package imports

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/history"
	"github.com/restockd/restock/importer/legs"
	"github.com/restockd/restock/importer/report"
	"github.com/restockd/restock/importer/stops"
	"github.com/restockd/restock/importer/table"
)

type importStopsCommand struct {
	output  importOutput
	route   routeFlags
	tables  TableFlags
	history HistoryFlags
	matrix  matrixFlags
	sheet   string
	whole   bool
	options stops.Options
}

func newImportStopsCommand() *cobra.Command {
	c := importStopsCommand{options: stops.Options{RoadFactor: legs.DefaultRoadFactor}}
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
	flags := cmd.Flags()
	c.output.register(cmd)
	c.route.register(cmd)
	c.tables.Register(flags)
	c.tables.RegisterColumns(flags)
	c.history.Register(flags, "fit each stop's demand on this `file` of recorded visits")
	c.matrix.register(flags)
	flags.StringVar(&c.sheet, "sheet", "", "`name` of the stops' sheet, in a workbook")
	flags.BoolVar(&c.whole, "whole-units", false, "make each mean and sd a law of whole units, not a gamma")
	flags.StringVar(&c.options.RouteID, "route-id", "", "the route's `id` (default: the file's name); with a route column, the one route to import")
	flags.StringArrayVar(&c.options.Depots, "depot", nil, "`id` of a row that is a depot; may be repeated")
	flags.StringArrayVar(&c.options.Sites, "site", nil, "`id` of a row that is another place to reload; may be repeated")
	flags.Var(cli.Magnitude{Value: &c.options.RoadFactor}, "road-factor", "how much longer a road is than the great circle")
	cli.ChoiceVar(flags, &c.options.Order, "order", "the visiting order, if a sequence column disagrees with the rows", stops.ByRows, stops.BySequence)
	return cmd
}

func (c *importStopsCommand) run(cmd *cobra.Command, path string) error {
	renames, err := table.ParseRenames(c.tables.Columns, stops.Schema, history.Schema)
	if err != nil {
		return cli.Usage(err)
	}
	opts := c.options
	opts.Labels, opts.Capacity, opts.Spread = c.route.labels, c.route.capacity, c.route.spread()
	opts.Spread.Whole = c.whole
	opts.Table = c.tables.options("--sheet", c.sheet, renames)
	opts.History, opts.HistoryOptions = c.history.Path, c.history.Options(c.tables, renames)
	opts.Matrix, opts.MatrixOptions = c.matrix.path, c.matrix.options(c.tables)

	result, err := WithReport(cmd, func(out *report.Report) (*stops.Result, error) { return stops.Import(path, opts, out) })
	if errors.Is(err, stops.ErrNoCapacity) {
		return cli.Usage(err)
	}
	if err != nil {
		return err
	}
	if err := describeFits(cmd.ErrOrStderr(), result.Fits); err != nil {
		return err
	}
	return c.output.write(cmd, result.Routes)
}

// describeFits prints a table for each route.
func describeFits(out io.Writer, fits []stops.Fit) error {
	buffered := bufio.NewWriter(out)
	w := tabwriter.NewWriter(buffered, 0, 0, 2, ' ', 0)
	for i, f := range fits {
		if i == 0 || f.Route != fits[i-1].Route {
			fmt.Fprintf(w, "\n%s\tVisits\tDelivery (mean ± sd)\tPickup (mean ± sd)\tCorrelation\n", cli.Printable(f.Route))
		}
		fmt.Fprintf(w, "%s\t%d\t%s\t%s\t%v\n", cli.Printable(f.Stop), f.Visits, forecast.Describe(f.Delivery), forecast.Describe(f.Pickup), f.Correlation)
	}
	if len(fits) > 0 {
		fmt.Fprintln(w)
	}
	return errors.Join(w.Flush(), buffered.Flush())
}
