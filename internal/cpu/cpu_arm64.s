//go:build !purego && !noasm

#include "textflag.h"

// The assembler lacks these instructions. They read 16-bit lanes, and take the
// numbers of their registers, the result last.
#define SMLAL(m, n, d) WORD $(0x0E608000 | (m)<<16 | (n)<<5 | (d))
#define SMLAL2(m, n, d) WORD $(0x4E608000 | (m)<<16 | (n)<<5 | (d))
#define SQRDMULH(m, n, d) WORD $(0x6E60B400 | (m)<<16 | (n)<<5 | (d))
#define SQADD(m, n, d) WORD $(0x4E600C00 | (m)<<16 | (n)<<5 | (d))

// func prefetch(table []uint64, indexes []uint32)
TEXT ·prefetch(SB), NOSPLIT, $0-48
	MOVD table_base+0(FP), R0
	MOVD indexes_base+24(FP), R1
	MOVD indexes_len+32(FP), R2
	CBZ  R2, done

next:
	MOVWU.P 4(R1), R3
	ADD     R3<<3, R0, R3
	PRFM    (R3), PLDL1KEEP
	SUB     $1, R2
	CBNZ    R2, next

done:
	RET

#define DOT(weights) \
	MOVD weights, R0          \
	VLD1 (R0), [V2.H8, V3.H8] \
	SMLAL(0, 2, 4)            \
	SMLAL2(0, 2, 5)           \
	SMLAL(1, 3, 4)            \
	SMLAL2(1, 3, 5)

// func dot(x, a, b, c *Vector) int32
TEXT ·dot(SB), NOSPLIT, $0-36
	MOVD  x+0(FP), R0
	VLD1  (R0), [V0.H8, V1.H8]
	VEOR  V4.B16, V4.B16, V4.B16
	VEOR  V5.B16, V5.B16, V5.B16
	DOT(a+8(FP))
	DOT(b+16(FP))
	DOT(c+24(FP))
	VADD  V4.S4, V5.S4, V4.S4
	VADDV V4.S4, V4
	VMOV  V4.S[0], R0
	MOVW  R0, ret+32(FP)
	RET

#define TRAIN(weights) \
	MOVD weights, R0          \
	VLD1 (R0), [V2.H8, V3.H8] \
	SQADD(0, 2, 2)            \
	SQADD(1, 3, 3)            \
	VST1 [V2.H8, V3.H8], (R0)

// func train(x, a, b, c *Vector, step int16)
TEXT ·train(SB), NOSPLIT, $0-34
	MOVD x+0(FP), R0
	VLD1 (R0), [V0.H8, V1.H8]
	MOVH step+32(FP), R0
	VDUP R0, V4.H8
	SQRDMULH(4, 0, 0)
	SQRDMULH(4, 1, 1)
	TRAIN(a+8(FP))
	TRAIN(b+16(FP))
	TRAIN(c+24(FP))
	RET

// func prefetchEach(a, b, c, d unsafe.Pointer)
TEXT ·prefetchEach(SB), NOSPLIT, $0-32
	MOVD a+0(FP), R0
	MOVD b+8(FP), R1
	MOVD c+16(FP), R2
	MOVD d+24(FP), R3
	PRFM (R0), PLDL1KEEP
	PRFM (R1), PLDL1KEEP
	PRFM (R2), PLDL1KEEP
	PRFM (R3), PLDL1KEEP
	RET

// func prefetchAll(addresses []unsafe.Pointer)
TEXT ·prefetchAll(SB), NOSPLIT, $0-24
	MOVD addresses_base+0(FP), R0
	MOVD addresses_len+8(FP), R1

next:
	MOVD.P 8(R0), R2
	PRFM   (R2), PLDL1KEEP
	SUB    $1, R1
	CBNZ   R1, next
	RET
