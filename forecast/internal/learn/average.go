package learn

// average is a weighted mean.
type average struct{ sum, weight float64 }

func (a *average) add(value, weight float64) { a.sum, a.weight = a.sum+weight*value, a.weight+weight }

func (a average) value() float64 { return a.or(0) }

// or returns the mean, or a fallback if nothing was added.
func (a average) or(fallback float64) float64 {
	if a.weight <= 0 {
		return fallback
	}
	return a.sum / a.weight
}

// boolean is 1 for true, and 0 for false.
func boolean(b bool) int {
	if b {
		return 1
	}
	return 0
}
