package vrplib_test

import (
	"math"
	"strings"
	"testing"

	"github.com/restockd/restock/importer/internal/importtest"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/tour"
	"github.com/restockd/restock/importer/internal/vrplib"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func read(t testing.TB, instance, solution string, opts vrplib.Options) ([]*restockv1.Route, *report.Report, error) {
	t.Helper()
	out := &report.Report{}
	routes, err := vrplib.Import(importtest.File(t, "tiny.vrp", instance), importtest.File(t, "tiny.sol", solution), opts, out)
	importtest.Usable(t, routes)
	return routes, out, err
}

func mustRead(t testing.TB, instance, solution string, opts vrplib.Options) ([]*restockv1.Route, *report.Report) {
	t.Helper()
	routes, out, err := read(t, instance, solution, opts)
	if err != nil {
		t.Fatal(err)
	}
	return routes, out
}

const (
	head    = "NAME: tiny\nDIMENSION : 4\nCAPACITY 9\n"
	points  = "NODE_COORD_SECTION\n1 0 0\n2 10 10\n3 20 40\n4 -30 60\n"
	demands = "DEMAND_SECTION\n1 0\n2 2\n3 3\n4 4\n"
	// The legs of the one route are 14.142, 31.623, 53.852 and 67.082.
	plain    = head + "EDGE_WEIGHT_TYPE : EUC_2D\n" + points + demands
	oneRoute = "Route #1: 1 2 3\n"
)

// amounts returns each route's deliveries, with a pickup as a negative number after its stop's.
func amounts(routes []*restockv1.Route) (all [][]float64) {
	for _, route := range routes {
		var list []float64
		for _, c := range route.Customers {
			if list = append(list, c.Delivery.GetFixed()); c.Pickup != nil {
				list = append(list, -c.Pickup.GetFixed())
			}
		}
		all = append(all, list)
	}
	return all
}

func TestEveryLayoutOfAMatrix(t *testing.T) {
	// The leg between nodes i and j is the number ij.
	want := importtest.Route(t, `{id: tiny-r1, legs: {places: [depot, "2", "1", "3"], costs: [0, 13, 12, 14, 13, 0, 23, 34, 12, 23, 0, 24, 14, 34, 24, 0]},
  capacity: 9, customers: [
  {id: "2", to_depot: 13, to_next: 23, delivery: {fixed: 3}}, {id: "1", to_depot: 12, to_next: 24, delivery: {fixed: 2}},
  {id: "3", to_depot: 14, delivery: {fixed: 4}}]}`)
	for formats, numbers := range map[string]string{
		"FULL_MATRIX":                   "0 12 13 14 12 0 23 24\n13 23 0 34 14 24 34 0",
		"LOWER_ROW UPPER_COL":           "12 13\n23 14 24 34",
		"UPPER_ROW LOWER_COL":           "12 13 14 23\n24 34",
		"LOWER_DIAG_ROW UPPER_DIAG_COL": "0 12 0 13 23 0 14 24 34 0",
		"UPPER_DIAG_ROW LOWER_DIAG_COL": "0 12 13 14 0 23 24 0 34 0",
	} {
		for format := range strings.FieldsSeq(formats) {
			instance := head + "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + format + "\nEDGE_WEIGHT_SECTION\n" + numbers + "\n" + demands
			routes, _ := mustRead(t, instance, "Route #1: 2 1 3\nCost 74", vrplib.Options{})
			importtest.Equal(t, routes[0], want)
		}
	}
}

func TestEveryTypeOfEdge(t *testing.T) {
	for _, c := range []struct {
		kind, from, to string
		want           float64
	}{
		{"EUC_2D", "0 0", "1 1.2", 2}, {"EXACT_2D", "0 0", "0.3 0.4", 0.5}, {"CEIL_2D", "0 0", "1 0.1", 2}, {"FLOOR_2D", "0 0", "1 1.7", 1},
		{"EUC_3D", "0 0 0", "2 3 6.1", 7}, {"MAN_2D", "0 0", "3 -4.2", 7}, {"MAX_3D", "0 0 0", "3 1 -4.2", 4}, {"ATT", "0 0", "30 40", 16},
		{"FLOOR_2D\nSCALE: 10", "0 0", "1 1", 1.4}, {"GEO", "0 0", "1.30 0", 167}, {"GEOM", "0 0", "0 1.5", 166986},
	} {
		instance := "DIMENSION: 2\nCAPACITY: 1\nEDGE_WEIGHT_TYPE: " + c.kind + "\nNODE_COORD_SECTION\n1 " + c.from + "\n2 " + c.to + "\nDEMAND_SECTION\n1 0\n2 1"
		routes, _ := mustRead(t, instance, "Route #1: 1", vrplib.Options{})
		if got := routes[0].Customers[0].GetToDepot(); math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%s: got %v, want %v", c.kind, got, c.want)
		}
	}
}

