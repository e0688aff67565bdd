package vrplib_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/restockd/restock/importer/internal/importtest"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/tour"
	"github.com/restockd/restock/importer/internal/vrplib"
	"github.com/restockd/restock/internal/laws"
	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
	"github.com/restockd/restock/test/testenv"
)

func public(t *testing.T, name string) string { return filepath.Join(testenv.Shared(t), "data", name) }

func readPublic(t *testing.T, instance string, solution *source.File, opts vrplib.Options) ([]*restockv1.Route, *report.Report) {
	t.Helper()
	out := &report.Report{}
	routes, err := vrplib.Import(importtest.Open(t, public(t, instance)), solution, opts, out)
	if err != nil {
		t.Fatal(err)
	}
	importtest.Usable(t, routes)
	return routes, out
}

func TestCVRPLIB(t *testing.T) {
	for name, want := range map[string]float64{"cvrplib/A-n32-k5": 784, "cvrplib/E-n13-k4": 247} {
		routes, out := readPublic(t, name+".vrp", importtest.Open(t, public(t, name+".sol")), vrplib.Options{})
		importtest.Equal(t, importtest.Length(routes...), want)
		importtest.Quiet(t, out)
	}
}

func TestPublishedCostsUnderPoissonDemand(t *testing.T) {
	var expected map[string]struct {
		Cost      float64 `json:"expected_cost"`
		Tolerance float64 `json:"relative_tolerance"`
	}
	text, err := os.ReadFile(public(t, "published/expected.json"))
	if err != nil || json.Unmarshal(text, &expected) != nil {
		t.Fatal("cannot read the published costs", err)
	}
	var solution string
	for k := 1; k <= 5; k++ {
		published, err := routefile.Read(public(t, fmt.Sprintf("published/a-n32-k5-r%d.json", k)))
		if err != nil {
			t.Fatal(err)
		}
		solution += fmt.Sprintf("\nRoute #%d:", k)
		for _, customer := range published.Customers {
			solution += " " + customer.Id
		}
	}
	opts := vrplib.Options{Legs: vrplib.Unrounded, PlanOptions: tour.PlanOptions{Spread: laws.Spread{Poisson: true}}}
	routes, _ := readPublic(t, "cvrplib/A-n32-k5.vrp", importtest.File(t, "tours.sol", solution), opts)
	importtest.Equal(t, len(routes), 5)
	for i, route := range routes {
		solved, err := solver.Solve(t.Context(), route, solver.Options{})
		if err != nil {
			t.Fatal(err)
		}
		want := expected[fmt.Sprint("a-n32-k5-r", i+1)]
		if got := solved.Summary.ExpectedCost; !(math.Abs(got/want.Cost-1) <= want.Tolerance) {
			t.Errorf("%s costs %v, and %v is published", route.Id, got, want.Cost)
		}
	}
}

// These come without solutions, so each gets a route through its first customers.
func TestPickupAndDeliveryInstances(t *testing.T) {
	solution := importtest.File(t, "first.sol", "Route #1: 1 2")
	for name, want := range map[string][]float64{
		"lkh3/CMT1X.vrpspd":     {498, -202, 3000},
		"lkh3/SCA3-0.vrpspd":    {11010, -18448, 364346, -589403},
		"pyvrp/SmallVRPSPD.vrp": {1, 0, -3},
	} {
		routes, _ := readPublic(t, name, solution, vrplib.Options{})
		importtest.Equal(t, amounts(routes)[0], want)
	}

	const twoLoads = "pyvrp/OkSmallMultipleLoad.txt"
	split, said := readPublic(t, twoLoads, solution, vrplib.Options{})
	importtest.Equal(t, split[0].Compartments, []*restockv1.Compartment{{Id: "dimension-1", Capacity: 10}, {Id: "dimension-2", Capacity: 2}})
	importtest.Equal(t, split[0].Customers[0].Deliveries["dimension-1"].GetFixed(), 5.0)
	importtest.Said(t, said.Warnings(), "each of 2 capacity dimensions was taken for a compartment")
	routes, out := readPublic(t, twoLoads, solution, vrplib.Options{PlanOptions: tour.PlanOptions{Dimension: 2}})
	importtest.Equal(t, []float64{routes[0].Capacity, importtest.Length(routes...)}, []float64{2, 1544 + 1992 + 1965})
	importtest.Said(t, out.Warnings(), "time windows", "service times", "only number 2 is kept")
}
