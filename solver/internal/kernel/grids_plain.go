//go:build !amd64 || noasm

package kernel

func leastFours(_, _, _ []float64) int { return 0 }

func mulTurned(out []float64, down int, a *Left, b *Right, depth, strips int) {
	mulTurnedPlain(out, down, a, b, depth, strips)
}