func TestTheStatedCostDecidesTheRounding(t *testing.T) {
	const exact = 166.6985996
	for cost, want := range map[string]float64{
		"": 167, "Cost 167": 167, "Cost 166.70": exact, "cost: 166.69": exact, "Cost 166.5": 166.5, "Cost 165": 165,
		"Cost: 166699": exact, "Cost: 1665": 166.5,
	} {
		routes, out := mustRead(t, plain, oneRoute+cost, vrplib.Options{})
		if got := importtest.Length(routes...); math.Abs(got-want) > 1e-6 {
			t.Errorf("%q: the legs total %v, want %v", cost, got, want)
		}
		importtest.Quiet(t, out)
	}
	_, _, err := read(t, plain, oneRoute+"Cost 170", vrplib.Options{})
	importtest.Refused(t, err, "tiny.sol: line 2", "states a cost of 170", "total 167", "--legs")

	routes, out := mustRead(t, plain, oneRoute+"Cost 167.0", vrplib.Options{Legs: vrplib.Unrounded})
	importtest.Equal(t, math.Round(importtest.Length(routes...)*1e3), 166699.0)
	importtest.Said(t, out.Warnings(), "states a cost of 167")
}

func TestFormsOfSolution(t *testing.T) {
	for name, solution := range map[string]string{
		"CVRPLIB":        "Route #1: 2 1\r\nRoute #2:\t3 \r\nCost 225\r\nTime 0.1",
		"with a heading": "Instance name : tiny\nSolution\nRoute 1 : 2 1\nRoute 2 : 3\n",
		"with the depot": "Route #0: 0 2 1 0\nRoute #1: 0 3 0\nRoute #2: 0 0\n",
		"by node":        "Route #1: 3 2\nRoute #2: 4\n",
		"LKH tour":       "NAME : tiny.225.tour\nCOMMENT : Length = 225\nCOMMENT : Found\nTYPE : TOUR\nDIMENSION : 5\nTOUR_SECTION\n1\n3\n2\n5\n4\n-1\nEOF\n",
		"turned tour":    "COMMENT : Cost = 0_225\nTOUR_SECTION\n4 1 3 2 6 5 -1\n",
		"LKH salesmen":   "tiny, Cost: 0_225\nThe tours traveled by the 2 salesmen are:\n1 3 2 1 (#2)  Cost: 91\n1 4 1 (#1)  Cost: 134\n",
	} {
		t.Run(name, func(t *testing.T) {
			routes, out := mustRead(t, plain, solution, vrplib.Options{})
			importtest.Equal(t, amounts(routes), [][]float64{{3, 2}, {4}})
			importtest.Equal(t, routes[1].Id, "tiny-r2")
			importtest.Quiet(t, out)
		})
	}
}

