package tables

import (
	"math/rand/v2"
	"slices"
	"testing"
)

const testRows, testLevels = 300, 5000

// randomRows has bands of straight, bent and ragged curves, with gaps between some.
func randomRows(random *rand.Rand) [][]uint32 {
	rows := make([][]uint32, testRows)
	for first := 0; first < testRows; {
		end, width := min(first+1+random.IntN(150), testRows), random.IntN(4)
		for column := range width {
			slope, bend, noise := 4*random.Float64()-2, 0.01*random.NormFloat64(), []float64{0, 0, 1, 40}[random.IntN(4)]
			for i := range rows[first:end] {
				x := float64(i)
				value := min(max(600+slope*x+bend*x*x+noise*random.Float64(), 0), 1199)
				rows[first+i] = append(rows[first+i], uint32(1200*column)+uint32(value))
			}
		}
		first = end
	}
	return rows
}

func pack(b *Builder, rows [][]uint32) Table {
	for number, row := range rows {
		b.Add(number, row)
	}
	return b.Finish()
}

func unpack(table Table) [][]uint32 {
	rows := make([][]uint32, testRows)
	for band := range table.Bands() {
		copy(rows[band.FirstRow:], slices.Collect(slices.Chunk(band.Breakpoints, band.Width)))
	}
	return rows
}

func requireRows(t *testing.T, table Table, want [][]uint32) {
	t.Helper()
	for number, unpacked := range unpack(table) {
		if got := table.Row(number, nil); !slices.Equal(got, want[number]) || !slices.Equal(unpacked, want[number]) {
			t.Fatalf("row %d reads as %v and unpacks as %v, want %v", number, got, unpacked, want[number])
		}
	}
}

func newChecker() *Checker { return &Checker{Rows: testRows, Levels: testLevels, Budget: 1 << 16} }

func TestPackingLosesNothing(t *testing.T) {
	var b Builder
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		// The second table must not disturb the first, with which it may share memory.
		first, second := randomRows(random), randomRows(random)
		table := pack(&b, first)
		requireRows(t, pack(&b, second), second)
		requireRows(t, table, first)
		if err := newChecker().Check(table); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheManualsExample(t *testing.T) {
	got := pack(new(Builder), [][]uint32{2: {9}, {8}, {6}, {6}, {6}})
	if want := (Table{0x02, 0x05, 0x01, 0x09, 0x25, 0x00}); !slices.Equal(got, want) {
		t.Errorf("got % x, want % x", got, want)
	}
}

func FuzzCheck(f *testing.F) {
	f.Add([]byte(pack(new(Builder), randomRows(rand.New(rand.NewPCG(3, 4))))))
	f.Add([]byte{0x02, 0x05, 0x01, 0x09, 0x25, 0x00})
	f.Fuzz(func(t *testing.T, data []byte) {
		if newChecker().Check(data) != nil {
			return
		}
		rows := unpack(data)
		for _, row := range rows {
			if !slices.IsSorted(row) || len(row) > 0 && row[len(row)-1] > testLevels {
				t.Fatalf("the row %v was accepted", row)
			}
		}
		requireRows(t, data, rows)
		requireRows(t, pack(new(Builder), rows), rows)
	})
}
