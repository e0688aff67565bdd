package vectors_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"math"
	"regexp"
	"slices"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// The first stop's tables are filled in for each layout. The second stop's are empty.
const routeText = `
	route_id: "vectors" name: "Test vectors" unit: "m³" cost_unit: "km" levels: 10 initial_load: 7 expected_cost: 123.4
	sites { id: "depot" name: "Depot" location { lat: 52.5 lon: -1.9 } }
	sites { id: "yard" name: "North yard" }
	stops { id: "a" name: "Café" location { lat: 52.6 lon: -1.8 } restock_load: 6 %s }
	stops { id: "b" detour_site: "yard" round_trip_site: "tip" restock_load: 10 }
	stops { id: "c" detour_site: %q }`

const (
	oneRow = `
		proceed { width: 3 breakpoints: [2, 5, 8] }
		one_trip { width: 3 breakpoints: [2, 5, 8] }`
	manyRows = `
		proceed { first_row: 1 width: 1 breakpoints: [7, 4] }
		proceed { first_row: 3 width: 3 breakpoints: [1, 3, 6] }
		proceed { first_row: 5 width: 2 breakpoints: [2, 4, 1, 5] }
		proceed { first_row: 8 width: 1 breakpoints: [2, 1, 0] }
		one_trip { first_row: 4 width: 2 breakpoints: [1, 3, 2, 6] }
		one_trip { first_row: 7 width: 1 breakpoints: [3, 9] }
		one_trip { first_row: 9 width: 4 breakpoints: [0, 2, 6, 8, 2, 5, 7, 9] }`
)

// states are (z, r) at the first stop, in levels.
var states = [][2]float64{
	// Served: on the grid, off it, and within the tolerance of a level or of zero.
	{0, 10}, {2, 4}, {2, 3}, {3, 2}, {3, 4}, {3, 7}, {4, 5}, {5, 3}, {7, 1}, {8, 2}, {10, 0},
	{1.5, 4.2}, {1.4, 7.5}, {4.6, 1.6}, {2.2, 3.6}, {5.5, 4.5}, {4.5, 1.5}, {7.5, 2.5}, {1.999995, 3.999995}, {1.9999, 1.999995}, {-0.000009, -0.000009},
	// Weighing error.
	{10.1, 0}, {6.05, 4.05}, {0, 10.05}, {5.3, 4.8}, {3.7, 6.4}, {4, 5.999995},
	// Short.
	{-0.00002, 5}, {5, -0.00002}, {-1, 10}, {-4, 3}, {-9, 0}, {-10, 10}, {-2.3, 1}, {-3.4, 1}, {-6.4, 0}, {-8.4, 2},
	{0, -1}, {0, -1.4}, {3, -2.6}, {0, -4}, {1, -5.4}, {0, -8.4}, {0, -10}, {-7.2, -2.4}, {-5, -1}, {-7.5, -7.5},
	// Extra trips.
	{-10.000005, 0}, {-10.5, 4}, {-20, -3}, {-12, -23.5}, {-20.000005, -10.000005},
	// Impossible.
	{10.2, 0}, {6, 4.2}, {-1, 10.2}, {-1001, 0}, {0, -1001},
}

func makeVectors(t *testing.T) vectors {
	var v vectors
	for _, kind := range []struct{ name, header, tables, wayHome string }{
		{"goods and space, rounded down", "layout: LAYOUT_GOODS_AND_SPACE capacity: 10 round_goods_down: true round_space_down: true", manyRows, ""},
		{"goods and space, to the nearest", "layout: LAYOUT_GOODS_AND_SPACE capacity: 7.3", manyRows, "yard"},
		{"goods rounded down, space to the nearest", "layout: LAYOUT_GOODS_AND_SPACE capacity: 20 round_goods_down: true", manyRows, "depot"},
		{"goods to the nearest, space rounded down", "layout: LAYOUT_GOODS_AND_SPACE capacity: 20 round_space_down: true", manyRows, "tip"},
		{"goods only, rounded down", "layout: LAYOUT_GOODS capacity: 10 round_goods_down: true", oneRow, ""},
		{"goods only, to the nearest", "layout: LAYOUT_GOODS capacity: 0.7", oneRow, ""},
		{"space only, rounded down", "layout: LAYOUT_SPACE capacity: 10 round_space_down: true", oneRow, "tip"},
		{"space only, to the nearest", "layout: LAYOUT_SPACE capacity: 9000", oneRow, "yard"},
	} {
		body := new(restockv1.PolicyFile)
		must(t, prototext.Unmarshal([]byte(kind.header+fmt.Sprintf(routeText, kind.tables, kind.wayHome)), body))
		v.Policies = append(v.Policies, vectorsOf(t, kind.name, body))
	}
	v.BadFiles = append(spoil(v.Policies[0].File), spoilCurves(t)...)
	v.Format2 = makeFormat2(t)
	return v
}

