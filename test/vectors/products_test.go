package vectors_test

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"math"
	"os"
	"testing"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

const productsPath = "../../docs/policy-vectors/products.json"

// The vehicle has an own compartment, a shared one that collects too, and one that
// only collects. The inputs are milk, bread and rolls, then the three compartments.
const vehicleText = `
	route_id: "products" unit: "kg" capacity: 37.3 expected_cost: 12.5 start_site: "yard"
	sites { id: "yard" name: "North yard" does: "load" }
	stops { id: "a" name: "Café" }
	stops { id: "b" detour_tip: "tip" detour_site: "yard" round_trip_tip: "tip" round_trip_site: "yard" }
	stops { id: "c" %s }
	compartments { id: "chilled" capacity: 7.3 products: "milk" }
	compartments { id: "dry" capacity: 10 products: ["bread", "rolls"] }
	compartments { id: "glass" capacity: 20 }
	products {
		grids { levels: 8 }
		grids { levels: 10 round_goods_down: true round_space_down: true collects: true idle_products: "cake" }
		grids { levels: 5 collects: true idle_products: "glass" }
		initial_loads: [8, 5, 3]
		%s
	}`

const (
	// The nodes begin at 0, 5, 10, 17 and 22.
	diagramsText = `method: "exact"
		nodes: [4, 2, 0, 2, 2,   2, 2, 0, 1, 1,   0, 3, 0, 2, 11, 6, 1,   1, 2, 2, 7, 4,   4, 2, 0, 8, 35]
		loads: [8, 2, 10,   3, 4, 1]
		stops { restock_loads: [8, 4, 3] proceed: 21 one_trip: 45 }
		stops { restock_loads: [5, 0, 9] }`
	risksText = `method: "lookahead"
		stops { restock_loads: [8, 4, 3] risk_limit: 1001
			risks: [3, 1, 1001, 3, 400, 7, 0,   2, 0, 900, 3, 0,   1, 0, 50,   0,   2, 0, 700, 3, 0,   2, 0, 1001, 1, 0] }
		stops { restock_loads: [5, 0, 9] }`
	onlyProductText = `
		route_id: "only" capacity: 10 levels: 10 layout: LAYOUT_GOODS_AND_SPACE initial_load: 7
		stops { id: "a" restock_load: 6 ` + manyRows + ` } stops { id: "b" } stops { id: "c" }
		compartments { id: "dry" capacity: 10 products: "bread" }
		products { method: "exact" grids { levels: 10 collects: true } }`
)

// cargoes are milk, bread and rolls, and the space in dry and in glass.
var cargoes = [][5]float64{
	// Served: on the grids, off them, and with weighing error.
	{7.3, 4, 3, 3, 20}, {7.3, 0, 0, 10, 20}, {2, 2, 1, 2, 8}, {2, 2, 0.9, 2, 8}, {1.3, 5, 2, 3, 12}, {1.4, 5, 2, 1.9, 12},
	{5, 1.5, 0, 2, 1.9}, {5.1, 2.999995, 0, 2, 2}, {3.2, 1, 1, 1, 4}, {0, 0, 0, 0, 0}, {7.35, 6, 4.05, 0.04, 20.1}, {-1e-6, 5, 2, -1e-6, 7},
	// Short in one compartment, and in several.
	{-0.5, 3, 3, 2, 9}, {-6.9, 3, 3, 2, 9}, {3, -1, 2, 4, 9}, {3, -2.5, -3, 4, 9}, {3, 1, 1, -1, 9}, {3, 1, 1, -3, 9}, {3, 0, -6.4, -2.6, 9},
	{3, 0, 0, -9.5, 9}, {3, 1, 1, 3, -4}, {3, 1, 1, 3, -19}, {-1, -1, -1, -4, -1},
	// Extra trips.
	{-7.300001, 1, 1, 3, 9}, {-8, -3, 1, -12, 9}, {-1, -14, -9, 3, -41}, {3, -10, -10, -20, 0},
	// Impossible.
	{7.5, 1, 1, 1, 1}, {1, 6, 4.2, 0, 1}, {1, 5, 3, 2.2, 1}, {1, 1, 1, 1, 20.3}, {-731, 1, 1, 1, 1}, {1, 1, math.NaN(), 1, 1}, {1, 1, 1, 1, math.Inf(-1)},
}

type byName = map[string]float64

