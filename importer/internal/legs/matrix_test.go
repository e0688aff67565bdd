package legs_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/restockd/restock/importer/internal/importtest"
	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/report"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// places returns three, each 11 km north of the last if they are located.
func places(located bool, ids ...string) []*legs.Place {
	var all []*legs.Place
	for i, id := range ids {
		all = append(all, &legs.Place{ID: id, Name: "Name " + id})
		if located {
			all[i].Location = &restockv1.Location{Lat: 50 + float64(i)/10, Lon: 5}
		}
	}
	return all
}

// allLegs returns the legs between different places, row by row.
func allLegs(t testing.TB, content string, opts legs.Options, listed []*legs.Place) ([]float64, error) {
	matrix, err := legs.ReadMatrix(importtest.File(t, "m", content), opts, &report.Report{})
	if err != nil {
		return nil, err
	}
	cost, err := matrix.Match(listed, &report.Report{})
	if err != nil {
		return nil, err
	}
	var all []float64
	for _, from := range listed {
		for _, to := range listed {
			if from == to {
				continue
			}
			x, err := cost(from, to)
			if err != nil {
				return nil, err
			}
			all = append(all, x)
		}
	}
	return all, nil
}

var wantLegs = []float64{1, 2, 3, 4.5, 5, 6}

const durations = `"durations": [[0,1,2],[3,0,4.5],[5,6,0]]`

func waypoints(lats ...float64) string {
	var list []string
	for _, lat := range lats {
		list = append(list, fmt.Sprintf(`{"location": [5, %v]}`, lat))
	}
	return fmt.Sprintf(`"sources": [%s], "destinations": [%[1]s]`, strings.Join(list, ","))
}

func TestFormsOfMatrix(t *testing.T) {
	for name, content := range map[string]string{
		"bare":               "0,1,2\n3,0,4.5\n5,6,0\n",
		"spaces":             " 0  1  2\n 3  0  4.5\n 5  6  0\n",
		"decimal commas":     "0;1;2\n3;0;4,5\n5;6;0\n",
		"empty diagonal":     ",1,2\n3,,4.5\n5,6,\n",
		"labelled":           "Minutes by van\n\nfrom,depot,07,08\ndepot,0,1,2\n07,3,0,4.5\n08,5,6,0\n",
		"shuffled and more":  ",8,x,DEPOT,7,note\n7,4.5,9,3,-,ok\nx,9,-,9,9,ok\ndepot,2,9,-,1,ok\n8,-,9,5,6,ok\n",
		"labels on top":      "08,depot,07\n0,5,6\n2,0,1\n4.5,3,0\n",
		"labels at the side": "depot,0,1,2\n07,3,0,4.5\n08,5,6,0\n",
		"no corner":          "depot,07,08\ndepot,0,1,2\n07,3,0,4.5\n08,5,6,0\n",
		"by name":            ",Name 07,Name depot,Name 08\nName 07,0,3,4.5\nName depot,1,0,2\nName 08,6,5,0\n",
		"transposed":         "to\\from,depot,07,08\ndepot,0,3,5\n07,1,0,6\n08,2,4.5,0\n",
		"list":               "From,To,Distance (km)\ndepot,07,1\ndepot,08,2\n07,depot,3\n07,08,4.5\n08,depot,5\n08,07,6\n",
		"OSRM, no waypoints": "\uFEFF{" + durations + "}",
		"OSRM, snapped":      "{" + durations + "," + waypoints(50.02, 50.1, 50.19) + "}",
		"OSRM, shuffled":     `{"distances": [[0,9,5,6],[9,0,9,9],[2,9,0,1],[4.5,9,3,0]],` + waypoints(50.2, 51, 50.001, 50.1) + "}",
	} {
		t.Run(name, func(t *testing.T) {
			got, err := allLegs(t, content, legs.Options{}, places(true, "depot", "07", "08"))
			if err != nil {
				t.Fatal(err)
			}
			importtest.Equal(t, got, wantLegs)
		})
	}
	got, _ := allLegs(t, ",2,0,1\n2,0,5,6\n0,2,0,1\n1,4.5,3,0\n", legs.Options{}, places(false, "0", "1", "2"))
	importtest.Equal(t, got, wantLegs)
}

