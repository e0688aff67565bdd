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
