//go:build !noasm

#include "textflag.h"

// The whole tile stays in registers, two vectors a row.
//
//	DI  out          SI  a, row 0     BX  b
//	R8  aDown        R9  3*aDown      R10 aNext     R11 bNext     (in bytes)
//	CX  depth        DX  a, row 4

#define LOAD(row, left, right) \
	VMOVUPD (row*128)(DI), left; \
	VMOVUPD (row*128+64)(DI), right

#define STORE(row, left, right) \
	VMOVUPD left, (row*128)(DI); \
	VMOVUPD right, (row*128+64)(DI)

#define ROW(a, left, right) \
	VBROADCASTSD a, Z18; \
	VFMADD231PD  Z16, Z18, left; \
	VFMADD231PD  Z17, Z18, right

// func mulAddAVX512(out *Tile, a *float64, aDown, aNext int, b *float64, bNext, depth int)
TEXT ·mulAddAVX512(SB), NOSPLIT, $0-56
	MOVQ out+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ aDown+16(FP), R8
	MOVQ aNext+24(FP), R10
	MOVQ b+32(FP), BX
	MOVQ bNext+40(FP), R11
	MOVQ depth+48(FP), CX
	SHLQ $3, R8
	SHLQ $3, R10
	SHLQ $3, R11
	LEAQ (R8)(R8*2), R9
	LEAQ (SI)(R8*4), DX

	LOAD(0, Z0, Z1)
	LOAD(1, Z2, Z3)
	LOAD(2, Z4, Z5)
	LOAD(3, Z6, Z7)
	LOAD(4, Z8, Z9)
	LOAD(5, Z10, Z11)
	LOAD(6, Z12, Z13)
	LOAD(7, Z14, Z15)

step:
	VMOVUPD (BX), Z16
	VMOVUPD 64(BX), Z17
	ROW((SI), Z0, Z1)
	ROW((SI)(R8*1), Z2, Z3)
	ROW((SI)(R8*2), Z4, Z5)
	ROW((SI)(R9*1), Z6, Z7)
	ROW((DX), Z8, Z9)
	ROW((DX)(R8*1), Z10, Z11)
	ROW((DX)(R8*2), Z12, Z13)
	ROW((DX)(R9*1), Z14, Z15)
	ADDQ R10, SI
	ADDQ R10, DX
	ADDQ R11, BX
	DECQ CX
	JNZ  step

	STORE(0, Z0, Z1)
	STORE(1, Z2, Z3)
	STORE(2, Z4, Z5)
	STORE(3, Z6, Z7)
	STORE(4, Z8, Z9)
	STORE(5, Z10, Z11)
	STORE(6, Z12, Z13)
	STORE(7, Z14, Z15)
	VZEROUPPER
	RET
