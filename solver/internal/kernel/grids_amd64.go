//go:build !noasm

package kernel

// leastFours does what it can four at a time, and returns how many that was.
func leastFours(out, a, b []float64) int {
	if !useAVX2 {
		return 0
	}
	count := len(out) &^ 3
	leastAVX2(&out[0], &a[0], &b[0], count)
	return count
}

//go:noescape
func leastAVX2(out, a, b *float64, count int)

func mulTurned(out []float64, down int, a *Left, b *Right, depth, strips int) {
	switch {
	case useAVX512:
		mulTurnedAVX512(&out[0], down, &a.Data[a.Start], a.Next, &b.Data[b.Start], b.Next, depth, strips)
	case useAVX2:
		mulTurnedAVX2(&out[0], down, &a.Data[a.Start], a.Next, &b.Data[b.Start], b.Next, depth, strips)
	default:
		mulTurnedPlain(out, down, a, b, depth, strips)
	}
}

//go:noescape
func mulTurnedAVX512(out *float64, down int, a *float64, aNext int, b *float64, bNext, depth, strips int)

//go:noescape
func mulTurnedAVX2(out *float64, down int, a *float64, aNext int, b *float64, bNext, depth, strips int)
