package imports

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/test/testenv"
)

// The seven stops of the examples, as their sheet states them and as their log shows them.
const (
	stated = " S01-208.3+115.6 S02-267.2+102.3 S03-246.5+152.2 S04-160.4+176.3 S05-156.7+163.7 S06-162.6+105.4 S07-226.4+230.6"
	fitted = " S01-203+91.6 S02-256.9+81.4 S03-241.3+115.4 S04-172.6+116.2 S05-141.6+135 S06-180.9+105.4 S07-203+200.3"
	first4 = " S01-208.3+115.6 S02-267.2+102.3 S03-246.5+152.2 S04-160.4+176.3"
	last3  = " S05-156.7+163.7 S06-162.6+105.4 S07-226.4+230.6"
	farms  = "stops kg: depot(load) tip(unload) A+3000 B+3000 C+3000 D+3000 E+3000"
)

var awkward = map[string]expected{
	"addresses-only":             refuses("addresses are not geocoded", "lat and lon", "--matrix"),
	"closed-in-cell":             gives("stops: S01-203+91.6 …", "row 6: a stop that was closed"),
	"column-hash-percent":        gives("stops: A+2 B+3", `read "# Glass" as pickup`),
	"dash-for-zero":              gives("stops:" + fitted),
	"depot-accent":               gives("stops:" + stated),
	"depot-by-name":              gives("stops:" + stated),
	"depot-by-position":          gives("stops: 2+3 3+2"),
	"french-headers":             gives("stops:" + stated),
	"german-headers":             gives("stops kg:" + stated),
	"german-log-headers":         gives("stops:" + fitted),
	"home-loaded":                gives(farms, "the depot takes no waste", "--depot-does both"),
	"latlon-one-cell":            gives("stops:" + stated),
	"legs-from-prev":             gives("stops: A-200 B-300 C-250"),
	"legs-hhmm":                  gives("stops: A-200 B-300 C-250"),
	"lkh-backhaul-no-terminator": gives("a-r1: 1+1 2-1 3+1 4+1"),
	"lkh-cut-to-thousandths":     gives("a-r1: …", "the solution states 1000 times that"),
	"log-duplicated":             gives("stops: …", "row 282: an exact duplicate of an earlier row (140 rows in all)", "--duplicates drop"),
	"log-outlier":                gives("stops: S01-204.9+91.6 …", "row 2, column 3 (delivery): 12640", "12 times what the vehicle holds"),
	"long-type-qty":              gives("stops:" + fitted),
	"no-depot-row":               gives("stops: A+3 B+2"),
	"osrm-all-zero":              gives("stops: A+6 B+6", "warning: stops.csv: every leg of route \"stops\" is 0"),
	"repeated-names":             gives("stops: 1+3 2+3 3+2", `"Market" is in row 3 too`),
	"routes-blocks":              gives("Monday:" + first4 + "; Tuesday:" + last3),
	"routes-day-column":          gives("Mon:" + first4 + "; Tue:" + last3),
	"routes-merged-cells":        gives("Mon:" + first4 + "; Tue:" + last3),
	"same-day-rows":              gives("stops: A+6 B+6 C+6"),
	"split-rows":                 gives("stops:" + fitted),
	"tip-ignored":                gives(farms, "warning: it is assumed that the depot takes no waste"),
	"totals-average":             gives("stops: A-200 B-300 C-250"),
	"totals-general":             gives("stops: A-200 B-300 C-250"),
	"two-history-files":          gives("stops:" + fitted),
	"unit-column":                gives("stops kg:"+fitted, "the capacity was taken to be in kg"),
	"unit-mismatch-t":            gives("stops kg:"+fitted, "converted from t to kg"),
	"units-in-cells":             gives("stops kg:" + fitted),
	"units-in-stop-cells":        gives("stops kg:" + stated),
	"vroom-milk-shipments":       gives("in-v1: depot(load) site(unload) pickup-1+5000 pickup-2+5000 pickup-3+5000 pickup-4+5000"),
	"vroom-reload-shipments":     gives("in-v1: delivery-101-5 delivery-102-5 delivery-103-5 delivery-104-5"),
	"wide-by-stop":               gives("stops: S01-208.3+91.6 … S07-226.4+200.3", "taken for a pickup", "--flow"),
	"wide-history":               gives("stops: S01-208.3+91.6 … S07-226.4+200.3", "taken for a pickup", "--flow"),
	"xlsx-error-as-id":           refuses(`row 3, column A (id): "#N/A"`),
	"xlsx-formatted-id":          gives("stops: C0007-100 0008-200 12-345-150"),
	"xlsx-merged-amount":         refuses(`row 4, column F (pickup_mean): "50" is merged`),
	"xlsx-merged-from-depot":     gives("north: A-100 B-200; south: C-150 E-90"),
	"xlsx-merged-route":          gives("Mon:" + first4 + "; Tue:" + last3),
	"xlsx-sheet-per-route":       gives("Monday:" + first4 + "; Tuesday:" + last3),
	"xlsx-two-row-header":        gives("stops: A-100+100 B-200+200 C-150+150"),
}

