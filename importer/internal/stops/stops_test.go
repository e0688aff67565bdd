package stops_test

import (
	"cmp"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restockd/restock/importer/internal/importtest"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/stops"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/testenv"
)

// options are those of an import, and its other files.
type options struct {
	*set
	History string
	Matrix  *source.File
}

type set = restockv1.ImportOptions

func read(t testing.TB, sheet string, opts options) ([]*restockv1.Route, *report.Report, error) {
	t.Helper()
	if opts.set = cmp.Or(opts.set, &set{}); !strings.Contains(sheet, "capacity") {
		opts.Capacity = 100
	}
	files := stops.Files{Sheet: importtest.File(t, "round.csv", sheet), Matrix: opts.Matrix}
	if opts.History != "" {
		files.History = append(files.History, importtest.File(t, "visits.csv", opts.History))
	}
	out := &report.Report{}
	result, err := stops.Import(files, opts.set, out)
	if err != nil {
		return nil, out, err
	}
	importtest.Usable(t, result.Routes)
	return result.Routes, out, nil
}

func mustRead(t testing.TB, sheet string, opts options) ([]*restockv1.Route, *report.Report) {
	t.Helper()
	routes, out, err := read(t, sheet, opts)
	if err != nil {
		t.Fatal(err)
	}
	return routes, out
}

func TestCoordinates(t *testing.T) {
	// A tenth of a degree of latitude is 11.1195 km.
	routes, out := mustRead(t, `Stop ID,Customer,Latitude,Lng,Mean delivery (kg),Delivery std dev (kg),Pickup,pickup_sd,corr
DEPOT,Yard,50,5,,,,,
007,=Shop: #1,50.1,5,20,5,8,0,
yes,null,50.3,5,10,2,4,1,0.5
depot,Yard,50,5,-,-,-,-,
Total,,,,30,7,12,1,
`, options{set: &set{RoadFactor: 2}})
	importtest.Equal(t, routes[0], importtest.Route(t, `
id: round
unit: kg
cost_unit: km
capacity: 100
sites: [{id: depot, name: Yard, location: {lat: 50, lon: 5}}]
customers:
  - {id: "007", name: "=Shop: #1", location: {lat: 50.1, lon: 5}, to_depot: 22.239, to_next: 44.478,
     delivery: {gamma: {mean: 20, sd: 5}}, pickup: {fixed: 8}}
  - {id: "yes", name: "null", location: {lat: 50.3, lon: 5}, to_depot: 66.717,
     delivery: {gamma: {mean: 10, sd: 2}}, pickup: {gamma: {mean: 4, sd: 1}}, correlation: 0.5}`))
	importtest.Said(t, out.Notes(), "road factor of 2", "rows of totals")
	importtest.Quiet(t, out)
}

func TestLegColumnsAndTheCheapestSite(t *testing.T) {
	routes, out := mustRead(t, `id,type,to_depot (min),from_depot,to_next,to tip,from tip,to_yard,pickup_mean
depot,,,,3,,,,
a,hotel,2,,4,9,,8,5
b,shop,10,11,1,3,2,8,5
c,shop,12,,,3,,1,5
tip,site,,,,,,,
yard,,,,,,,,
`, options{set: &set{Sites: []string{"yard"}, Law: "poisson"}})
	importtest.Equal(t, routes[0], importtest.Route(t, `
id: round
cost_unit: min
capacity: 100
sites: [{id: tip}, {id: yard}]
customers:
  - {id: a, to_depot: 2, from_depot: 3, to_next: 4, detour: {site: tip, cost: 11}, pickup: &five {poisson: {mean: 5}}}
  - {id: b, to_depot: 10, from_depot: 11, to_next: 1, detour: {site: tip, cost: 6}, round_trip: {site: tip, cost: 5}, pickup: *five}
  - {id: c, to_depot: 12, round_trip: {site: yard, cost: 2}, pickup: *five}`))
	importtest.Said(t, out.Notes(), "the leg columns")
}

func TestAFleetInOneSheet(t *testing.T) {
	const sheet = `route,id,type,lat,lon,capacity,delivery,delivery_sd
,main,depot,50,5,80,,
North,1,,50.1,5,,1,0
South,own,depot,49,5,60,,
South,1,,49.1,5,,2,0
North,2,,50.2,5,,3,0
`
	routes, out := mustRead(t, sheet, options{})
	var got [][]any
	for _, route := range routes {
		got = append(got, []any{route.Id, route.Capacity, route.Sites[0].Location.Lat, len(route.Customers), route.Customers[0].GetToDepot()})
	}
	importtest.Equal(t, got, [][]any{{"North", 80.0, 50.0, 2, 14.455}, {"South", 60.0, 49.0, 1, 14.455}})
	importtest.Quiet(t, out)

	one, _ := mustRead(t, sheet, options{set: &set{RouteId: "South"}})
	importtest.Equal(t, one, routes[1:])
}

func TestASequenceThatDisagreesWithTheRows(t *testing.T) {
	const sheet = "id,seq,lat,lon,delivery\ndepot,,50,5,\na,2,50.1,5,1\nb,1,50.2,5,1\n"
	_, _, err := read(t, sheet, options{})
	importtest.Refused(t, err, "row 4, column 2 (seq)", "--order sequence")
	for order, first := range map[string]string{"rows": "a", "sequence": "b"} {
		routes, _ := mustRead(t, sheet, options{set: &set{Order: order}})
		importtest.Equal(t, routes[0].Customers[0].Id, first)
	}
}

