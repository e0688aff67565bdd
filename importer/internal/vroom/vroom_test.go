package vroom_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/restockd/restock/importer/internal/importtest"
	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/vroom"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/test/testenv"
)

// Three places on a meridian, 11.1195 km apart. The depot is the first.
const (
	input = `{
  "vehicles": [{"id": 7, "description": "Van\u001b 7", "start": [5, 50], "end": [5, 50], "capacity": [9, 4]}],
  "jobs": [
    {"id": 18446744073709551615, "description": "Shop", "location": [5, 50.1], "delivery": [2, 0], "pickup": [1, 0]},
    {"id": 2, "location": [5, 50.2], "amount": [3, 0]}]}`
	solution = `{"code": 0, "routes": [{"vehicle": 7, "steps": [
    {"type": "start", "duration": 0, "distance": 0},
    {"type": "job", "id": 18446744073709551615, "location": [5, 50.1], "duration": 100, "distance": 15000},
    {"type": "break", "id": 1, "duration": 150, "distance": 20000},
    {"type": "job", "job": 2, "duration": 210, "distance": 31000},
    {"type": "end", "duration": 440, "distance": 60000}]}]}`
	matrix = `[[0, 100, 222], [111, 0, 110], [230, 120, 0]]`
)

// indexed is the input with a matrix of its own.
var indexed = strings.NewReplacer(`"start":`, `"start_index": 0, "end_index": 0, "start":`, `"Shop",`, `"Shop", "location_index": 1,`,
	`"id": 2,`, `"id": 2, "location_index": 2,`, `"jobs"`, `"matrices": {"car": {"durations": `+matrix+`}}, "jobs"`).Replace(input)

func read(t testing.TB, input, solution string, opts vroom.Options) ([]*restockv1.Route, *report.Report, error) {
	t.Helper()
	out := &report.Report{}
	routes, err := vroom.Import(importtest.File(t, "day.json", input), importtest.File(t, "day.out.json", solution), opts, out)
	importtest.Usable(t, routes)
	return routes, out, err
}

func TestLegsFromTheSolutionAndTheInputsMatrix(t *testing.T) {
	routes, out, err := read(t, indexed, solution, vroom.Options{})
	if err != nil {
		t.Fatal(err)
	}
	importtest.Equal(t, routes[0], importtest.Route(t, `
id: day-v7
name: Van 7
cost_unit: s
capacity: 9
legs: {places: [depot, "18446744073709551615", "2"], costs: [0, 100, 222, 111, 0, 110, 230, 120, 0]}
sites: [{id: depot, location: {lat: 50, lon: 5}}]
customers:
  - {id: "18446744073709551615", name: Shop, location: {lat: 50.1, lon: 5}, to_depot: 111, from_depot: 100, to_next: 110,
     delivery: {fixed: 2}, pickup: {fixed: 1}}
  - {id: "2", location: {lat: 50.2, lon: 5}, to_depot: 230, from_depot: 222, delivery: {fixed: 3}}`))
	importtest.Said(t, out.Warnings(), "only number 1 has amounts")
}

func TestSourcesOfTheOtherLegs(t *testing.T) {
	file := func(content string) vroom.Options { return vroom.Options{MatrixFile: importtest.File(t, "m", content)} }
	vehicle := func(input, keys string) string { return strings.Replace(input, `"id": 7,`, `"id": 7, `+keys+`,`, 1) }
	const waypoints = `[{"location": [5, 50.2]}, {"location": [5, 50]}, {"location": [5, 50.1]}]`
	for name, c := range map[string]struct {
		input string
		opts  vroom.Options
		// The whole route, and the way home from its first stop.
		length, home float64
	}{
		"coordinates":   {input, vroom.Options{}, 440, 100},
		"distances":     {input, vroom.Options{Matrix: legs.Options{Metric: legs.Distance}}, 60000, 15000},
		"paid by km":    {vehicle(input, `"costs": {"per_hour": 0, "per_km": 2}`), vroom.Options{}, 60000, 15000},
		"own costs":     {strings.Replace(indexed, `"durations"`, `"costs": [[0,1,2],[3,0,4],[5,6,0]], "durations"`, 1), vroom.Options{}, 10, 3},
		"slow vehicle":  {vehicle(indexed, `"speed_factor": 0.5`), vroom.Options{}, 440, 222},
		"bare matrix":   {input, file("0,100,222\n111,0,110\n230,120,0"), 440, 111},
		"with indexes":  {indexed, file("0,100,222\n112,0,110\n230,120,0"), 440, 112},
		"with OSRM":     {input, file(`{"durations": [[0,230,120],[222,0,100],[110,113,0]], "distances": [[0]], "sources": ` + waypoints + `, "destinations": ` + waypoints + `}`), 440, 113},
		"without start": {strings.Replace(indexed, `"start_index": 0, "end_index": 0, "start": [5, 50],`, `"end_index": 0,`, 1), vroom.Options{}, 440, 111},
	} {
		t.Run(name, func(t *testing.T) {
			routes, _, err := read(t, c.input, solution, c.opts)
			if err != nil {
				t.Fatal(err)
			}
			importtest.Equal(t, []float64{importtest.Length(routes...), routes[0].Customers[0].GetToDepot()}, []float64{c.length, c.home})
		})
	}
	// 440 s over 44.478 km is 9.89 s a km, and the second stop is 22.239 km out.
	routes, _, _ := read(t, strings.Replace(input, `"end": [5, 50]`, `"end": [5, 50.4]`, 1), solution, vroom.Options{})
	importtest.Equal(t, routes[0].Customers[1].GetToDepot(), 219.944)

	_, out, _ := read(t, input, solution, file("0,2,4\n2,0,2\n4,2,0"))
	importtest.Said(t, out.Warnings(), "check the matrix's unit")
}

