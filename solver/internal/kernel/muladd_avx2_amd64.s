//go:build !noasm

#include "textflag.h"

// Sixteen registers hold three rows of sums and their operands, so a tile takes
// three passes: of three rows, three and two.
//
//	DI  out       R12  a, at this pass's first row     R13  b     DX  depth
//	R8  aDown     R10  aNext     R11  bNext     (in bytes)
//	SI, BX and CX are a, b and depth within a pass.

#define LOAD(row, s0, s1, s2, s3) \
	VMOVUPD (row*128)(DI), s0; \
	VMOVUPD (row*128+32)(DI), s1; \
	VMOVUPD (row*128+64)(DI), s2; \
	VMOVUPD (row*128+96)(DI), s3

#define STORE(row, s0, s1, s2, s3) \
	VMOVUPD s0, (row*128)(DI); \
	VMOVUPD s1, (row*128+32)(DI); \
	VMOVUPD s2, (row*128+64)(DI); \
	VMOVUPD s3, (row*128+96)(DI)

#define TWO(offset, first, second) \
	VMOVUPD     offset(BX), Y15; \
	VFMADD231PD Y15, Y12, first; \
	VFMADD231PD Y15, Y13, second

#define THREE(offset, first, second, third) \
	TWO(offset, first, second); \
	VFMADD231PD Y15, Y14, third

#define START_PASS \
	LOAD(0, Y0, Y1, Y2, Y3); \
	LOAD(1, Y4, Y5, Y6, Y7); \
	MOVQ R12, SI; \
	MOVQ R13, BX; \
	MOVQ DX, CX

// func mulAddAVX2(out *Tile, a *float64, aDown, aNext int, b *float64, bNext, depth int)
TEXT ·mulAddAVX2(SB), NOSPLIT, $0-56
	MOVQ out+0(FP), DI
	MOVQ a+8(FP), R12
	MOVQ aDown+16(FP), R8
	MOVQ aNext+24(FP), R10
	MOVQ b+32(FP), R13
	MOVQ bNext+40(FP), R11
	MOVQ depth+48(FP), DX
	SHLQ $3, R8
	SHLQ $3, R10
	SHLQ $3, R11
	MOVQ $2, AX

threeRows:
	START_PASS
	LOAD(2, Y8, Y9, Y10, Y11)
	PCALIGN $32

threeStep:
	VBROADCASTSD (SI), Y12
	VBROADCASTSD (SI)(R8*1), Y13
	VBROADCASTSD (SI)(R8*2), Y14
	THREE(0, Y0, Y4, Y8)
	THREE(32, Y1, Y5, Y9)
	THREE(64, Y2, Y6, Y10)
	THREE(96, Y3, Y7, Y11)
	ADDQ R10, SI
	ADDQ R11, BX
	DECQ CX
	JNZ  threeStep

	STORE(0, Y0, Y1, Y2, Y3)
	STORE(1, Y4, Y5, Y6, Y7)
	STORE(2, Y8, Y9, Y10, Y11)
	ADDQ $(3*128), DI
	LEAQ (R12)(R8*2), R12
	ADDQ R8, R12
	DECQ AX
	JNZ  threeRows

	START_PASS
	PCALIGN $32

twoStep:
	VBROADCASTSD (SI), Y12
	VBROADCASTSD (SI)(R8*1), Y13
	TWO(0, Y0, Y4)
	TWO(32, Y1, Y5)
	TWO(64, Y2, Y6)
	TWO(96, Y3, Y7)
	ADDQ R10, SI
	ADDQ R11, BX
	DECQ CX
	JNZ  twoStep

	STORE(0, Y0, Y1, Y2, Y3)
	STORE(1, Y4, Y5, Y6, Y7)
	VZEROUPPER
	RET
