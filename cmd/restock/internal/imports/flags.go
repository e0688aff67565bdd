package imports

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/importer"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// optionFlags fill the options of an import. Each command registers the groups that it needs.
type optionFlags struct {
	set restockv1.ImportOptions
	// These are parsed once all flags are known.
	columns, compartments []string
	depotAt               string
}

func choice(flags *pflag.FlagSet, value *string, name, usage string) {
	cli.ChoiceVar(flags, value, name, usage, importer.Choices(strings.ReplaceAll(name, "-", "_"))...)
}

// registerRoute adds what the files may not say about a route.
func (f *optionFlags) registerRoute(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.set
	flags.Var(cli.Magnitude{Value: &o.Capacity}, "capacity", "what a vehicle holds, in the route's unit; replaces the files' own")
	flags.StringArrayVar(&f.compartments, "compartment", nil,
		"instead of --capacity, one compartment as `NAME=CAPACITY`, or NAME=CAPACITY:PRODUCT,PRODUCT if products share it; may be repeated")
	onceVar(flags, &o.Unit, "unit", "the route's `unit`, such as kg; amounts in other units are converted to it")
	flags.StringVar(&o.CostUnit, "cost-unit", "", "`label` for the legs, such as km")
	flags.Var(cli.Magnitude{Value: &o.ReloadCost, AllowsZero: true}, "reload-cost", "the cost of each visit to a site, in the unit of the legs")
	choice(flags, &o.Law, "law", "the law of an amount that has no sd")
	flags.Var(cli.Magnitude{Value: &o.Cv, AllowsZero: true}, "cv", "give an amount that has no sd a gamma law, with this share of its mean as the sd")
	cmd.MarkFlagsMutuallyExclusive("law", "cv")
	cmd.MarkFlagsMutuallyExclusive("capacity", "compartment")
}

// registerTables adds what holds for every table of a command.
func (f *optionFlags) registerTables(flags *pflag.FlagSet) {
	flags.StringVar(&f.set.Encoding, "encoding", "", "code `page` of text that is not Unicode or Windows-1252, such as windows-1250")
	choice(flags, &f.set.Decimal, "decimal", "the decimal mark, if a table does not show it")
}

func (f *optionFlags) registerMatrix(flags *pflag.FlagSet, path *string) {
	onceVar(flags, path, "matrix", "`file` of legs: an OSRM table response, or a matrix in CSV, TSV or xlsx")
	onceVar(flags, &f.set.MatrixSheet, "matrix-sheet", "`name` of the matrix's sheet, in a workbook")
	choice(flags, &f.set.MatrixOrder, "matrix-order", "match the matrix by its labels or waypoints (default), or only by the order of the rows")
	choice(flags, &f.set.Metric, "metric", "what to save, where a file gives both")
}

// options returns what the flags have set.
func (f *optionFlags) options() (*restockv1.ImportOptions, error) {
	o := &f.set
	o.Columns, o.Compartments = nil, nil
	for _, pair := range f.columns {
		name, header, ok := strings.Cut(pair, "=")
		if !ok {
			return nil, cli.UsageErrorf("--column %q: write NAME=HEADER", pair)
		}
		o.Columns = append(o.Columns, &restockv1.ColumnChoice{Name: name, Header: header})
	}
	for _, text := range f.compartments {
		name, rest, _ := strings.Cut(text, "=")
		size, products, shared := strings.Cut(rest, ":")
		capacity, err := strconv.ParseFloat(size, 64)
		if err != nil {
			return nil, cli.UsageErrorf("--compartment %q: write NAME=CAPACITY, such as diesel=8000", text)
		}
		compartment := &restockv1.Compartment{Id: name, Capacity: capacity}
		if o.Compartments = append(o.Compartments, compartment); shared {
			compartment.Products = strings.Split(products, ",")
		}
	}
	if f.depotAt != "" {
		north, east, _ := strings.Cut(f.depotAt, ",")
		lat, latErr := strconv.ParseFloat(strings.TrimSpace(north), 64)
		lon, lonErr := strconv.ParseFloat(strings.TrimSpace(east), 64)
		if errors.Join(latErr, lonErr) != nil {
			return nil, cli.UsageErrorf("--depot-at %q: write LAT,LON in decimal degrees, such as 52.37,4.89", f.depotAt)
		}
		o.DepotAt = &restockv1.Location{Lat: lat, Lon: lon}
	}
	return o, nil
}

// once is a flag that a user might repeat in the hope of having both values read.
type once struct{ value *string }

func onceVar(flags *pflag.FlagSet, value *string, name, usage string) {
	flags.Var(once{value}, name, usage)
}

func (o once) String() string { return *o.value }
func (once) Type() string     { return "string" }

func (o once) Set(text string) error {
	if *o.value != "" && *o.value != text {
		return fmt.Errorf("it is %q already, and takes only one value", *o.value)
	}
	*o.value = text
	return nil
}

// file returns the file that a flag names, if it does.
func file(path string) importer.File {
	if path == "" {
		return importer.File{}
	}
	return importer.Path(path)
}
