//go:build !purego && !noasm

#include "go_asm.h"
#include "textflag.h"

#define FOUND(field) (matchFinder_candidates+field)

// ROW turns the key in AX into its row's address in BX and its tag in AX, for
// the hash table at R8.
#define ROW \
	IMULQ hashTable_factor(R8), AX  \
	MOVQ  hashTable_shift(R8), BX   \
	SHRXQ BX, AX, AX            \
	MOVQ  AX, BX                \
	SHRQ  $const_tagBits, BX    \
	IMULQ hashTable_width(R8), BX   \
	SHLQ  $3, BX                \
	ADDQ  hashTable_entries(R8), BX \
	ORQ   $1, AX                \
	SHLQ  $const_tagShift, AX

// func searchAssembly(x *matchFinder)
TEXT ·searchAssembly(SB), NOSPLIT, $0-8
	MOVQ x+0(FP), DI
	MOVQ matchFinder_text(DI), R15
	MOVQ FOUND(candidates_first)(DI), SI
	LEAQ -1(R15)(SI*1), SI            // the byte before the first position
	MOVQ (matchFinder_tables+8)(DI), R9
	IMUL3Q $hashTable__size, R9, R9
	ADDQ matchFinder_tables(DI), R9
	LEAQ ·packings(SB), R13
	XORL R10, R10                     // positions done
	XORL R11, R11                     // cuts found
	VPXOR Y4, Y4, Y4                  // R10 as a tag
	VMOVDQU Y4, FOUND(candidates_best)(DI)
	VMOVDQU Y4, (FOUND(candidates_best)+32)(DI)
	VPCMPEQQ Y5, Y5, Y5
	VPSLLQ $const_tagShift, Y5, Y5    // a tag's bits, which are also a tag of -1

position:
	MOVQ matchFinder_tables(DI), R8

hashTable:
	MOVQ (SI)(R10*1), AX
	ROW
	VMOVQ AX, X0
	VPBROADCASTQ X0, Y0
	VPXOR Y0, Y4, Y3
	MOVQ hashTable_width(R8), CX

four:
	VMOVDQU (BX), Y1
	VPAND Y5, Y1, Y2
	VPCMPEQQ Y0, Y2, Y2
	VMOVMSKPD Y2, AX
	POPCNTL AX, DX
	SHLL $5, AX
	VMOVDQU (R13)(AX*1), Y2
	VPXOR Y3, Y1, Y1
	VPERMD Y1, Y2, Y1
	VMOVDQU Y1, FOUND(candidates_cuts)(DI)(R11*8)
	ADDQ DX, R11
	ADDQ $32, BX
	SUBQ $4, CX
	JNZ  four

	ADDQ $hashTable__size, R8
	CMPQ R8, R9
	JB   hashTable
	MOVL R11, FOUND(candidates_ends)(DI)(R10*4)
	VPSUBQ Y5, Y4, Y4
	INCQ R10
	CMPQ R10, FOUND(candidates_count)(DI)
	JB   position

	XORL R10, R10
	XORL R13, R13
	TESTQ R11, R11
	JZ   done

fetch:
	MOVL       FOUND(candidates_cuts)(DI)(R10*8), AX
	ANDL       $(const_MaxText-1), AX
	PREFETCHT0 -1(R15)(AX*1)
	PREFETCHT0 30(R15)(AX*1)
	INCQ       R10
	CMPQ       R10, R11
	JB         fetch
	XORL       R10, R10

measure:
	MOVQ FOUND(candidates_cuts)(DI)(R10*8), BX
	MOVL BX, R8
	ANDL $(const_MaxText-1), R8
	RORXQ $const_ordinalShift, BX, DX
	ANDL $(const_MaxText-1), DX
	SHRQ $const_tagShift, BX
	VMOVDQU -1(R15)(R8*1), Y0
	VPCMPEQB (SI)(BX*1), Y0, Y0
	VPMOVMSKB Y0, AX
	NOTL AX
	TZCNTL AX, AX
	JCS  longer