func TestRefusals(t *testing.T) {
	edit := func(text, old, with string) string { return strings.Replace(text, old, with, 1) }
	for name, c := range map[string]struct{ input, solution, want string }{

		"null amount":   {edit(input, "[3, 0]", "[null, 0]"), solution, "jobs[1]: an amount must be a list of numbers"},
		"null location": {edit(input, "[5, 50.2]", "[null, 50.2]"), solution, "jobs[1]: [NaN 50.2] is not [longitude, latitude]"},
		"null leg":      {edit(indexed, "111", "null"), solution, `durations[1][0]: no leg from "18446744073709551615" (Shop) to "depot"`},
		"small matrix":  {edit(indexed, `"location_index": 2`, `"location_index": 3`), solution, "no column is number 3"},
		"mixed prices":  {edit(input, `"id": 7,`, `"id": 7, "costs": {"per_km": 2},`), solution, "--metric"},
		"other job":     {input, edit(solution, `"job": 2`, `"job": 3`), "routes[0].steps[3]"},
		"other place":   {edit(input, "50.1", "50.15"), solution, "is not where"},
		"other vehicle": {input, edit(solution, `"vehicle": 7`, `"vehicle": 8`), "has no vehicle 8"},
		"no legs":       {input, strings.ReplaceAll(solution, "duration", "other"), "give --matrix"},
		"failure":       {input, `{"code": 2, "error": "Invalid jobs."}`, "Invalid jobs."},
		"files swapped": {solution, input, "this is a solution"},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := read(t, c.input, c.solution, vroom.Options{})
			importtest.Refused(t, err, c.want)
		})
	}
}

func TestVROOMsOwnExamples(t *testing.T) {
	example := filepath.Join(testenv.Shared(t), "data", "vroom", "example_")
	out := &report.Report{}
	routes, err := vroom.Import(importtest.Open(t, example+"1.json"), importtest.Open(t, example+"1_sol.json"), vroom.Options{}, out)
	if err != nil {
		t.Fatal(err)
	}
	importtest.Equal(t, []float64{importtest.Length(routes[0]), importtest.Length(routes[1])}, []float64{6565, 12146})
	importtest.Said(t, out.Warnings(), "shipments", "time windows", "breaks", "skills", "service and setup times")
	if shipped := routes[1].Customers[1]; shipped.Id != "pickup-4" || shipped.Pickup != nil {
		t.Errorf("a shipment became a flow to the depot: %v", shipped)
	}

	var opts vroom.Options
	_, err = vroom.Import(importtest.Open(t, example+"2.json"), importtest.Open(t, example+"2_sol.json"), opts, out)
	importtest.Refused(t, err, "vehicle 0 has no capacity")
	opts.Capacity = 1
	if routes, err = vroom.Import(importtest.Open(t, example+"2.json"), importtest.Open(t, example+"2_sol.json"), opts, out); err != nil {
		t.Fatal(err)
	}
	importtest.Equal(t, importtest.Length(routes...), 5461.0)
	importtest.Said(t, out.Warnings(), "ends elsewhere", "never a reason to reload")
}

func FuzzImport(f *testing.F) {
	f.Add(input, solution)
	f.Add(indexed, solution)
	f.Fuzz(func(t *testing.T, input, solution string) {
		if _, _, err := read(t, input, solution, vroom.Options{}); err != nil && !strings.Contains(err.Error(), "day.") {
			t.Errorf("the error names no file: %v", err)
		}
	})
}
