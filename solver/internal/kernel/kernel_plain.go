//go:build !amd64 || noasm

package kernel

func mulAdd(out *Tile, a *Left, b *Right, depth int) { mulAddPlain(out, a, b, depth) }

func sweep(out *Swept, costs []float64, margin, tolerance float64) {
	sweepPlain(out, costs, margin, tolerance)
}
