package serve

import "testing"

func TestHeadroomFallsAsTheHeapGrows(t *testing.T) {
	for live, want := range map[uint64]int{0: 100, 64 << 20: 100, 80 << 20: 80, 128 << 20: 50, 8 << 30: 50} {
		if got := headroomFor(live); got != want {
			t.Errorf("a live heap of %d bytes gets %d %%, want %d", live, got, want)
		}
	}
}