measured:
	// AX is the length plus one, or 0 for a cut of another list.
	MOVBLZX (SI)(BX*1), CX
	MOVL matchFinder_counts(DI)(CX*4), CX
	NOTL DX
	ADDL DX, CX                       // the rank
	SUBL $1, AX
	CMOVLCS R13, AX
	CMPL CX, matchFinder_ranks(DI)
	CMOVLCC R13, AX
	MOVL AX, FOUND(candidates_lengths)(DI)(R10*4)
	LZCNTL CX, CX
	IMULQ matchFinder_bytePrice(DI), AX
	IMUL3L $const_rankBitPrice, CX, CX
	LEAQ (-const_rankedPrice-32*const_rankBitPrice)(AX)(CX*1), AX
	MOVL R10, DX
	NOTL DX
	TESTQ AX, AX
	CMOVQEQ R13, DX
	SHLQ $32, AX
	ORQ  DX, AX
	MOVQ FOUND(candidates_best)(DI)(BX*8), CX
	CMPQ AX, CX
	CMOVQLT CX, AX
	MOVQ AX, FOUND(candidates_best)(DI)(BX*8)
	INCQ R10
	CMPQ R10, R11
	JB   measure

done:
	VZEROUPPER
	RET

longer:
	MOVBLZX (SI)(BX*1), CX
	MOVL matchFinder_counts(DI)(CX*4), CX
	STC
	SBBL DX, CX                       // the rank
	CMPL CX, matchFinder_ranks(DI)
	JAE  measured                     // which drops it as too old
	LEAQ -1(R15)(R8*1), R8
	LEAQ (SI)(BX*1), R9
	MOVQ (matchFinder_text+8)(DI), R12
	ADDQ R15, R12
	SUBQ R9, R12                      // bytes from R9 to the end
	MOVL $const_maxMeasured, CX
	CMPQ R12, CX
	CMOVQHI CX, R12

vector:
	LEAQ 32(AX), CX
	CMPQ CX, R12
	JA   single
	VMOVDQU (R8)(AX*1), Y0
	VPCMPEQB (R9)(AX*1), Y0, Y0
	VPMOVMSKB Y0, CX
	NOTL CX
	TZCNTL CX, CX
	LEAQ (AX)(CX*1), AX
	JCS  vector
	JMP  measured

single:
	CMPQ AX, R12
	JAE  measured
	MOVBLZX (R8)(AX*1), CX
	CMPB CX, (R9)(AX*1)
	JNE  measured
	INCQ AX
	JMP  single

// func insertAssembly(x *matchFinder, key uint64, e entry)
TEXT ·insertAssembly(SB), NOSPLIT, $0-24
	MOVQ x+0(FP), DI
	MOVQ matchFinder_tables(DI), R8
	MOVQ (matchFinder_tables+8)(DI), R9

hashTable:
	MOVQ key+8(FP), AX
	ROW
	ORQ  e+16(FP), AX
	VMOVQ AX, X0
	MOVQ hashTable_width(R8), CX

four:
	// Each vector turns by one entry, and swaps its last for the one before's.
	VPERMQ $0x93, (BX), Y1
	VPBLENDD $3, Y0, Y1, Y2
	VMOVDQU Y2, (BX)
	VMOVDQA Y1, Y0
	ADDQ $32, BX
	SUBQ $4, CX
	JNZ  four

	ADDQ $hashTable__size, R8
	DECQ R9
	JNZ  hashTable
	VZEROUPPER
	RET

// func prefetchAssembly(x *matchFinder, first, count int)
TEXT ·prefetchAssembly(SB), NOSPLIT, $0-24
	MOVQ x+0(FP), DI
	MOVQ matchFinder_text(DI), SI
	ADDQ first+8(FP), SI
	MOVQ matchFinder_tables(DI), R8
	MOVQ (matchFinder_tables+8)(DI), R9

hashTable:
	XORL CX, CX
	MOVQ hashTable_width(R8), DX

position:
	MOVQ       -1(SI)(CX*1), AX
	ROW
	PREFETCHT0 (BX)
	PREFETCHT0 -1(BX)(DX*8)
	INCQ       CX
	CMPQ       CX, count+16(FP)
	JB         position

	ADDQ $hashTable__size, R8
	DECQ R9
	JNZ  hashTable
	RET
