package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLeast(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for length := range 40 {
		a, b := make([]float64, length+1), make([]float64, length+1)
		for i := range a {
			a[i], b[i] = random.NormFloat64(), random.NormFloat64()
		}
		want := slices.Clone(a)
		for i := range length {
			want[i] = min(a[i], b[i])
		}
		if Least(a[:length], a, b); !slices.Equal(a, want) {
			t.Errorf("of %d: got %v, want %v", length, a, want)
		}
	}
}