func vectorsOf(t *testing.T, name string, body *restockv1.PolicyFile) policyVectors {
	return vectorsFor(t, name, body, reports(body.Capacity))
}

func vectorsFor(t *testing.T, name string, body *restockv1.PolicyFile, reports []*restockv1.Report) policyVectors {
	p, err := policy.New(body)
	must(t, err)
	set := policyVectors{Name: name, ID: p.ID(), Body: toJSON(t, body, true)}
	set.File, err = p.Encode()
	must(t, err)
	set.File2, err = p.EncodeFor(2)
	must(t, err)
	for _, report := range reports {
		decision, err := p.Decide(report)
		c := vector{Report: toJSON(t, report, false), Refusal: refusalOf(err)}
		if err == nil {
			c.Decision = toJSON(t, decision, true)
		}
		set.Cases = append(set.Cases, c)
	}
	return set
}

func reports(capacity float64) []*restockv1.Report {
	at := func(customer string, z, r float64) *restockv1.Report {
		amount := func(levels float64) *float64 { return new(math.Round(levels*capacity*1e8) / 1e9) }
		return &restockv1.Report{Customer: customer, Z: amount(z), R: amount(r)}
	}
	all := []*restockv1.Report{
		{Customer: "depot", RequestId: "first"},
		at("b", 9, 1), at("b", -1, -2), at("c", 2, 3), at("c", -3, -14), at("c", 2, -3), at("c", -3, 6),
		{}, at("depot", 0, 0), {Customer: "depot", R: new(0.0)}, {Customer: "d"}, {Customer: "a"}, {Customer: "a", Z: new(0.0)},
		at("a", math.NaN(), 0), at("a", 0, math.Inf(1)),
	}
	for _, state := range states {
		all = append(all, at("a", state[0], state[1]))
	}
	return all
}

func spoil(file []byte) []badFile {
	end := len(file) - 4
	changed := func(at int, to byte) []byte {
		return slices.Concat(file[:at], []byte{to}, file[at+1:])
	}
	sealed := func(file []byte) []byte {
		return binary.LittleEndian.AppendUint32(file[:end], crc32.ChecksumIEEE(file[:end]))
	}
	// The layout is field 7, and comes just after the 10 levels in field 6.
	layout := bytes.Index(file, []byte{6 << 3, 10, 7 << 3}) + 3
	return []badFile{
		{"empty", []byte{}},
		{"cut in the header", file[:9]},
		{"cut in the body", file[:end/2]},
		{"a byte too long", slices.Concat(file, []byte{0})},
		{"a changed bit", changed(end-1, file[end-1]^1)},
		{"other first bytes", sealed(changed(0, 'X'))},
		{"a version from the future", sealed(changed(4, 200))},
		{"an unknown layout", sealed(changed(layout, 99))},
	}
}

func toJSON(t *testing.T, message proto.Message, withZeros bool) json.RawMessage {
	data, err := protojson.MarshalOptions{UseProtoNames: true, EmitUnpopulated: withZeros}.Marshal(message)
	must(t, err)
	return data
}

// format gives each case a line of its own.
func format(t *testing.T, v vectors) []byte {
	data, err := json.Marshal(v)
	must(t, err)
	lineStart := regexp.MustCompile(`\{"name":|\{"report":|"body":|"cases":|"bad_files":|"format_2_policies":`)
	return append(lineStart.ReplaceAll(data, []byte("\n$0")), '\n')
}
