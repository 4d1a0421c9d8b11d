//go:build !purego && !noasm

#include "go_asm.h"
#include "textflag.h"
#include "mixer_amd64.h"

// DI has the speller, which starts with its mixer. SI has the counters, BX the node, R12 its
// column, R13 the number of lanes, R14 the node's number and R15 the hints.

// INDEX leaves in AX a lane's base plus its hint, plus what is in DX, and notes that index.
#define INDEX(lane) \
	RORXL $((32+2*lane-const_hintBits)&31), R15, AX \
	ANDL  $(3*const_hintStride), AX                \
	ADDL  (speller_bases+4*lane)(DI), DX           \
	ADDL  DX, AX                                   \
	MOVL  AX, (mixer_indexes+4*lane)(DI)

// BY_NODE is INDEX for a lane that has no guess, and is indexed by the node's number.
#define BY_NODE(lane) \
	MOVL (speller_bases+4*lane)(DI), AX \
	ADDL R14, AX                        \
	MOVL AX, (mixer_indexes+4*lane)(DI)

// CONTEXT reads the counter of a lane's bit history into a part of result.
#define CONTEXT(lane, part, result, done) \
	CMPQ    R13, $lane                                         \
	JEQ     done                                               \
	MOVQ    (speller_slots+8*(lane-const_fixedInputs))(DI), DX \
	MOVBLZX slot_histories(DX)(R12*1), DX                      \
	INDEX(lane)                                                \
	VPINSRD $part, (SI)(AX*4), result, result

#define FOUR_CONTEXTS(lane, result, done) \
	CONTEXT((lane), 0, result, done)   \
	CONTEXT((lane+1), 1, result, done) \
	CONTEXT((lane+2), 2, result, done) \
	CONTEXT((lane+3), 3, result, done)

// WEIGHTS turns the number of a vector in one set into its address.
#define WEIGHTS(set, number) \
	SHLQ $6, number \
	ADDQ (submodel_weights+24*set)(DI), number

// func walkAssembly(p *speller, coder *interval, squash *[6143]uint16, decoding bool)
TEXT ·walkAssembly(SB), NOSPLIT, $8-25
	MOVQ    p+0(FP), DI
	MOVQ    mixer_counters(DI), SI
	MOVQ    mixer_used(DI), R13
	MOVL    speller_node(DI), R14
	UPDATE_CONSTANTS
	VPSLLD  $10, Y5, Y12 // a half, for WEIGH
	VMOVDQU speller_guesses(DI), Y11
	IMUL3Q  $treeNode__size, R14, BX
	LEAQ    (speller_tree+byteTree_nodes)(DI)(BX*1), BX

decide:
	MOVL         treeNode_column(BX), R12
	VPBROADCASTW treeNode_split(BX), Y10
	VPCMPGTW     Y11, Y10, Y10
	VPMOVMSKB    Y10, R15
	MOVL         R15, zeros-4(SP) // the guesses on the side of 0
	XORL         $0xAAAAAAAA, R15
	ANDL         speller_fits(DI), R15

	MOVL speller_byDepth(DI), R8
	ADDL treeNode_depth(BX), R8
	WEIGHTS(0, R8)
	MOVL R15, R9
	ANDL $15, R9
	ADDL speller_byHints(DI), R9
	WEIGHTS(1, R9)
	MOVQ R14, R10
	WEIGHTS(2, R10)
	MOVL speller_byLast(DI), R11
	WEIGHTS(3, R11)

	BY_NODE(2)
	VPBROADCASTD (SI)(AX*4), X3
	BY_NODE(3)
	VPINSRD      $3, (SI)(AX*4), X3, X3
	MOVL         treeNode_matchOffset(BX), DX
	INDEX(0)
	VPINSRD      $0, (SI)(AX*4), X3, X3
	MOVL         treeNode_matchOffset(BX), DX
	INDEX(1)
	VPINSRD      $1, (SI)(AX*4), X3, X3
	BY_NODE(4)
	VMOVD        (SI)(AX*4), X4
	CONTEXT(5, 1, X4, low)
	CONTEXT(6, 2, X4, low)
	CONTEXT(7, 3, X4, low)

