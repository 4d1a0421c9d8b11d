//go:build !purego && !noasm

#include "go_asm.h"
#include "textflag.h"

// The assembler lacks these instructions. They work on four 32-bit lanes, and take
// the numbers of their registers, the result last.
#define SCVTF(n, d) WORD $(0x4E21D800 | (n)<<5 | (d))
#define CLZ(n, d) WORD $(0x6EA04800 | (n)<<5 | (d))
#define SSHR(by, n, d) WORD $(0x4F000400 | (64-(by))<<16 | (n)<<5 | (d))
#define SRSHR(by, n, d) WORD $(0x4F002400 | (64-(by))<<16 | (n)<<5 | (d))
#define MUL(m, n, d) WORD $(0x4EA09C00 | (m)<<16 | (n)<<5 | (d))
#define MLA(m, n, d) WORD $(0x4EA09400 | (m)<<16 | (n)<<5 | (d))
#define SSHL(m, n, d) WORD $(0x4EA04400 | (m)<<16 | (n)<<5 | (d))
#define CMGT(m, n, d) WORD $(0x4EA03400 | (m)<<16 | (n)<<5 | (d))

#define START \
	MOVD m+0(FP), R0                    \
	MOVD mixer_counters(R0), R1       \
	MOVD mixer_used(R0), R2           \
	ADD  $mixer_indexes, R0, R3        \
	ADD  $mixer_before, R0, R4         \
	ADD  $mixer_inputs, R0, R5        \
	LDP  mixer_sets(R0), (R8, R9)     \
	LDP  (mixer_sets+16)(R0), (R10, R11)

#define FETCH(lane) \
	MOVWU.P 4(R3), R6       \
	MOVWU   (R1)(R6<<2), R6 \
	VMOV    R6, V3.S[lane]

// func dotAssembly(m *mixer) int32
TEXT ·dotAssembly(SB), NOSPLIT, $0-12
	START
	MOVD $(1<<21), R6
	VDUP R6, V7.S4
	VEOR V0.B16, V0.B16, V0.B16

four:
	FETCH(0)
	FETCH(1)
	FETCH(2)
	FETCH(3)
	VST1.P [V3.S4], 16(R4)
	SSHR(10, 3, 3)
	VADD   V3.S4, V7.S4, V4.S4
	VSUB   V3.S4, V7.S4, V3.S4

	// logOf, plus a constant.
	SCVTF(4, 4)
	SCVTF(3, 3)
	VUSHR  $15, V4.S4, V4.S4
	VUSHR  $15, V3.S4, V3.S4
	VSUB   V3.S4, V4.S4, V4.S4
	VST1.P [V4.S4], 16(R5)
	VLD1.P 16(R8), [V16.S4]
	VLD1.P 16(R9), [V17.S4]
	VLD1.P 16(R10), [V18.S4]
	VLD1.P 16(R11), [V19.S4]
	VADD   V16.S4, V17.S4, V16.S4
	VADD   V18.S4, V19.S4, V18.S4
	VADD   V16.S4, V18.S4, V16.S4
	SSHR(const_weightDrop, 16, 16)
	MLA(16, 4, 0)
	SUBS   $4, R2
	BGT    four

	VADDV V0.S4, V0
	VMOV  V0.S[0], R6
	MOVW  R6, ret+8(FP)
	RET

#define TRAIN(set) \
	VLD1   (set), [V3.S4]      \
	VADD   V2.S4, V3.S4, V3.S4 \
	VST1.P [V3.S4], 16(set)

#define STORE(lane) \
	MOVWU.P 4(R3), R6       \
	VMOV    V2.S[lane], R7  \
	MOVW    R7, (R1)(R6<<2) \
	SUBS    $1, R2          \
	BEQ     done

// func updateAssembly(m *mixer, step, target int32)
TEXT ·updateAssembly(SB), NOSPLIT, $0-16
	START
	MOVW step+8(FP), R6
	VDUP R6, V0.S4
	MOVW target+12(FP), R6
	VDUP R6, V1.S4
	MOVD $const_slowest, R6
	VDUP R6, V5.S4
	MOVD $1, R6
	VDUP R6, V6.S4
	MOVD $32, R6
	VDUP R6, V7.S4

four:
	VLD1.P 16(R5), [V2.S4]
	MUL(0, 2, 2)
	SRSHR(12, 2, 2)
	TRAIN(R8)
	TRAIN(R9)
	TRAIN(R10)
	TRAIN(R11)

	// A shift left by a negative amount, in V4, is a shift right.
	VLD1.P 16(R4), [V2.S4]
	VAND   V5.B16, V2.B16, V3.B16
	VADD   V6.S4, V3.S4, V4.S4
	CLZ(4, 4)
	VSUB   V7.S4, V4.S4, V4.S4
	CMGT(3, 5, 3)
	SSHR(10, 2, 16)
	VSUB   V16.S4, V1.S4, V16.S4
	SSHL(4, 16, 16)
	VSHL   $10, V16.S4, V16.S4
	VSUB   V3.S4, V2.S4, V2.S4
	VADD   V16.S4, V2.S4, V2.S4
	STORE(0)
	STORE(1)
	STORE(2)
	STORE(3)
	B      four

done:
	RET