// further checks what a summary does not show.
var further = map[string]func(*testing.T, *restockv1.Route){
	"latlon-one-cell": func(t *testing.T, r *restockv1.Route) {
		equal(t, [2]float64{r.Customers[0].Location.Lat, r.Customers[0].Location.Lon}, [2]float64{52.3921, 4.941})
	},
	"legs-from-prev":       func(t *testing.T, r *restockv1.Route) { equal(t, legsOf(r), "km 4/4/3 5/5/2 6/6/0") },
	"legs-hhmm":            func(t *testing.T, r *restockv1.Route) { equal(t, legsOf(r), "min 14/14/7 25/25/12 16/16/0") },
	"no-depot-row":         func(t *testing.T, r *restockv1.Route) { equal(t, r.Sites[0].Location.Lat, 50) },
	"repeated-names":       func(t *testing.T, r *restockv1.Route) { equal(t, r.Customers[1].Name, "Market") },
	"two-history-files":    func(t *testing.T, r *restockv1.Route) { equal(t, r.FittedOn.Visits, 280) },
	"xlsx-two-row-header":  func(t *testing.T, r *restockv1.Route) { equal(t, r.Customers[1].Pickup.GetGamma().GetSd(), 30) },
	"vroom-milk-shipments": func(t *testing.T, r *restockv1.Route) { equal(t, r.Legs.Costs[1], 2236) },
	"home-loaded": func(t *testing.T, r *restockv1.Route) {
		equal(t, firstSite(t, r, &restockv1.Report{Customer: "E", Z: new(0.0), R: new(500.0)}), "tip")
	},
	"tip-ignored": func(t *testing.T, r *restockv1.Route) {
		equal(t, firstSite(t, r, &restockv1.Report{Customer: "C", Z: new(0.0), R: new(-900.0)}), "tip")
	},
	"vroom-reload-shipments": func(t *testing.T, r *restockv1.Route) { equal(t, solve(t, r).Summary.InitialLoad, 10) },
	"split-rows": func(t *testing.T, r *restockv1.Route) {
		equal(t, math.Round(10*solve(t, r).Summary.ExpectedCost), 638)
	},
	"same-day-rows": func(t *testing.T, r *restockv1.Route) {
		days, err := (&LogFlags{Paths: []string{"log.csv"}}).Read(quietCommand(t), r)
		if err != nil {
			t.Fatal(err)
		}
		equal(t, [2]float64{float64(len(days[0].Visits)), days[0].Visits[0].Wanted.Pickup}, [2]float64{3, 6})
	},
}

func quietCommand(t *testing.T) *cobra.Command {
	cmd := &cobra.Command{}
	cmd.SetContext(t.Context())
	cmd.SetErr(t.Output())
	return cmd
}

func solve(t *testing.T, route *restockv1.Route) *solver.Result {
	solved, err := solver.Solve(t.Context(), route, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return solved
}

func firstSite(t *testing.T, route *restockv1.Route, report *restockv1.Report) string {
	decision, err := solve(t, route).Policy.Decide(report)
	if err != nil {
		t.Fatal(err)
	}
	return decision.Steps[0].Place
}

func TestAwkwardFiles(t *testing.T) {
	folders, _ := filepath.Glob("testdata/awkward/*")
	equal(t, len(folders), len(awkward))
	for _, folder := range folders {
		name := filepath.Base(folder)
		t.Run(name, func(t *testing.T) {
			t.Chdir(folder)
			command, err := os.ReadFile("cmd")
			if err != nil {
				t.Fatal(err)
			}
			arguments, _, _ := strings.Cut(strings.TrimPrefix(string(command), "restock import"), "-o out")
			o := run(t, arguments)
			if o.check(t, awkward[name]); further[name] != nil {
				further[name](t, o.routes[0])
			}
		})
	}
}

func TestAnkaraImportsUnchanged(t *testing.T) {
	t.Chdir(filepath.Join(testenv.Shared(t), "data", "ankara"))
	const files = "stops location_data.csv --history waste_data_timeseries.csv --depot-at 39.93,33.03 "
	paper := run(t, files+"--column 'pickup=# Paper' --capacity 60")
	paper.check(t, gives("location_data: 10222+…", "restock days import waste_data_timeseries.csv --column 'pickup=# Paper' --route location_data"))
	equal(t, len(paper.routes[0].Customers), 76)
	equal(t, paper.routes[0].Learn, true)

	split := run(t, files+"--compartment paper=60 --compartment plastic=40 --flow pickup")
	split.check(t, gives("location_data: 10222+…paper+…plastic …"))
	for i, c := range split.routes[0].Customers {
		equal(t, means("+", c.Pickups["paper"], nil), means("+", paper.routes[0].Customers[i].Pickup, nil))
	}
	alone, both := solve(t, paper.routes[0]).Summary.ExpectedCost, solve(t, split.routes[0]).Summary.ExpectedCost
	if both <= alone {
		t.Errorf("with plastic on board too a day costs %v, and without %v", both, alone)
	}
}

func TestAnInstanceWithoutASolutionIsOneRoute(t *testing.T) {
	t.Chdir("testdata/awkward/lkh-backhaul-no-terminator")
	o := run(t, "vrplib a.vrp")
	o.check(t, gives("a: 1+1 2-1 3+1 4+1", "restock plan"))
	equal(t, len(o.routes[0].Legs.Costs), 25)
	equal(t, o.routes[0].Legs.Costs[1*5+3], 5)
}
