package policy_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

func TestEveryCutAndEveryFlippedBitIsRefused(t *testing.T) {
	data, _ := readFixture(t)
	for size := 1; size < len(data); size++ {
		if _, err := policy.Decode(data[:size]); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("the first %d bytes gave %v", size, err)
		}
	}
	for bit := range 8 * len(data) {
		damaged := bytes.Clone(data)
		damaged[bit/8] ^= 1 << (bit % 8)
		if _, err := policy.Decode(damaged); err == nil {
			t.Errorf("bit %d was flipped unnoticed", bit)
		}
	}
}

func TestOtherFilesAreNamedForWhatTheyAre(t *testing.T) {
	data, _ := readFixture(t)
	newer := bytes.Clone(data)
	newer[4] = policy.Format + 1
	for want, file := range map[string][]byte{
		"empty": nil, "not a policy file": []byte("capacity: 6\n"), "newer restock": newer, "header says": append(bytes.Clone(data), '\n'),
	} {
		if _, err := policy.Decode(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSenselessTablesAreRefused(t *testing.T) {
	_, p := readFixture(t)
	band := func(first, width uint32, breakpoints ...uint32) []*restockv1.Band {
		return []*restockv1.Band{{FirstRow: first, Width: width, Breakpoints: breakpoints}}
	}
	for want, spoil := range map[string]func(*restockv1.PolicyFile){
		"capacity":              func(f *restockv1.PolicyFile) { f.Capacity = 0 },
		"levels":                func(f *restockv1.PolicyFile) { f.Levels = 0 },
		"layout":                func(f *restockv1.PolicyFile) { f.Layout = 9 },
		"first load":            func(f *restockv1.PolicyFile) { f.InitialLoad = 25 },
		"no stops":              func(f *restockv1.PolicyFile) { f.Stops = nil },
		"repeated":              func(f *restockv1.PolicyFile) { f.Stops[1].Id = "a" },
		"restock load":          func(f *restockv1.PolicyFile) { f.Stops[1].RestockLoad = 25 },
		"whole rows":            func(f *restockv1.PolicyFile) { f.Stops[0].Proceed = band(0, 2, 1, 2, 3) },
		"outside the table":     func(f *restockv1.PolicyFile) { f.Stops[0].OneTrip = band(24, 1, 1, 2) },
		"out of order or range": func(f *restockv1.PolicyFile) { f.Stops[0].OneTrip = band(3, 2, 2, 2) },
	} {
		file := proto.CloneOf(p.File())
		spoil(file)
		if _, err := policy.New(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// FuzzDecode frames its input with a right checksum, to get past it. Whatever
// decodes must then give a load that fits, in any state.
func FuzzDecode(f *testing.F) {
	data, _ := readFixture(f)
	f.Add(data[12:len(data)-4], 0.2, -0.4)
	f.Add([]byte{}, -1.5, 0.1)
	f.Fuzz(func(t *testing.T, body []byte, z, r float64) {
		_, _ = policy.Decode(body)
		file := append(binary.LittleEndian.AppendUint32(bytes.Clone(data[:8]), uint32(len(body))), body...)
		p, err := policy.Decode(binary.LittleEndian.AppendUint32(file, crc32.ChecksumIEEE(file)))
		if err != nil {
			return
		}
		capacity := p.File().Capacity
		for _, stop := range p.File().Stops {
			decision, err := p.Decide(at(stop.Id, z*capacity, r*capacity))
			if err != nil {
				continue
			}
			for _, step := range decision.Steps {
				if !(step.GoodsOnDeparture >= 0 && step.GoodsOnDeparture+step.Collect <= capacity*(1+1e-9)) {
					t.Fatalf("the load does not fit: %v", decision)
				}
			}
		}
	})
}