func productReports() []*restockv1.Report {
	at := func(customer string, c [5]float64) *restockv1.Report {
		return &restockv1.Report{Customer: customer, Goods: byName{"milk": c[0], "bread": c[1], "rolls": c[2]}, Space: byName{"dry": c[3], "glass": c[4]}}
	}
	with := func(change func(*restockv1.Report)) *restockv1.Report {
		report := at("a", [5]float64{5, 3, 2, 3, 12})
		change(report)
		return report
	}
	all := []*restockv1.Report{
		{Customer: "depot"}, {Customer: "depot", Space: byName{"dry": 1}}, {Customer: "a"},
		at("b", cargoes[2]), at("b", cargoes[25]), at("c", cargoes[2]), at("c", cargoes[25]),
		with(func(r *restockv1.Report) { r.Goods["cake"] = 1.5 }),
		with(func(r *restockv1.Report) { r.Goods["cake"] = -2 }),
		with(func(r *restockv1.Report) { r.Space["chilled"] = -1 }),
		with(func(r *restockv1.Report) { r.Goods["silk"] = 1 }),
		with(func(r *restockv1.Report) { r.Space["milk"] = 1 }),
		with(func(r *restockv1.Report) { r.R = new(1.0) }),
		with(func(r *restockv1.Report) { delete(r.Goods, "rolls") }),
		with(func(r *restockv1.Report) { delete(r.Space, "glass") }),
	}
	for _, cargo := range cargoes {
		all = append(all, at("a", cargo))
	}
	return all
}

func onlyProductReports() []*restockv1.Report {
	all := reports(10)[:7]
	for _, state := range states[:11] {
		all = append(all, &restockv1.Report{Customer: "a", Z: &state[0], R: &state[1]}, &restockv1.Report{Customer: "a", Z: new(-state[0]), R: &state[1]})
	}
	for _, report := range all[1:] {
		report.Goods, report.Space, report.Z, report.R = byName{"bread": *report.Z}, byName{"dry": *report.R}, nil, nil
	}
	return all
}

func parseBody(t *testing.T, text string) *restockv1.PolicyFile {
	body := new(restockv1.PolicyFile)
	must(t, prototext.Unmarshal([]byte(text), body))
	return body
}

func makeProductVectors(t *testing.T) (v vectors) {
	diagrams := fmt.Sprintf(vehicleText, `detour_tip: "tip"`, diagramsText)
	v.Policies = []policyVectors{
		vectorsFor(t, "diagrams", parseBody(t, diagrams), productReports()),
		vectorsFor(t, "risks", parseBody(t, fmt.Sprintf(vehicleText, `detour_site: "yard"`, risksText)), productReports()),
		vectorsFor(t, "one product in one compartment", parseBody(t, onlyProductText), onlyProductReports()),
	}
	for _, c := range []struct {
		name  string
		spoil func(*restockv1.ProductRules)
	}{
		{"a node that leads to itself", func(r *restockv1.ProductRules) { r.Nodes[2] = 1 }},
		{"a branch into the middle of a node", func(r *restockv1.ProductRules) { r.Stops[0].Proceed = 3 }},
		{"a node cut short", func(r *restockv1.ProductRules) { r.Nodes = r.Nodes[:len(r.Nodes)-1] }},
		{"a load that does not fit", func(r *restockv1.ProductRules) { r.InitialLoads[1] = 8 }},
		{"a load that lacks a product", func(r *restockv1.ProductRules) { r.Stops[1].RestockLoads = []uint32{1, 1} }},
		{"a stop without a rule", func(r *restockv1.ProductRules) { r.Stops = r.Stops[:1] }},
		{"a compartment without a grid", func(r *restockv1.ProductRules) { r.Grids = r.Grids[:2] }},
		{"an unknown method", func(r *restockv1.ProductRules) { r.Method = "guess" }},
	} {
		body := parseBody(t, diagrams)
		c.spoil(body.Products)
		v.BadFiles = append(v.BadFiles, badFile{c.name, framed(t, body)})
	}
	return v
}

func TestDecideGivesTheProductVectors(t *testing.T) {
	if *update {
		must(t, os.WriteFile(productsPath, format(t, makeProductVectors(t)), 0o644))
	}
	data, err := os.ReadFile(productsPath)
	must(t, err)
	var v vectors
	must(t, json.Unmarshal(data, &v))
	if len(v.Policies) == 0 || len(v.BadFiles) == 0 {
		t.Fatalf("%s lacks policies or bad files", productsPath)
	}
	for _, set := range v.Policies {
		t.Run(set.Name, func(t *testing.T) { checkFile(t, set, set.File) })
	}
	for _, bad := range v.BadFiles {
		if _, err := policy.Decode(bad.File); err == nil {
			t.Errorf("%s: it was accepted", bad.Name)
		}
	}
}

// framed writes a body in format 2 without checking it.
func framed(t *testing.T, body *restockv1.PolicyFile) []byte {
	data, err := proto.MarshalOptions{Deterministic: true}.Marshal(body)
	must(t, err)
	file := append(binary.LittleEndian.AppendUint32([]byte("RSTK\x02\x00\x00\x00"), uint32(len(data))), data...)
	return binary.LittleEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}
