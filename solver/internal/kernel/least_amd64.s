//go:build !noasm

#include "textflag.h"

// func leastAVX2(out, a, b *float64, count int)
// count is a multiple of 4, above 0.
TEXT ·leastAVX2(SB), NOSPLIT, $0-32
	MOVQ out+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ count+24(FP), CX
	XORQ AX, AX

four:
	VMOVUPD (SI)(AX*8), Y0
	VMINPD  (BX)(AX*8), Y0, Y0
	VMOVUPD Y0, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     four

	VZEROUPPER
	RET
