//go:build !noasm

#include "textflag.h"

//	SI   costs     DI   gains        R8   their stride, in bytes
//	DX   least     BX   marks        CX   rows
//	Y13  margin    Y14  tolerance    Y15  zero

#define LESS_OR_EQUAL $2

// Four columns of a row. Their marks join those in R9: Free in the low half, and
// Record in the high one.
#define COLUMNS(first, least) \
	VADDPD    (first*8)(SI), Y13, Y4; \
	VADDPD    least, Y14, Y5; \
	VCMPPD    LESS_OR_EQUAL, Y14, Y4, Y6; \
	VCMPPD    LESS_OR_EQUAL, Y5, Y4, Y5; \
	VMINPD    least, Y4, least; \
	VMINPD    Y15, Y4, Y4; \
	VMOVUPD   Y4, (first*8)(DI); \
	VMOVUPD   least, (first*8)(DX); \
	VMOVMSKPD Y6, R10; \
	VMOVMSKPD Y5, R11; \
	SHLL      $(first), R10; \
	SHLL      $(first+16), R11; \
	ORL       R10, R9; \
	ORL       R11, R9

// func sweepAVX2(marks *Marks, gains *float64, stride int, least, costs *float64, rows int, margin, tolerance float64)
TEXT ·sweepAVX2(SB), NOSPLIT, $0-64
	MOVQ         marks+0(FP), BX
	MOVQ         gains+8(FP), DI
	MOVQ         stride+16(FP), R8
	MOVQ         least+24(FP), DX
	MOVQ         costs+32(FP), SI
	MOVQ         rows+40(FP), CX
	VBROADCASTSD margin+48(FP), Y13
	VBROADCASTSD tolerance+56(FP), Y14
	SHLQ         $3, R8
	VXORPD       Y15, Y15, Y15
	VMOVAPD      Y15, Y0
	VMOVAPD      Y15, Y1
	VMOVAPD      Y15, Y2
	VMOVAPD      Y15, Y3

row:
	XORL R9, R9
	COLUMNS(0, Y0)
	COLUMNS(4, Y1)
	COLUMNS(8, Y2)
	COLUMNS(12, Y3)
	MOVL R9, (BX)
	ADDQ $4, BX
	ADDQ $128, SI
	ADDQ $128, DX
	ADDQ R8, DI
	DECQ CX
	JNZ  row

	VZEROUPPER
	RET
