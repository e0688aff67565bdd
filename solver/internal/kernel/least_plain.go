//go:build !amd64 || noasm

package kernel

func leastFours(_, _, _ []float64) int { return 0 }