low:
	WEIGH(0, Y12, Y0)
	CMPQ    R13, $8
	JLE     sum
	VPXOR   X3, X3, X3
	VPXOR   X4, X4, X4
	FOUR_CONTEXTS(8, X3, high)
	FOUR_CONTEXTS(12, X4, high)

high:
	WEIGH(32, Y12, Y1)
	VPADDD Y1, Y0, Y0

sum:
	SUM(AX)

	// R15 gets the chance.
	SARL    $const_sumShift, AX
	MOVL    $const_maxOdds, DX
	CMPL    AX, DX
	CMOVLGT DX, AX
	NEGL    DX
	CMPL    AX, DX
	CMOVLLT DX, AX
	MOVLQSX AX, AX
	MOVQ    squash+16(FP), DX
	MOVWLZX (2*const_maxOdds)(DX)(AX*2), R15

	// The range coder. CX gets the middle, and DX the bit.
	MOVQ  coder+8(FP), R14
	MOVL  interval_High(R14), CX
	SUBL  interval_Low(R14), CX
	IMULQ R15, CX
	SHRQ  $16, CX
	ADDL  interval_Low(R14), CX
	CMPB  decoding+24(FP), $0
	JNE   decode
	MOVL  speller_b(DI), AX
	CMPL  AX, treeNode_split(BX)
	JMP   narrow

decode:
	CMPL CX, interval_Value(R14)

narrow:
	// A branch lets the processor start on the next node before the bit is known.
	JCS  zero
	MOVL CX, interval_High(R14)
	MOVL $1, DX
	JMP  learn

zero:
	INCL CX
	MOVL CX, interval_Low(R14)
	XORL DX, DX

learn:
	MOVL DX, AX
	NEGL AX
	XORL zeros-4(SP), AX
	ANDL AX, speller_fits(DI)
	MOVL DX, AX
	SHLL $16, AX
	NEGL R15
	ADDL AX, R15 // the mixer's error

	MOVL  mixer_steps(DI), CX
	TESTL $1023, CX
	JEQ   slowDown

step:
	INCL         CX
	MOVL         CX, mixer_steps(DI)
	IMULL        mixer_rate(DI), R15
	ADDL         $128, R15
	SARL         $8, R15
	VMOVD        R15, X0
	VPBROADCASTD X0, Y0
	IMUL3L       $(2*const_surest), DX, AX
	SUBL         $const_surest, AX
	VMOVD        AX, X1
	VPBROADCASTD X1, Y1
	UPDATE(0)
	CMPQ         R13, $8
	JLE          store
	UPDATE(32)

store:
	MOVL treeNode_children(BX)(DX*4), R14
	SHLL $8, DX
	LEAQ ·nextHistory(SB), R15
	ADDQ DX, R15
	MOVQ R13, CX
	STORE_COUNTERS
	MOVQ $const_fixedInputs, CX

history:
	MOVQ    (speller_slots-8*const_fixedInputs)(DI)(CX*8), DX
	MOVBLZX slot_histories(DX)(R12*1), AX
	MOVBLZX (R15)(AX*1), AX
	MOVB    AX, slot_histories(DX)(R12*1)
	INCQ    CX
	CMPQ    CX, R13
	JLT     history

	CMPL   R14, $const_leaf
	JGE    done
	IMUL3Q $treeNode__size, R14, BX
	LEAQ   (speller_tree+byteTree_nodes)(DI)(BX*1), BX
	CMPL   treeNode_column(BX), $const_firstColumn
	JEQ    done
	MOVQ   coder+8(FP), DX
	MOVL   interval_Low(DX), AX
	XORL   interval_High(DX), AX
	SHRL   $24, AX
	JNE    decide

done:
	MOVL R14, speller_node(DI)
	VZEROUPPER
	RET

slowDown:
	MOVL DX, R14
	MOVL $(const_earlyRate*const_earlySteps), AX
	ADDL $const_earlySteps, CX
	CDQ
	IDIVL CX
	ADDL $const_lateRate, AX
	MOVL AX, mixer_rate(DI)
	SUBL $const_earlySteps, CX
	MOVL R14, DX
	JMP  step
