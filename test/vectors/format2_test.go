package vectors_test

import (
	"fmt"
	"slices"
	"testing"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// makeFormat2 makes the policies that format 1 cannot hold.
func makeFormat2(t *testing.T) []policyVectors {
	return []policyVectors{
		vectorsOf(t, "two sites, rounded down", twoSites(t, "capacity: 10 round_goods_down: true round_space_down: true")),
		vectorsOf(t, "two sites, to the nearest", twoSites(t, "capacity: 7.3")),
		vectorsOf(t, "long curves", longCurves(t)),
	}
}

func plane(t *testing.T, header, tables string) *restockv1.PolicyFile {
	body := new(restockv1.PolicyFile)
	must(t, prototext.Unmarshal([]byte("layout: LAYOUT_GOODS_AND_SPACE "+header+fmt.Sprintf(routeText, tables, "")), body))
	return body
}

func twoSites(t *testing.T, header string) *restockv1.PolicyFile {
	body := plane(t, header+` start_site: "yard"`, manyRows)
	for _, stop := range body.Stops {
		stop.DetourTip, stop.RoundTripTip = "tip", "dump"
		stop.UnloadOnly = &restockv1.SingleErrand{
			DetourSite: "tip", RoundTripSite: "dump",
			Detour:    curves(t, "first_row: 4 width: 1 breakpoints: [0, 0, 0, 1, 0]"),
			RoundTrip: curves(t, "width: 2 breakpoints: [0, 6, 0, 7, 0, 5, 1, 4, 0, 5, 0, 2]"),
		}
		stop.LoadOnly = &restockv1.SingleErrand{
			DetourSite: "yard", RoundTripSite: "depot",
			Detour:    curves(t, "width: 1 breakpoints: [5, 4, 3, 2]"),
			RoundTrip: curves(t, "width: 1 breakpoints: [1, 2, 3, 3, 4, 8, 9, 9, 10, 10, 10]"),
			Loads:     curves(t, "first_row: 5 width: 1 breakpoints: [3, 6, 5, 5, 7, 8]"),
		}
	}
	body.Stops[1].UnloadOnly, body.Stops[1].LoadOnly = nil, nil
	return body
}

// longCurves has pieces that are too long or too steep for one byte, and ids that are left out.
func longCurves(t *testing.T) *restockv1.PolicyFile {
	body := plane(t, `capacity: 20 start_site: "yard"`, "")
	proceed, oneTrip := &restockv1.Band{FirstRow: 140, Width: 1}, &restockv1.Band{FirstRow: 200, Width: 2}
	for row := range uint32(801) {
		proceed.Breakpoints = append(proceed.Breakpoints, 2500/(row+4))
		oneTrip.Breakpoints = append(oneTrip.Breakpoints, 150-row/11, 160+row*row/1000+row/700*90)
	}
	body.Levels, body.Stops[0].Proceed, body.Stops[0].OneTrip = 1000, []*restockv1.Band{proceed}, []*restockv1.Band{oneTrip}
	body.Stops = slices.Insert(body.Stops, 2, &restockv1.PolicyStop{Id: "3"})
	return body
}

// curves packs one band.
func curves(t *testing.T, band string) []byte {
	p, err := policy.New(plane(t, "capacity: 1", "proceed {"+band+"}"))
	must(t, err)
	file, err := p.EncodeFor(2)
	must(t, err)
	var body restockv1.PolicyFile
	must(t, proto.Unmarshal(file[12:len(file)-4], &body))
	return body.Stops[0].ProceedCurves
}

func spoilCurves(t *testing.T) (bad []badFile) {
	for _, c := range []struct {
		name   string
		curves []byte
	}{
		{"a band cut short", []byte{0, 5, 1, 9, 0x25}},
		{"a band without rows", []byte{0, 0, 1, 9}},
		{"a band past the last row", []byte{7, 5, 1, 9, 0}},
		{"a piece past its band", []byte{0, 5, 1, 9, 0x50}},
		{"a curve below 0", []byte{0, 5, 1, 1, 0x03}},
		{"a curve above the levels", []byte{0, 5, 1, 9, 0x04}},
		{"curves that meet", []byte{0, 5, 2, 2, 0x06, 5, 0}},
	} {
		body := plane(t, "capacity: 1", "")
		body.Stops[0].ProceedCurves = c.curves
		bad = append(bad, badFile{c.name, framed(t, body)})
	}
	return bad
}
