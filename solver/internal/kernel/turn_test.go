package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMulTurned(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	data := make([]float64, 400)
	for i := range data {
		data[i] = float64(random.IntN(19) - 9) // whole, so that sums are exact in any order
	}
	const strips = 3
	a, b := Left{Data: data, Start: 5, Next: 31}, Right{Data: data, Start: 390, Next: -1}
	for trial := range 20 {
		// Rows closer than Narrow overlap, and the later one must win.
		depth, down := trial/2, 2+5*(trial%2)
		got := slices.Repeat([]float64{0.5}, strips*Rows*down+Narrow)
		want, plain := slices.Clone(got), slices.Clone(got)
		for i := range strips * Rows {
			for j := range Narrow {
				want[i*down+j] = 0
				for step := range depth {
					want[i*down+j] += data[a.Start+i+step*a.Next] * data[b.Start+step*b.Next+j]
				}
			}
		}
		MulTurned(got, down, a, b, depth, strips)
		mulTurnedPlain(plain, down, &a, &b, depth, strips)
		if !slices.Equal(got, want) || !slices.Equal(plain, want) {
			t.Errorf("at depth %d, with rows %d apart: got %v and %v, want %v", depth, down, got, plain, want)
		}
	}
}
