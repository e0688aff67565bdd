package days

import (
	"context"
	"encoding/csv"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func newExportCommand() *cobra.Command {
	var flags daysFlags
	cmd := &cobra.Command{
		Use:   "export --route ID",
		Short: "Print a route's recorded visits as a log in CSV",
		Long: `Print a route's recorded visits as a log in CSV.

The columns are date, id, delivery and pickup: all that each customer wanted,
and all that it had. With compartments they are date, id, delivery:PRODUCT and
pickup:COMPARTMENT. "days import", "import stops" and "backtest" read this log.`,
		Example: `  restock days export --route linen > visits.csv
  restock days export --route linen --from 2026-01-01 --to 2026-01-31`,
		Args:    cobra.NoArgs,
		PreRunE: flags.needRoute,
	}
	flags.bind(cmd, "the route's `id`; required", func(ctx context.Context, remote server) error {
		var days []*restockv1.Day
		for day, err := range flags.days(ctx, remote) {
			if err != nil {
				return err
			}
			days = append(days, day)
		}
		if len(days) == 0 {
			// An empty log must not hide a misspelt id.
			if _, err := remote.routes.GetRoute(ctx, flags.route, 0); err != nil {
				return err
			}
		}
		blanks, err := writeLog(cmd.OutOrStdout(), days)
		if blanks {
			cmd.PrintErrln("Some amounts were not measured, and are empty. Read this log with --blank-amounts unknown.")
		}
		return err
	})
	flags.registerPeriod(cmd)
	return cmd
}

// column is one amount of a visit.
type column struct {
	header string
	// field is the column's name in Visit.unknown.
	field  string
	amount func(*restockv1.Amounts) float64
}

func columnsOf(days []*restockv1.Day) (columns []column) {
	products, compartments, plain := make(map[string]float64), make(map[string]float64), false
	for _, day := range days {
		for _, visit := range day.Visits {
			maps.Copy(products, visit.Wanted.GetDeliveries())
			maps.Copy(compartments, visit.Wanted.GetPickups())
			plain = plain || visit.Wanted.GetDelivery() != 0 || visit.Wanted.GetPickup() != 0
		}
	}
	if plain || len(products)+len(compartments) == 0 {
		columns = []column{{"delivery", "delivery", (*restockv1.Amounts).GetDelivery}, {"pickup", "pickup", (*restockv1.Amounts).GetPickup}}
	}
	for _, name := range slices.Sorted(maps.Keys(products)) {
		columns = append(columns, column{"delivery:" + name, "deliveries." + name, func(a *restockv1.Amounts) float64 { return a.GetDeliveries()[name] }})
	}
	for _, name := range slices.Sorted(maps.Keys(compartments)) {
		columns = append(columns, column{"pickup:" + name, "pickups." + name, func(a *restockv1.Amounts) float64 { return a.GetPickups()[name] }})
	}
	return columns
}

// writeLog reports whether it left any amount empty.
func writeLog(w io.Writer, days []*restockv1.Day) (blanks bool, err error) {
	log, columns := csv.NewWriter(w), columnsOf(days)
	row := []string{"date", "id"}
	for _, c := range columns {
		row = append(row, c.header)
	}
	_ = log.Write(row) // The writer keeps its first error.
	for _, day := range days {
		for _, visit := range day.Visits {
			row = append(row[:0], day.Date, asText(visit.Customer))
			for _, c := range columns {
				cell := strconv.FormatFloat(c.amount(visit.Wanted), 'f', -1, 64)
				if slices.Contains(visit.Unknown, c.field) {
					cell, blanks = "", true
				}
				row = append(row, cell)
			}
			_ = log.Write(row)
		}
	}
	log.Flush()
	return blanks, log.Error()
}

// asText keeps a spreadsheet from running an id as a formula. The importer undoes it.
func asText(id string) string {
	if strings.IndexAny(strings.TrimSpace(id), "=+-@'") == 0 {
		return "'" + id
	}
	return id
}
