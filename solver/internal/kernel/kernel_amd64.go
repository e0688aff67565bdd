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
		// Sixteen registers hold a quarter of a tile and its operands.
		for i := 0; i < Rows; i += Rows / 2 {
			for j := 0; j < Cols; j += Cols / 2 {
				mulAddAVX2(&out[i*Cols+j], &a.Data[a.Start+i*a.Down], a.Down, a.Next, &b.Data[b.Start+j], b.Next, depth)
			}
		}
	default:
		mulAddPlain(out, a, b, depth)
	}
}

//go:noescape
func mulAddAVX512(out *Tile, a *float64, aDown, aNext int, b *float64, bNext, depth int)

//go:noescape
func mulAddAVX2(out, a *float64, aDown, aNext int, b *float64, bNext, depth int)
