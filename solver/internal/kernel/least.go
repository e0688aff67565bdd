package kernel

// vectorLeast is the length from which vector code pays for its call.
const vectorLeast = 8

// Least sets each element of out to the lesser of a's and b's. Either may be out itself.
func Least(out, a, b []float64) {
	a, b = a[:len(out)], b[:len(out)]
	done := 0
	if len(out) >= vectorLeast {
		done = leastFours(out, a, b)
	}
	for i := done; i < len(out); i++ {
		least := b[i]
		if a[i] < least {
			least = a[i]
		}
		out[i] = least
	}
}
