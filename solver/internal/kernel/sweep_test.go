package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func testSweep(t *testing.T) {
	const margin, tolerance, guard, untouched = 0.5, 0.25, 3, 7
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		rows, stride := 1+random.IntN(40), Cols+random.IntN(9)
		costs := guarded(random, rows*Cols, random.IntN(8))
		for i := range costs {
			// Quarters make ties, and costs that lie just on the tolerance.
			if costs[i] = math.Round(4*costs[i]) / 4; random.IntN(20) == 0 {
				costs[i] = math.Inf(1)
			}
		}
		blank := func() Swept {
			return Swept{
				Marks: make([]Marks, guard+rows+guard),
				Gains: slices.Repeat([]float64{untouched}, guard+rows*stride+guard),
				Least: slices.Repeat([]float64{untouched}, guard+rows*Cols+guard),
			}
		}
		got, want := blank(), blank()
		for j := range Cols {
			least := 0.0
			for i := range rows {
				cost := costs[i*Cols+j] + margin
				if cost <= tolerance {
					want.Marks[guard+i].Free |= 1 << j
				}
				if cost <= least+tolerance {
					want.Marks[guard+i].Record |= 1 << j
				}
				least = min(least, cost)
				want.Gains[guard+i*stride+j], want.Least[guard+i*Cols+j] = min(cost, 0), least
			}
		}
		Sweep(&Swept{Marks: got.Marks[guard:][:rows], Gains: got.Gains[guard:], Stride: stride, Least: got.Least[guard:]}, costs, margin, tolerance)
		if !slices.Equal(got.Marks, want.Marks) || !slices.Equal(got.Gains, want.Gains) || !slices.Equal(got.Least, want.Least) {
			t.Fatalf("%d rows, %d apart:\n got %v\nwant %v", rows, stride, got, want)
		}
	}
}

func TestSweep(t *testing.T) { testSweep(t) }

func TestSweepRefusesToOvershoot(t *testing.T) {
	enough, short := make([]float64, 2*Cols), make([]float64, 2*Cols-1)
	for name, buffers := range map[string][3][]float64{
		"costs": {short, enough, enough},
		"gains": {enough, short, enough},
		"least": {enough, enough, short},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("it went past a buffer")
				}
			}()
			Sweep(&Swept{Marks: make([]Marks, 2), Gains: buffers[1], Stride: Cols, Least: buffers[2]}, buffers[0], 0, 0)
		})
	}
}