func TestMatricesThatAreRefused(t *testing.T) {
	const both = `from "a" (Name a) to "b" (Name b)`
	for name, c := range map[string]struct{ content, want string }{
		"null":          {`{"durations": [[0,1,2],[3,0,null],[5,6,0]]}`, "durations[1][2]: no leg " + both},
		"text":          {`{"durations": [[0,1,2],[3,0,"4"],[5,6,0]]}`, "durations[1][2] is not a number"},
		"empty cell":    {",depot,a,b\ndepot,0,1,2\na,3,0,\nb,5,6,0\n", "row 3, column 4: no leg " + both},
		"negative":      {"0,1,2\n3,0,-1\n5,6,0\n", both + ": -1 is negative"},
		"word":          {"0,1,2\n3,0,far\n5,6,0\n", `row 2, column 3: "far" is not a number`},
		"missing label": {",depot,a\ndepot,0,1\na,3,0\n", `no column is labelled with the id of "b"`},
		"other labels":  {",x,y,z\nx,0,1,2\ny,3,0,4\nz,5,6,0\n", "--matrix-order rows"},
		"wrong size":    {"0,1\n1,0\n", "2 rows by 2 columns, but there are 3 places"},
		"not square":    {`{"durations": [[0,1,2],[3,0,4]]}`, "not square"},
		"diagonal":      {"1,1,2\n3,0,4\n5,6,0\n", "to itself is 1"},
		"ragged":        {`{"durations": [[0,1,2],[3,0]]}`, "durations[1] has 2 entries"},
		"two metrics":   {"{" + durations + `, "distances": [[0]]}`, "--metric"},
		"failure":       {`{"code": "NoTable", "message": "No table found"}`, "No table found"},
		"elsewhere":     {"{" + durations + "," + waypoints(50, 50.1, 55) + "}", `no column is clearly at "b"`},
		"swapped":       {"{" + durations + "," + strings.ReplaceAll(waypoints(50, 50, 50), "[5, 50]", "[50, 5]") + "}", "latitude and longitude are swapped"},
		"ambiguous":     {"0;1.200;2\n3;0;4\n5;6;0\n", "--decimal"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := allLegs(t, c.content, legs.Options{}, places(true, "depot", "a", "b"))
			importtest.Refused(t, err, c.want)
		})
	}
}

func TestFlagsSettleAMatrix(t *testing.T) {
	listed := places(true, "depot", "a", "b")
	got, _ := allLegs(t, ",0,1,2\n0,0,1,2\n1,3,0,4.5\n2,5,6,0\n", legs.Options{InOrder: true}, listed)
	importtest.Equal(t, got, wantLegs)
	got, _ = allLegs(t, "{"+durations+`, "distances": [[0]]}`, legs.Options{Metric: legs.Duration}, listed)
	importtest.Equal(t, got, wantLegs)
}

func TestGreatCircle(t *testing.T) {
	// A quarter of the equator, across the date line.
	got := legs.Kilometres(&restockv1.Location{Lon: 135}, &restockv1.Location{Lon: -135})
	if math.Abs(got-10007.557) > 0.001 {
		t.Errorf("got %v km", got)
	}
}

func FuzzMatrix(f *testing.F) {
	f.Add(",depot,a,b\ndepot,0,1,2\na,3,0,4\nb,5,6,0\n")
	f.Add("from;to;cost\ndepot;a;1,5\n")
	f.Add("0 1 2\n3 0 4\n5 6 0")
	f.Add("{" + durations + "," + waypoints(50, 50.2, 50.1) + "}")
	f.Fuzz(func(t *testing.T, content string) {
		got, _ := allLegs(t, content, legs.Options{}, places(true, "depot", "a", "b"))
		for _, x := range got {
			if !(x >= 0) || math.IsInf(x, 0) {
				t.Errorf("a leg of %v", x)
			}
		}
	})
}
