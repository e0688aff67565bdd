//go:build !noasm

#include "textflag.h"

// Y0 to Y7 are the sums of a strip's eight rows, and Y8 is the row of b.
//
//	DI  out       R12  a, at this strip's first row     R13  b     DX  depth     AX  strips
//	R8  down      R10  aNext     R11  bNext     (in bytes)
//	SI, BX and CX are a, b and depth within a strip.

#define FIRST(row, sum) \
	VBROADCASTSD (row*8)(SI), Y9; \
	VMULPD       Y8, Y9, sum

#define MORE(row, sum) \
	VBROADCASTSD (row*8)(SI), Y9; \
	VFMADD231PD  Y8, Y9, sum

#define STORE(sum) \
	VMOVUPD sum, (DI); \
	ADDQ    R8, DI

// func mulTurnedAVX2(out *float64, down int, a *float64, aNext int, b *float64, bNext, depth, strips int)
TEXT ·mulTurnedAVX2(SB), NOSPLIT, $0-64
	MOVQ out+0(FP), DI
	MOVQ down+8(FP), R8
	MOVQ a+16(FP), R12
	MOVQ aNext+24(FP), R10
	MOVQ b+32(FP), R13
	MOVQ bNext+40(FP), R11
	MOVQ depth+48(FP), DX
	MOVQ strips+56(FP), AX
	SHLQ $3, R8
	SHLQ $3, R10
	SHLQ $3, R11

strip:
	MOVQ    R12, SI
	MOVQ    R13, BX
	MOVQ    DX, CX
	VMOVUPD (BX), Y8
	FIRST(0, Y0)
	FIRST(1, Y1)
	FIRST(2, Y2)
	FIRST(3, Y3)
	FIRST(4, Y4)
	FIRST(5, Y5)
	FIRST(6, Y6)
	FIRST(7, Y7)
	DECQ    CX
	JZ      store
	PCALIGN $32

step:
	ADDQ    R10, SI
	ADDQ    R11, BX
	VMOVUPD (BX), Y8
	MORE(0, Y0)
	MORE(1, Y1)
	MORE(2, Y2)
	MORE(3, Y3)
	MORE(4, Y4)
	MORE(5, Y5)
	MORE(6, Y6)
	MORE(7, Y7)
	DECQ    CX
	JNZ     step

store:
	STORE(Y0)
	STORE(Y1)
	STORE(Y2)
	STORE(Y3)
	STORE(Y4)
	STORE(Y5)
	STORE(Y6)
	STORE(Y7)
	ADDQ $64, R12
	DECQ AX
	JNZ  strip

	VZEROUPPER
	RET
