package products

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEqualRunsAreStoredOnce(t *testing.T) {
	var table seen
	random := rand.New(rand.NewPCG(1, 2))
	for range 2 {
		var list []uint32
		first := map[string]int{}
		for range 5000 {
			run := make([]uint32, 1+random.IntN(4))
			for i := range run {
				run[i] = random.Uint32N(7)
			}
			want, known := first[fmt.Sprint(run)]
			if !known {
				want, first[fmt.Sprint(run)] = len(list), len(list)
			}
			if at := table.intern(&list, run); at != want || !slices.Equal(list[at:at+len(run)], run) {
				t.Fatalf("%v is at %d, want %d", run, at, want)
			}
		}
		table.reset()
	}
}