func TestADepotThatIsNotTheFirstNode(t *testing.T) {
	instance := strings.Replace(plain, "1 0\n2 2\n3 3", "1 1\n2 2\n3 0", 1) + "DEPOT_SECTION\n 3\n -1\nEOF"
	for _, solution := range []string{"Route #1: 0 1 3", "Route #1: 1 2 4", "Route #1: 1 2 3", "TOUR_SECTION\n1 2 4 3 -1"} {
		routes, _ := mustRead(t, instance, solution, vrplib.Options{})
		importtest.Equal(t, amounts(routes), [][]float64{{1, 2, 4}})
		importtest.Equal(t, routes[0].Customers[0].GetToDepot(), 45.0)
	}
}

func TestFormsOfPickup(t *testing.T) {
	legs := head + "EDGE_WEIGHT_TYPE: EXACT_2D\n" + points
	for name, section := range map[string]string{
		"PyVRP": "LINEHAUL_SECTION\n# a remark\n1 0\n2 2\n3 3\n4 0\nBACKHAUL_SECTION\n1 0\n2 0\n3 0\n4 4\n",
		"VRPB":  demands + "BACKHAUL_SECTION\n4 -1\n",
		"LKH":   "PICKUP_AND_DELIVERY_SECTION\n1 0 0 99 0 0 0\n2 0 0 99 0 0 2\n3 0 0 99 0 0 3\n4 0 0 99 0 4 0\n",
	} {
		t.Run(name, func(t *testing.T) {
			routes, out := mustRead(t, legs+section, oneRoute, vrplib.Options{})
			importtest.Equal(t, amounts(routes), [][]float64{{2, 3, 0, -4}})
			importtest.Quiet(t, out)
		})
	}
	swapped := legs + "PICKUP_AND_DELIVERY_SECTION\n1 0 0 9 0 0 0\n2 0 0 9 0 8 0\n3 0 0 9 0 0 0\n4 0 0 9 0 0 8\n"
	_, out := mustRead(t, swapped, oneRoute, vrplib.Options{})
	importtest.Said(t, out.Warnings(), "--swap-amounts")
	routes, out := mustRead(t, swapped, oneRoute, vrplib.Options{SwapAmounts: true})
	importtest.Equal(t, amounts(routes), [][]float64{{8, 0, 0, -8}})
	importtest.Quiet(t, out)
}

func TestVehiclesWithTheirOwnCapacityAndDepots(t *testing.T) {
	instance := "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\n" + points + "DEMAND_SECTION\n1 0\n2 0\n3 3\n4 4\nDEPOT_SECTION\n1\n2\n" +
		"CAPACITY_SECTION\n1 50\n2 5\nVEHICLES_DEPOT_SECTION\n1 2\n2 1\nVEHICLES_RELOAD_DEPOT_SECTION\n1\n2 1 2\nVEHICLES_FIXED_COST_SECTION\n1 9\n2 100\n"
	routes, out := mustRead(t, instance, "Route #1:\nRoute #2: 2 1 3\nCost: 308", vrplib.Options{})
	importtest.Equal(t, routes[0], importtest.Route(t, `{id: tiny-r2, capacity: 5, sites: [{id: depot-2}],
  legs: {places: [depot, depot-2, "2", "3"], costs: [0, 14, 45, 67, 14, 0, 32, 64, 45, 32, 0, 54, 67, 64, 54, 0]}, customers: [
  {id: "2", to_depot: 45, to_next: 54, detour: {site: depot-2, cost: 96}, round_trip: {site: depot-2, cost: 64}, delivery: {fixed: 3}},
  {id: "3", to_depot: 67, round_trip: {site: depot-2, cost: 128}, delivery: {fixed: 4}}]}`))
	importtest.Said(t, out.Warnings(), "own returns to a depot", "total 208; the cost also counts fixed vehicle costs")
}

const solomon = "T1\n\nVEHICLE\nNUMBER CAPACITY\n 2 9\n\nCUSTOMER\nCUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n" +
	"0 0 0 0 0 99 0\n1 10 10 2 0 9 5\n2 20 40 3 9 19 5\n3 -30 60 4 0 99 5\n"

