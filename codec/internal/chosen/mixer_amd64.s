//go:build !purego && !noasm

#include "go_asm.h"
#include "textflag.h"
#include "mixer_amd64.h"

#define SETS \
	MOVQ mixer_sets(DI), R8       \
	MOVQ (mixer_sets+8)(DI), R9   \
	MOVQ (mixer_sets+16)(DI), R10 \
	MOVQ (mixer_sets+24)(DI), R11

#define DOT(offset, products) \
	FETCH_FOUR(offset, X3)    \
	FETCH_FOUR(offset+16, X4) \
	WEIGH(offset, Y7, products)

// func dotAssembly(m *mixer) int32
TEXT ·dotAssembly(SB), NOSPLIT, $0-12
	MOVQ m+0(FP), DI
	MOVQ mixer_counters(DI), SI
	VPCMPEQD Y7, Y7, Y7
	VPSRLD $31, Y7, Y7
	VPSLLD $21, Y7, Y7
	SETS
	DOT(0, Y0)
	CMPQ mixer_used(DI), $8
	JLE  sum
	DOT(32, Y1)
	VPADDD Y1, Y0, Y0

sum:
	SUM(AX)
	MOVL AX, ret+8(FP)
	VZEROUPPER
	RET

// func updateAssembly(m *mixer, step, target int32)
TEXT ·updateAssembly(SB), NOSPLIT, $0-16
	MOVQ         m+0(FP), DI
	MOVL         step+8(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	MOVL         target+12(FP), AX
	VMOVD        AX, X1
	VPBROADCASTD X1, Y1
	UPDATE_CONSTANTS
	SETS
	UPDATE(0)
	MOVQ         mixer_used(DI), CX
	CMPQ         CX, $8
	JLE          store
	UPDATE(32)

store:
	MOVQ mixer_counters(DI), SI
	STORE_COUNTERS
	VZEROUPPER
	RET
