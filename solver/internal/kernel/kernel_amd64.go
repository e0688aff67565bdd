//go:build !noasm

package kernel

import "golang.org/x/sys/cpu"

// GODEBUG=cpu.avx512f=off and cpu.avx2=off step down through these.
var (
	useAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasFMA
	useAVX512 = useAVX2 && cpu.X86.HasAVX512F
)

func mulAdd(out *Tile, a *Left, b *Right, depth int) {
	switch {
	case useAVX512:
		mulAddAVX512(out, &a.Data[a.Start], a.Down, a.Next, &b.Data[b.Start], b.Next, depth)
	case useAVX2:
		mulAddAVX2(out, &a.Data[a.Start], a.Down, a.Next, &b.Data[b.Start], b.Next, depth)
	default:
		mulAddPlain(out, a, b, depth)
	}
}

func sweep(out *Swept, costs []float64, margin, tolerance float64) {
	if useAVX2 {
		sweepAVX2(&out.Marks[0], &out.Gains[0], out.Stride, &out.Least[0], &costs[0], len(out.Marks), margin, tolerance)
	} else {
		sweepPlain(out, costs, margin, tolerance)
	}
}

//go:noescape
func mulAddAVX512(out *Tile, a *float64, aDown, aNext int, b *float64, bNext, depth int)

//go:noescape
func mulAddAVX2(out *Tile, a *float64, aDown, aNext int, b *float64, bNext, depth int)

//go:noescape
func sweepAVX2(marks *Marks, gains *float64, stride int, least, costs *float64, rows int, margin, tolerance float64)