func TestWhatIsAssumedIsSaid(t *testing.T) {
	routes, out := mustRead(t, "name,lat,lon,delivery\nDepot,50,5,\nShop,50.1,5,1\nDepot,50,5,\nFar,40,5,1\nTotal,50.2,5,7\n", options{})
	importtest.Equal(t, len(routes[0].Customers), 3) // Total is a filling station: it adds nothing up
	importtest.Said(t, out.Warnings(), "taken to be fixed", "row 4: the visit to the depot", `"Far" lies 1123 km`)
}

func TestRefusals(t *testing.T) {
	const head, legs = "id,lat,lon,delivery_mean,delivery_sd\ndepot,52,5,,\n", "id,to_depot,to_next,delivery\n"
	for name, c := range map[string]struct{ sheet, want string }{
		"no depot":         {"id,lat,lon,delivery\nacme,52,5,\na,52,5,1\n", "row 2, column 1 (id): route \"round\" has no depot row"},
		"two depots":       {head + "a,52,5.1,1,1\ndepot,53,5,,\n", "row 4, column 1 (id): route \"round\" has its depot in row 2"},
		"same id":          {head + "a,52,5,1,1\na,52,5,1,1\n", `row 4, column 1 (id): "a" is in row 3 already`},
		"no id":            {head + ",52,5,1,1\n", "row 3, column 1 (id): the cell is empty"},
		"long id":          {head + strings.Repeat("x", 200) + ",52,5,1,1\n", "round.csv: row 3: route"},
		"no data":          {head + "a,52,5,,\n", `row 3, column 4 (delivery_mean): "a" has no data`},
		"no sd":            {head + "a,52,5,1,\n", "row 3, column 5 (delivery_sd): the cell is empty"},
		"no mean":          {head + "a,52,5,,1\n", "row 3, column 4 (delivery_mean): the cell is empty"},
		"negative":         {head + "a,52,5,-1,1\n", `row 3, column 4 (delivery_mean): "-1" is negative`},
		"no coordinates":   {head + "a,,,1,1\n", `row 3: no leg from "a" to "depot"`},
		"columns swapped":  {"id,lat,lon,delivery\ndepot,151,-33,\na,151,-34,1\n", `--column lat="lon" --column lon="lat"`},
		"one row swapped":  {head + "a,52.1,5,1,1\nb,5.1,52.1,1,1\nc,52,5.1,1,1\n", `row 4, column 2 (lat): "b" lies`},
		"null island":      {head + "a,52.1,5,1,1\nb,0,0,1,1\nc,52,5.1,1,1\n", "geocoder"},
		"no legs":          {"id,delivery\na,1\n", "nothing gives the legs"},
		"missing leg":      {legs + "a,1,,1\nb,1,,1\n", `row 2, column 3 (to_next): no leg from "a" to "b"`},
		"no leg to a site": {"id,type,to_depot,delivery\na,,1,1\nt,site,,\n", `no leg from "a" to "t": no column is headed to_t`},
		"site with demand": {"id,type,to_depot,delivery\na,,1,1\nb,site,1,4\n", "row 3, column 4 (delivery)"},
		"two units":        {"id,to_depot,delivery (kg),pickup (l)\na,1,1,1\n", `column 4 (pickup (l)): "l" does not convert to "kg"`},
		"no route":         {"route,id,to_depot,delivery\nN,a,1,1\nN,c,1,1\n,b,1,1\n", `row 4, column 1 (route): "b" has no route`},
		"two capacities":   {"id,to_depot,to_next,delivery,capacity\na,1,1,1,5\nb,1,,1,6\n", "row 3, column 5 (capacity)"},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := read(t, c.sheet, options{})
			importtest.Refused(t, err, "round.csv", c.want)
		})
	}
}

func TestPublicOSRMTables(t *testing.T) {
	folder := filepath.Join(testenv.Shared(t), "data", "osrm")
	// The places of the square table, in another order.
	const sheet = "id,lat,lon,delivery\na,41.3532,21.5506,1\ndepot,42.0041,21.0566,\nb,42.0095,21.3856,1\n"
	routes, _ := mustRead(t, sheet, options{Matrix: importtest.Open(t, filepath.Join(folder, "table_5x5.json"))})
	importtest.Equal(t, routes[0].CostUnit, "s")
	importtest.Equal(t, importtest.Length(routes...), 7679.7+6127.9+1579.3)

	oblong := options{Matrix: importtest.Open(t, filepath.Join(folder, "table_5x4.json"))}
	_, _, err := read(t, sheet, oblong)
	importtest.Refused(t, err, `no leg from "a" to "depot"`, "5 rows by 4 columns")
	_, _, err = read(t, "id,delivery\ndepot,\na,1\nb,1\nc,1\nd,1\n", oblong)
	importtest.Refused(t, err, "not square")
}

func FuzzImport(f *testing.F) {
	f.Add("route,id,type,lat,lon,delivery,delivery_sd\n,d,depot,50,5,,\nN,a,,50.1,5,3,1\nN,t,site,50.1,5.1,,\n", "")
	f.Add("id,to_depot,to_next,seq\na,1,2,1\nb,3,,2\n", "date,id,delivery,pickup\n1,a,1,0\n2,a,2,3\n1,b,0,4.5\n")
	f.Fuzz(func(t *testing.T, sheet, visits string) {
		if _, _, err := read(t, sheet, options{History: visits}); err != nil && !strings.Contains(err.Error(), ".csv") {
			t.Errorf("the error names no file: %v", err)
		}
	})
}
