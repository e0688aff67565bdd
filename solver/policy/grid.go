package policy

import "math"

// grid divides a capacity into equal steps. Level i is the amount i·capacity/levels.
type grid struct {
	capacity float64
	levels   int
}

// level puts an amount on the grid. The conversions forbid a fused multiply-add,
// so that every processor rounds alike.
func (g grid) level(amount float64, down bool) int {
	levels := float64(g.levels)
	lift := 0.5
	if down {
		lift = float64(zeroTolerance * levels)
	}
	return min(int(math.Floor(float64(amount*levels)/g.capacity+lift)), g.levels)
}

func (g grid) amount(level int) float64 {
	return min(float64(level)*g.capacity/float64(g.levels), g.capacity)
}
