//go:build !noasm

#include "textflag.h"

// Z0 to Z3 are the sums of a strip's four columns, and Z8 is the column of a. They are
// turned into rows only to be stored.
//
//	DI  out       R12  a, at this strip's first row     R13  b     DX  depth     AX  strips
//	R8  down      R10  aNext     R11  bNext     (in bytes)
//	SI, BX and CX are a, b and depth within a strip.

// These pick two rows from the pairs of columns 0 and 1 in one register, and of 2 and 3 in another.
DATA picks<>+0(SB)/8, $0x0b0a030209080100
DATA picks<>+8(SB)/8, $0x0f0e07060d0c0504
GLOBL picks<>(SB), RODATA|NOPTR, $16

// STORE writes four rows, in order. Z4 and Z5 hold the even rows' pairs, and Z6 and Z7 the odd rows'.
#define STORE(pick) \
	VMOVAPD       pick, Z0;          \
	VMOVAPD       pick, Z1;          \
	VPERMI2PD     Z5, Z4, Z0;        \
	VPERMI2PD     Z7, Z6, Z1;        \
	VMOVUPD       Y0, (DI);          \
	VMOVUPD       Y1, (DI)(R8*1);    \
	LEAQ          (DI)(R8*2), DI;    \
	VEXTRACTF64X4 $1, Z0, (DI);      \
	VEXTRACTF64X4 $1, Z1, (DI)(R8*1); \
	LEAQ          (DI)(R8*2), DI

// func mulTurnedAVX512(out *float64, down int, a *float64, aNext int, b *float64, bNext, depth, strips int)
TEXT ·mulTurnedAVX512(SB), NOSPLIT, $0-64
	MOVQ      out+0(FP), DI
	MOVQ      down+8(FP), R8
	MOVQ      a+16(FP), R12
	MOVQ      aNext+24(FP), R10
	MOVQ      b+32(FP), R13
	MOVQ      bNext+40(FP), R11
	MOVQ      depth+48(FP), DX
	MOVQ      strips+56(FP), AX
	SHLQ      $3, R8
	SHLQ      $3, R10
	SHLQ      $3, R11
	VPMOVZXBQ picks<>+0(SB), Z10
	VPMOVZXBQ picks<>+8(SB), Z11

strip:
	MOVQ        R12, SI
	MOVQ        R13, BX
	MOVQ        DX, CX
	VMOVUPD     (SI), Z8
	VMULPD.BCST (BX), Z8, Z0
	VMULPD.BCST 8(BX), Z8, Z1
	VMULPD.BCST 16(BX), Z8, Z2
	VMULPD.BCST 24(BX), Z8, Z3
	DECQ        CX
	JZ          store
	PCALIGN     $32

step:
	ADDQ             R10, SI
	ADDQ             R11, BX
	VMOVUPD          (SI), Z8
	VFMADD231PD.BCST (BX), Z8, Z0
	VFMADD231PD.BCST 8(BX), Z8, Z1
	VFMADD231PD.BCST 16(BX), Z8, Z2
	VFMADD231PD.BCST 24(BX), Z8, Z3
	DECQ             CX
	JNZ              step

store:
	VUNPCKLPD Z1, Z0, Z4
	VUNPCKLPD Z3, Z2, Z5
	VUNPCKHPD Z1, Z0, Z6
	VUNPCKHPD Z3, Z2, Z7
	STORE(Z10)
	STORE(Z11)
	ADDQ      $64, R12
	DECQ      AX
	JNZ       strip

	VZEROUPPER
	RET
