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

func frame(second bool, body []byte) []byte {
	file := []byte("RSTK\x01\x00\x00\x00")
	if second {
		file[4] = 2
	}
	file = append(binary.LittleEndian.AppendUint32(file, uint32(len(body))), body...)
	return binary.LittleEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

func TestASmallFileCannotAskForMuch(t *testing.T) {
	// Each table is 250,000 rows of 100 breakpoints, in 205 bytes.
	table := binary.AppendUvarint([]byte{0}, 250_000)
	table = append(table, 100)
	for value := range byte(100) {
		table = append(table, value, 0)
	}
	body, err := proto.Marshal(&restockv1.PolicyFile{
		Capacity: 1, Levels: 250_000, Layout: restockv1.Layout_LAYOUT_GOODS_AND_SPACE,
		Stops: []*restockv1.PolicyStop{{ProceedCurves: table, OneTripCurves: table}, {ProceedCurves: table}},
	})
	if err != nil {
		t.Fatal(err)
	}
	emptyStops := bytes.Repeat([]byte{13<<3 | 2, 0}, 300_000)
	for want, body := range map[string][]byte{"too many breakpoints": body, "more than 200000 parts": emptyStops} {
		if _, err := policy.Decode(frame(true, body)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAFileKeepsItsFormatAndItsID(t *testing.T) {
	first, p := readFixture(t)
	second, err := p.EncodeFor(policy.Format + 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range [][]byte{first, second} {
		read, err := policy.Decode(file)
		if err != nil {
			t.Fatal(err)
		}
		again, _ := read.Encode()
		older, _ := read.EncodeFor(0)
		if !bytes.Equal(again, file) || !bytes.Equal(older, first) || read.ID() != p.ID() {
			t.Errorf("format %d changed on the way through", file[4])
		}
	}
}

func TestOutlineHasEveryFieldOfTheHeader(t *testing.T) {
	if got := new(restockv1.PolicyFile).ProtoReflect().Descriptor().Fields().Len(); got != 16 {
		t.Errorf("PolicyFile has %d fields; copy the new ones in withStops", got)
	}
	_, p := readPolicy(t, "testdata/version-2.policy")
	want := proto.CloneOf(p.File())
	for _, stop := range want.Stops {
		stop.Proceed, stop.OneTrip, stop.UnloadOnly, stop.LoadOnly = nil, nil, nil, nil
	}
	if !proto.Equal(p.Outline(), want) {
		t.Errorf("got %v, want %v", p.Outline(), want)
	}
}

// FuzzDecode frames its input with a right checksum, to get past it. Whatever
// decodes must then give a load that fits, in any state.
func FuzzDecode(f *testing.F) {
	data, _ := readFixture(f)
	f.Add(false, data[12:len(data)-4], 0.2, -0.4)
	f.Add(false, []byte{}, -1.5, 0.1)
	data, _ = readPolicy(f, "testdata/version-2.policy")
	f.Add(true, data[12:len(data)-4], 0.2, -0.4)
	f.Add(true, data[12:len(data)-4], -0.1, 0.6)
	f.Fuzz(func(t *testing.T, second bool, body []byte, z, r float64) {
		_, _ = policy.Decode(body)
		p, err := policy.Decode(frame(second, body))
		if err != nil {
			return
		}
		if again, err := policy.New(p.File()); err != nil || !proto.Equal(again.File(), p.File()) {
			t.Fatalf("its tables do not survive being unpacked: %v", err)
		}
		capacity := p.File().Capacity
		for _, stop := range p.File().Stops {
			decision, err := p.Decide(at(stop.Id, z*capacity, r*capacity))
			if err != nil {
				continue
			}
			for _, step := range decision.Steps {
				// A trip that only unloads keeps the reported goods, and so the report's own tolerance.
				slack := 1e-9
				if stop.UnloadOnly != nil {
					slack += 1e-6
				}
				if !(step.GoodsOnDeparture >= 0 && step.GoodsOnDeparture+step.Collect <= capacity*(1+slack)) {
					t.Fatalf("the load does not fit: %v", decision)
				}
			}
		}
	})
}
