package imports

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/history"
	"github.com/restockd/restock/importer/legs"
	"github.com/restockd/restock/importer/table"
	"github.com/restockd/restock/importer/tour"
)

// routeFlags set what the imported files may not say about a route.
type routeFlags struct {
	labels   tour.Labels
	capacity float64
	law      string
	cv       float64
}

func (f *routeFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(cli.Magnitude{Value: &f.capacity}, "capacity", "what a vehicle holds, in the unit of the amounts; replaces the files' own")
	flags.StringVar(&f.labels.Unit, "unit", "", "`label` for the amounts, such as kg")
	flags.StringVar(&f.labels.CostUnit, "cost-unit", "", "`label` for the legs, such as km")
	flags.Var(cli.Magnitude{Value: &f.labels.ReloadCost, AllowsZero: true}, "reload-cost", "the cost of each visit to a site, in the unit of the legs")
	cli.ChoiceVar(flags, &f.law, "law", "the law of an amount that has no sd", "fixed", "poisson")
	flags.Var(cli.Magnitude{Value: &f.cv, AllowsZero: true}, "cv", "give an amount that has no sd a gamma law, with this share of its mean as the sd")
	cmd.MarkFlagsMutuallyExclusive("law", "cv")
}

func (f *routeFlags) spread() forecast.Spread {
	return forecast.Spread{Poisson: f.law == "poisson", CV: f.cv}
}

// planFlags are those of the imports that read an optimiser's plan.
type planFlags struct {
	routeFlags
	solution  string
	dimension uint16
}

func (f *planFlags) register(cmd *cobra.Command) {
	f.routeFlags.register(cmd)
	cmd.Flags().StringVar(&f.solution, "solution", "", "the `file` with the routes (required)")
	cmd.Flags().Uint16Var(&f.dimension, "dimension", 0, "the `number` of the capacity dimension to keep, from 1, if there are several")
}

func (f *planFlags) options() (tour.PlanOptions, error) {
	if f.solution == "" {
		return tour.PlanOptions{}, cli.UsageErrorf("--solution is required: it gives the routes and their order")
	}
	return tour.PlanOptions{Labels: f.labels, Capacity: f.capacity, Spread: f.spread(), Dimension: int(f.dimension)}, nil
}

// TableFlags settle what a table leaves open. They hold for every table of a command.
type TableFlags struct {
	encoding, decimal, dateOrder string
	Columns                      []string
}

// Register adds the flags that say how to read a table.
func (f *TableFlags) Register(flags *pflag.FlagSet) {
	flags.StringVar(&f.encoding, "encoding", "", "code `page` of text that is not Unicode or Windows-1252, such as windows-1250")
	cli.ChoiceVar(flags, &f.decimal, "decimal", "the decimal mark, if a table does not show it", "point", "comma")
}

// RegisterColumns adds the flag that names columns.
func (f *TableFlags) RegisterColumns(flags *pflag.FlagSet) {
	flags.StringArrayVar(&f.Columns, "column", nil, "read your own header as a column, given as `NAME=HEADER`; NAME= leaves one unread; may be repeated")
	cli.ChoiceVar(flags, &f.dateOrder, "date-order", "how to read 03/04/2026, if a table does not show it", "dmy", "mdy", "ymd")
}

func (f *TableFlags) options(sheetFlag, sheet string, renames *table.Renames) table.Options {
	return table.Options{
		Sheet: sheet, SheetFlag: sheetFlag, Encoding: f.encoding, DateOrder: f.dateOrder, Renames: renames,
		Decimal: map[string]byte{"point": '.', "comma": ','}[f.decimal],
	}
}

// HistoryFlags name a visit log, and say how to read it.
type HistoryFlags struct {
	Path, sheet string
	blank       history.Blank
}

// Register adds the flags, with the command's own words for --history.
func (f *HistoryFlags) Register(flags *pflag.FlagSet, usage string) {
	flags.StringVar(&f.Path, "history", "", usage)
	flags.StringVar(&f.sheet, "history-sheet", "", "`name` of the history's sheet, in a workbook")
	cli.ChoiceVar(flags, &f.blank, "blank-amounts", "what an empty amount in the history means", history.BlankZero, history.BlankUnknown)
}

// Options returns what the log's reader needs.
func (f *HistoryFlags) Options(tables TableFlags, renames *table.Renames) history.Options {
	return history.Options{Table: tables.options("--history-sheet", f.sheet, renames), Blank: f.blank}
}

type matrixFlags struct {
	path, sheet, order string
	metric             legs.Metric
}

func (f *matrixFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.path, "matrix", "", "`file` of legs: an OSRM table response, or a matrix in CSV, TSV or xlsx")
	flags.StringVar(&f.sheet, "matrix-sheet", "", "`name` of the matrix's sheet, in a workbook")
	cli.ChoiceVar(flags, &f.order, "matrix-order", "match the matrix by its labels or waypoints (default), or only by the order of the rows", "auto", "rows")
	cli.ChoiceVar(flags, &f.metric, "metric", "what to save, where a file gives both", legs.Duration, legs.Distance)
}

func (f *matrixFlags) options(tables TableFlags) legs.Options {
	return legs.Options{Table: tables.options("--matrix-sheet", f.sheet, nil), Metric: f.metric, InOrder: f.order == "rows"}
}
