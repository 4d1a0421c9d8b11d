//go:build !purego && !noasm

#include "go_asm.h"
#include "textflag.h"

// PERHAPS is filter.perhaps(AX), with the filter at R8, its length in R9 and the
// masks at R13. It sets the zero flag for true.
#define PERHAPS \
	RORXQ   $26, AX, CX           \
	MOVQ    AX, DX                \
	SHRQ    $32, DX               \
	MOVBLZX DX, R15               \
	MOVQ    (R13)(R15*8), R15     \
	IMULQ   R9, DX                \
	SHRQ    $32, DX               \
	ROLQ    CX, R15               \
	MOVQ    (R8)(DX*8), DX        \
	ANDNQ   R15, DX, R15

// func guessAssembly(p *Parser, first, last int) (start, end int, sum uint64)
//
// This follows guessGo. AX is probe, BX weight, R10 base, R11 start, R12 best.end
// and R14 best.sum.
TEXT ·guessAssembly(SB), NOSPLIT, $0-48
	MOVQ    p+0(FP), DI
	MOVQ    Parser_text(DI), SI
	MOVQ    Parser_table+table_bloom(DI), R8
	MOVQ    Parser_table+table_bloom+8(DI), R9
	MOVQ    Parser_base(DI), R10
	LEAQ    ·masks(SB), R13
	MOVQ    last+16(FP), R11
	MOVQ    R11, R12
	MOVBLZX (SI)(R11*1), AX
	INCQ    AX
	IMULQ   R10, AX
	MOVQ    R10, BX
	IMULQ   R10, BX

better:
	MOVQ R11, start+24(FP)

extend:
	MOVQ       AX, R14
	MOVQ       R14, DX
	SHRQ       $32, DX
	IMULQ      Parser_table+table_slots+8(DI), DX
	SHRQ       $32, DX
	MOVQ       Parser_table+table_slots(DI), CX
	PREFETCHT0 (CX)(DX*8)

	INCQ    R12
	CMPQ    R12, Parser_text+8(DI)
	JEQ     done
	MOVBLZX (SI)(R12*1), CX
	LEAQ    1(AX)(CX*1), AX
	IMULQ   R10, AX
	IMULQ   R10, BX
	PERHAPS
	JZ      extend

scan:
	DECQ    R11
	CMPQ    R11, first+8(FP)
	JLT     done
	MOVBLZX (SI)(R11*1), CX
	INCQ    CX
	IMULQ   BX, CX
	ADDQ    CX, AX
	IMULQ   R10, BX
	PERHAPS
	JNZ     scan
	JMP     better

done:
	MOVQ R12, end+32(FP)
	MOVQ R14, sum+40(FP)
	RET
