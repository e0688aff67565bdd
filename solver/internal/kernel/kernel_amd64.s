//go:build !noasm

#include "textflag.h"

// Both routines keep their sums in registers, two vectors a row.
//
//	DI  out          SI  a, row 0     BX  b
//	R8  aDown        R9  3*aDown      R10 aNext     R11 bNext     (in bytes)
//	CX  depth        DX  a, row 4

#define TO_BYTES \
	SHLQ $3, R8; \
	SHLQ $3, R10; \
	SHLQ $3, R11; \
	LEAQ (R8)(R8*2), R9

#define LOAD(row, width, left, right) \
	VMOVUPD (row*128)(DI), left; \
	VMOVUPD (row*128+width)(DI), right

#define STORE(row, width, left, right) \
	VMOVUPD left, (row*128)(DI); \
	VMOVUPD right, (row*128+width)(DI)

#define ROW512(a, left, right) \
	VBROADCASTSD a, Z18; \
	VFMADD231PD  Z16, Z18, left; \
	VFMADD231PD  Z17, Z18, right

#define ROW256(a, left, right) \
	VBROADCASTSD a, Y10; \
	VFMADD231PD  Y8, Y10, left; \
	VFMADD231PD  Y9, Y10, right

// func mulAddAVX512(out *Tile, a *float64, aDown, aNext int, b *float64, bNext, depth int)
TEXT ·mulAddAVX512(SB), NOSPLIT, $0-56
	MOVQ out+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ aDown+16(FP), R8
	MOVQ aNext+24(FP), R10
	MOVQ b+32(FP), BX
	MOVQ bNext+40(FP), R11
	MOVQ depth+48(FP), CX
	TO_BYTES
	LEAQ (SI)(R8*4), DX

	LOAD(0, 64, Z0, Z1)
	LOAD(1, 64, Z2, Z3)
	LOAD(2, 64, Z4, Z5)
	LOAD(3, 64, Z6, Z7)
	LOAD(4, 64, Z8, Z9)
	LOAD(5, 64, Z10, Z11)
	LOAD(6, 64, Z12, Z13)
	LOAD(7, 64, Z14, Z15)

step:
	VMOVUPD (BX), Z16
	VMOVUPD 64(BX), Z17
	ROW512((SI), Z0, Z1)
	ROW512((SI)(R8*1), Z2, Z3)
	ROW512((SI)(R8*2), Z4, Z5)
	ROW512((SI)(R9*1), Z6, Z7)
	ROW512((DX), Z8, Z9)
	ROW512((DX)(R8*1), Z10, Z11)
	ROW512((DX)(R8*2), Z12, Z13)
	ROW512((DX)(R9*1), Z14, Z15)
	ADDQ R10, SI
	ADDQ R10, DX
	ADDQ R11, BX
	DECQ CX
	JNZ  step

	STORE(0, 64, Z0, Z1)
	STORE(1, 64, Z2, Z3)
	STORE(2, 64, Z4, Z5)
	STORE(3, 64, Z6, Z7)
	STORE(4, 64, Z8, Z9)
	STORE(5, 64, Z10, Z11)
	STORE(6, 64, Z12, Z13)
	STORE(7, 64, Z14, Z15)
	VZEROUPPER
	RET

// func mulAddAVX2(out, a *float64, aDown, aNext int, b *float64, bNext, depth int)
TEXT ·mulAddAVX2(SB), NOSPLIT, $0-56
	MOVQ out+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ aDown+16(FP), R8
	MOVQ aNext+24(FP), R10
	MOVQ b+32(FP), BX
	MOVQ bNext+40(FP), R11
	MOVQ depth+48(FP), CX
	TO_BYTES

	LOAD(0, 32, Y0, Y1)
	LOAD(1, 32, Y2, Y3)
	LOAD(2, 32, Y4, Y5)
	LOAD(3, 32, Y6, Y7)

step:
	VMOVUPD (BX), Y8
	VMOVUPD 32(BX), Y9
	ROW256((SI), Y0, Y1)
	ROW256((SI)(R8*1), Y2, Y3)
	ROW256((SI)(R8*2), Y4, Y5)
	ROW256((SI)(R9*1), Y6, Y7)
	ADDQ R10, SI
	ADDQ R11, BX
	DECQ CX
	JNZ  step

	STORE(0, 32, Y0, Y1)
	STORE(1, 32, Y2, Y3)
	STORE(2, 32, Y4, Y5)
	STORE(3, 32, Y6, Y7)
	VZEROUPPER
	RET
