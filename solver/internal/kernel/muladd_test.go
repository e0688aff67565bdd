package kernel

import (
	"math"
	"math/rand/v2"
	"testing"
)

// guarded returns random data between NaNs, which any stray read would spread, at
// an offset that varies its alignment.
func guarded(random *rand.Rand, size, offset int) []float64 {
	const guard = 32
	all := make([]float64, guard+offset+size+guard)
	for i := range all {
		all[i] = math.NaN()
	}
	data := all[guard+offset:][:size:size]
	for i := range data {
		data[i] = random.NormFloat64()
	}
	return data
}

// span returns the size and start of the least buffer that two strides cover.
func span(extents ...int) (size, start int) {
	for _, extent := range extents {
		size, start = size+max(extent, -extent), start-min(extent, 0)
	}
	return size + 1, start
}

func testMulAdd(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		pick := func(choices ...int) int { return choices[random.IntN(len(choices))] }
		depth, offset := pick(1, 2, 3, 17, 64), random.IntN(8)
		a, b := Left{Down: pick(1, -1, 16, 41), Next: pick(1, -1, 0, 23)}, Right{Next: pick(1, -1, 0, 16)}
		var size int
		size, a.Start = span((Rows-1)*a.Down, (depth-1)*a.Next)
		a.Data = guarded(random, size, offset)
		size, b.Start = span(Cols-1, (depth-1)*b.Next)
		b.Data = guarded(random, size, random.IntN(8))

		const guard = 16
		frame := guarded(random, guard+len(Tile{})+guard, offset)
		want := append([]float64(nil), frame...)
		for i := range Rows {
			for j := range Cols {
				for step := range depth {
					want[guard+i*Cols+j] += a.Data[a.Start+i*a.Down+step*a.Next] * b.Data[b.Start+step*b.Next+j]
				}
			}
		}
		MulAdd((*Tile)(frame[guard:]), a, b, depth)
		for i := range want {
			if !(math.Abs(frame[i]-want[i]) <= 1e-12) {
				t.Fatalf("depth %d, strides %d, %d and %d: element %d is %v, want %v", depth, a.Down, a.Next, b.Next, i-guard, frame[i], want[i])
			}
		}
	}
}

func TestMulAdd(t *testing.T) { testMulAdd(t) }

func TestMulAddRefusesToOvershoot(t *testing.T) {
	data := make([]float64, 20)
	for name, call := range map[string]func(){
		"left, below":  func() { MulAdd(new(Tile), Left{Data: data, Start: 2, Down: 1, Next: -1}, Right{Data: data}, 4) },
		"left, above":  func() { MulAdd(new(Tile), Left{Data: data, Start: 10, Down: 1, Next: 1}, Right{Data: data}, 4) },
		"right, below": func() { MulAdd(new(Tile), Left{Data: data}, Right{Data: data, Start: 2, Next: -1}, 4) },
		"right, above": func() { MulAdd(new(Tile), Left{Data: data}, Right{Data: data, Start: 2, Next: 1}, 4) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("it read past its operand")
				}
			}()
			call()
		})
	}
}

func BenchmarkMulAdd(b *testing.B) {
	const depth = 128
	data := guarded(rand.New(rand.NewPCG(1, 2)), depth*Cols, 0)
	var out Tile
	for b.Loop() {
		MulAdd(&out, Left{Data: data, Start: depth, Down: 1, Next: -1}, Right{Data: data, Next: Cols}, depth)
	}
	b.ReportMetric(float64(b.N)*depth*Rows*Cols/b.Elapsed().Seconds()/1e9, "G-multiply-adds/s")
}