func TestSolomonsForm(t *testing.T) {
	routes, out := mustRead(t, solomon, oneRoute+"Cost 166.5", vrplib.Options{})
	importtest.Equal(t, amounts(routes), [][]float64{{2, 3, 4}})
	importtest.Equal(t, routes[0].Customers[0].GetToNext(), 31.6)
	importtest.Said(t, out.Warnings(), "time windows")
}

func TestWhatARouteCannotHoldIsNamed(t *testing.T) {
	instance := "TYPE: OVRP\nDISTANCE: 200\nSERVICE_TIME: 10\nCOLOUR: red\n" + plain + "TIME_WINDOW_SECTION\n1 0 9\n"
	_, out := mustRead(t, instance, "Route #1: 1 2\nCost 46", vrplib.Options{})
	importtest.Said(t, out.Warnings(), "line 2: a route cannot hold a limit on a route's length", "service times", "COLOUR is not known",
		"time windows", "OVRP", "no route visits 1 of the instance's 3 customers")
}

func TestRefusals(t *testing.T) {
	edit := func(old, with string) string { return strings.Replace(plain, old, with, 1) }
	for name, c := range map[string]struct{ instance, solution, want string }{
		"shipments":      {"TYPE: PDPTW\n" + plain, oneRoute, "line 1: PDPTW has shipments"},
		"untyped pairs":  {edit(demands, "PICKUP_AND_DELIVERY_SECTION\n1 0 0 9 0 0 0\n2 5 0 9 0 0 3\n3 -5 0 9 0 2 0\n4 0 0 9 0 0 0"), oneRoute, "line 13, column 2: a negative demand"},
		"dimensions":     {edit(demands, "DEMAND_SECTION\n1 0 0\n2 1 1\n3 1 1\n4 1 1"), oneRoute, "no capacity in dimension 2"},
		"cut short":      {edit("4 4\n", ""), oneRoute, "line 10: DEMAND_SECTION has 3 lines, but DIMENSION is 4"},
		"word":           {edit("3 20 40", "3 20 x"), oneRoute, `line 8, column 3: "x" is not a number`},
		"node twice":     {edit("3 20 40", "2 20 40"), oneRoute, "line 8, column 1: 2 is on line 7 already"},
		"short matrix":   {edit("EUC_2D", "EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3"), oneRoute, "has 3 numbers, but a LOWER_ROW of 4 nodes has 6"},
		"crystals":       {edit("EUC_2D", "XRAY1"), oneRoute, "XRAY1 are not read"},
		"no capacity":    {edit("CAPACITY 9\n", ""), oneRoute, "give --capacity"},
		"no amounts":     {edit(demands, ""), oneRoute, "there are no amounts"},
		"other instance": {plain, "Route #1: 1 9", "tiny.sol: line 1, stop 2"},
		"visited twice":  {plain, "Route #1: 1 2\nRoute #2: 3 1", "line 2, stop 2: customer 1 is visited on line 1"},
		"broken line":    {plain, "Route #1: 1 2\n3", `line 2: "3" is not a route`},
		"files swapped":  {oneRoute, plain, "this is a solution"},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := read(t, c.instance, c.solution, vrplib.Options{})
			importtest.Refused(t, err, c.want)
		})
	}
}

func FuzzImport(f *testing.F) {
	f.Add(plain, oneRoute+"Cost 167")
	f.Add(solomon, "TOUR_SECTION\n1 3 5 2 -1")
	f.Add(head+"EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3 4 5 6\n"+demands+"BACKHAUL_SECTION\n4 -1\nDEPOT_SECTION\n1\n2\nVEHICLES_DEPOT_SECTION\n1 2", "x, Cost: 0_9\n1 3 4 1 (#2)")
	f.Fuzz(func(t *testing.T, instance, solution string) {
		if _, _, err := read(t, instance, solution, vrplib.Options{PlanOptions: tour.PlanOptions{Dimension: 1}}); err != nil && !strings.Contains(err.Error(), "tiny.") {
			t.Errorf("the error names no file: %v", err)
		}
	})
}
