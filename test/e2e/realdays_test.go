//go:build unix

package e2e

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/child"
	"github.com/restockd/restock/test/testenv"
)

var lastRealDay = flag.String("last-real-day", "2020-07-08", "the last `date` of the Ankara log to drive; the log ends in 2021")

// The journal begins with the log's earlier days, and gets the rest from the driver.
func TestRealDaysSaveWhatTheBacktestSays(t *testing.T) {
	const firstKnown, firstDriven = "2020-02-15", "2020-07-01"
	data, dir := filepath.Join(testenv.Shared(t), "data", "ankara"), t.TempDir()
	log, routePath := filepath.Join(data, "waste_data_timeseries.csv"), filepath.Join(dir, "paper.yaml")
	history := []string{"--history", log, "--column", "pickup=# Paper"}
	local := func(args ...string) []byte {
		output, err := child.Command(testenv.Binary(t), append(args, history...)...).Output()
		must(t, err)
		return output
	}
	must(t, os.WriteFile(routePath, local("import", "stops", filepath.Join(data, "round-paper-35-3.csv"), "--capacity", "35", "--route-id", "paper"), 0o600))
	route, err := routefile.Read(routePath)
	must(t, err)
	days, _, err := importer.Visits(t.Context(), route, []importer.File{importer.Path(log)},
		&restockv1.ImportOptions{Columns: []*restockv1.ColumnChoice{{Name: "pickup", Header: "# Paper"}}})
	must(t, err)

	earlier := []byte("date,id,pickup\n")
	for _, day := range days {
		for _, visit := range day.Visits {
			if day.Date >= firstKnown && day.Date < firstDriven {
				earlier = fmt.Appendf(earlier, "%s,%s,%v\n", day.Date, visit.Customer, visit.Wanted.Pickup)
			}
		}
	}
	must(t, os.WriteFile(filepath.Join(dir, "earlier.csv"), earlier, 0o600))
	s := serve(t, newFile(t))
	s.cli("", "routes", "put", routePath)
	s.cli("", "days", "import", filepath.Join(dir, "earlier.csv"), "--route", "paper")

	for _, day := range days {
		if day.Date < firstDriven || day.Date > *lastRealDay {
			continue
		}
		var stops []string
		lines := "depot\n"
		for _, customer := range route.Customers {
			if i := slices.IndexFunc(day.Visits, func(v *restockv1.Visit) bool { return v.Customer == customer.Id }); i >= 0 {
				stops, lines = append(stops, customer.Id), lines+fmt.Sprintln(customer.Id, 0, day.Visits[i].Wanted.Pickup)
			}
		}
		s.cli(lines, "drive", "--amounts", "--route", "paper", "--date", day.Date, "--stops", strings.Join(stops, ","), "--answer-timeout", patience.String())
	}

	var reported restockv1.RouteResults
	must(t, protojson.Unmarshal([]byte(s.cli("", "days", "report", "--route", "paper", "--json")), &reported))
	var tested forecast.BacktestResult
	must(t, json.Unmarshal(local("backtest", routePath, "--from", firstDriven, "--to", *lastRealDay, "--json"), &tested))
	total, restock := reported.Total, tested.Rules[2]
	t.Logf("%d days: the report says %.4f ± %.4f %%, and the backtest %.4f ± %.4f %%",
		total.Days, 100*total.Saving, 100*total.SavingError, restock.SavingPercent, restock.SavingPercentError)
	if int(total.Days) != tested.Days || total.Followed != total.Advised || total.Advised == 0 || restock.SavingPercent <= 0 ||
		math.Abs(100*total.Saving-restock.SavingPercent) > 1e-9 || math.Abs(total.Cost/float64(total.Days)-restock.MeanCost) > 1e-9 {
		t.Errorf("the report has %v, and the backtest %d days of %+v", total, tested.Days, restock)
	}
}
