//go:build !purego && !noasm

#include "go_asm.h"
#include "textflag.h"

#define FAST(field) (Encoder_fastState+field)(DI)
#define COUNT(byte) (Encoder_matchFinder+matchFinder_counts)(DI)(byte*4)
#define RECENT(offset) (Encoder_recent+offset)(DI)

#define TEXT_START R15
#define POS SI
#define LENGTH R10
#define FROM R11 // an entry; its tag is 0 for a repeat
#define RUN R12
#define ENTRIES R13
#define SHIFT R14

#define FACTOR 0(SP)
#define LAST 8(SP) // position to probe
#define TEXT_END 16(SP)
#define BATCH 24(SP)
#define NEXT_LENGTH 32(SP)
#define NEXT_FROM 40(SP)
#define ZERO 48(SP)

// HASH puts the row for a position in BX and its tag in AX.
#define HASH(pos) \
	MOVQ  -1(TEXT_START)(pos*1), AX \
	IMULQ FACTOR, AX                \
	SHRXQ SHIFT, AX, AX             \
	MOVQ  AX, BX                    \
	SHRQ  $const_tagBits, BX        \
	ORQ   $1, AX                    \
	SHLQ  $const_tagShift, AX

// INSERT lists and inserts the cut at POS, with the hint in DX. It leaves the
// cut's ordinal in CX.
#define INSERT \
	HASH(POS)                         \
	SHLQ    $const_hintShift, DX      \
	ORQ     DX, AX                    \
	ORQ     POS, AX                   \
	MOVBLZX -1(TEXT_START)(POS*1), DX \
	MOVL    COUNT(DX), CX             \
	INCL    COUNT(DX)                 \
	RORXQ   $(64-const_ordinalShift), CX, DX \
	ORQ     DX, AX                    \
	MOVQ    AX, (ENTRIES)(BX*8)

// COMMON puts in AX how many bytes at the addresses BX and R8 are the same. R8
// has 32 bytes to go.
#define COMMON(longer, measured) \
	VMOVDQU   (BX), Y0     \
	VPCMPEQB  (R8), Y0, Y0 \
	VPMOVMSKB Y0, AX       \
	NOTL      AX           \
	TZCNTL    AX, AX       \
	JCS       longer       \
measured:

#define LONGER(longer, single, measured) \
longer:                          \
	LEAQ      32(R8)(AX*1), CX   \
	CMPQ      CX, TEXT_END       \
	JA        single             \
	VMOVDQU   (BX)(AX*1), Y0     \
	VPCMPEQB  (R8)(AX*1), Y0, Y0 \
	VPMOVMSKB Y0, CX             \
	NOTL      CX                 \
	TZCNTL    CX, CX             \
	LEAQ      (AX)(CX*1), AX     \
	JCS       longer             \
	JMP       measured           \
single:                          \
	LEAQ      (R8)(AX*1), CX     \
	CMPQ      CX, TEXT_END       \
	JAE       measured           \
	MOVBLZX   (CX), CX           \
	CMPB      CX, (BX)(AX*1)     \
	JNE       measured           \
	INCQ      AX                 \
	JMP       single

// PROBE puts the length of the phrase for the position in R8 in AX, and its cut
// in R9, without a branch. A cut that is of no use is swapped for the text's
// start, and its length is dropped.
#define PROBE(longer, measured) \
	HASH(R8)                            \
	MOVQ    (ENTRIES)(BX*8), R9         \
	LEAQ    -1(TEXT_START)(R8*1), R8    \
	XORQ    R9, AX                      \
	SHRQ    $const_tagShift, AX         \
	MOVBLZX (R8), CX                    \
	RORXQ   $const_ordinalShift, R9, BX \
	ANDL    $(const_MaxText-1), BX      \
	NOTL    BX                          \
	ADDL    COUNT(CX), BX               \
	SHLQ    $32, AX                     \
	ORQ     BX, AX                      \
	MOVL    (Encoder_matchFinder+matchFinder_ranks)(DI), CX \
	MOVL    R9, BX                      \
	ANDL    $(const_MaxText-1), BX      \
	SUBL    $1, BX                      \
	CMPQ    AX, CX                      \
	SBBQ    DX, DX                      \
	ANDQ    DX, BX                      \
	ADDQ    TEXT_START, BX              \
	VMOVDQU   (BX), Y0                  \
	VPCMPEQB  (R8), Y0, Y0              \
	VPMOVMSKB Y0, AX                    \
	ANDL    DX, AX                      \
	NOTL    AX                          \
	TZCNTL  AX, AX                      \
	JCS     longer                      \
measured:                               \
	DECQ    AX                          \
	CMPQ    AX, Encoder_shortest(DI)    \
	CMOVQLT ZERO, AX

// func cutFastToAssembly(e *Encoder, end int, flexible bool)
TEXT ·cutFastToAssembly(SB), NOSPLIT, $56-17
	MOVQ   e+0(FP), DI
	MOVQ   (Encoder_matchFinder+matchFinder_text)(DI), TEXT_START
	MOVQ   (Encoder_matchFinder+matchFinder_text+8)(DI), AX
	LEAQ   -const_fastMargin(AX), BX
	MOVQ   BX, LAST
	ADDQ   TEXT_START, AX
	MOVQ   AX, TEXT_END
	MOVQ   $0, ZERO
	MOVQ   (Encoder_matchFinder+matchFinder_tables)(DI), AX
	MOVQ   hashTable_entries(AX), ENTRIES
	MOVQ   hashTable_shift(AX), SHIFT
	MOVQ   hashTable_factor(AX), AX
	MOVQ   AX, FACTOR
	MOVQ   Encoder_batch(DI), AX // it is empty
	MOVQ   AX, BATCH
	MOVL   Encoder_run(DI), RUN
	MOVQ   FAST(fastState_pos), POS
	MOVQ   FAST(fastState_length), LENGTH
	MOVQ   FAST(fastState_from), FROM

cut:
	CMPQ  POS, end+8(FP)
	JAE   leave
	TESTQ LENGTH, LENGTH
	JNZ   phrase

	MOVL $1, DX
	INSERT
	INCQ POS
	INCL RUN
	CMPL RUN, $(1<<const_fastSkip)
	JAE  skip

search:
	LEAQ (TEXT_START)(POS*1), R8
	MOVL RECENT(0), AX
	MOVQ R8, BX
	SUBQ AX, BX
	MOVL (BX), AX
	CMPL AX, (R8)
	JE   repeat
	MOVQ POS, R8
	PROBE(longerHere, measuredHere)
	MOVQ AX, LENGTH
	MOVQ R9, FROM
	JMP  cut

repeat:
	COMMON(longerRepeat, measuredRepeat)
	MOVQ AX, LENGTH
	SUBQ TEXT_START, BX
	MOVQ BX, FROM
	JMP  cut

skip:
	MOVL    RUN, AX
	SHRL    $const_fastSkip, AX
	ADDQ    POS, AX
	CMPQ    AX, end+8(FP)
	CMOVQHI end+8(FP), AX

skipping:
	CMPQ    POS, AX
	JAE     search
	MOVBLZX -1(TEXT_START)(POS*1), BX
	INCL    COUNT(BX)
	INCL    RUN
	INCQ    POS
	JMP     skipping

phrase:
	LEAQ (POS)(LENGTH*1), R8
	CMPQ R8, LAST
	JA   leave // Go takes the phrases that end near the end
	PROBE(longerNext, measuredNext)
	MOVQ AX, NEXT_LENGTH
	MOVQ R9, NEXT_FROM
	CMPB flexible+16(FP), $0
	JE   chosen
	LEAQ -1(POS)(LENGTH*1), R8
	PROBE(longerOther, measuredOther)
	LEAQ    -1(AX), BX
	LEAQ    -1(LENGTH), CX
	CMPQ    BX, NEXT_LENGTH
	CMOVQGT CX, LENGTH
	CMOVQLE NEXT_LENGTH, AX
	CMOVQLE NEXT_FROM, R9

chosen:
	MOVQ    AX, NEXT_LENGTH
	MOVL    $const_maxHint, DX
	CMPL    LENGTH, DX
	CMOVLCS LENGTH, DX
	INSERT
	MOVQ    BATCH, R8
	ADDQ    $sequence__size, BATCH
	MOVL    RUN, sequence_literals(R8)
	MOVL    LENGTH, sequence_length(R8)
	XORL    RUN, RUN
	MOVL    FROM, AX
	ANDL    $(const_MaxText-1), AX
	MOVL    POS, DX
	SUBL    AX, DX
	MOVL    DX, sequence_distance(R8)
	RORXQ   $const_hintShift, FROM, AX
	ANDL    $const_maxHint, AX
	MOVL    AX, sequence_hint(R8)
	SHRQ    $const_ordinalShift, FROM
	JZ      repeated
	ANDL    $(const_MaxText-1), FROM
	SUBL    FROM, CX
	ADDL    $(const_repeats-1), CX
	MOVL    CX, FROM
	MOVL    RECENT(0), AX
	MOVL    RECENT(4), BX
	MOVL    DX, RECENT(0)
	MOVL    AX, RECENT(4)
	MOVL    BX, RECENT(8)

repeated:
	MOVL FROM, sequence_source(R8)
	ADDQ LENGTH, POS
	MOVQ NEXT_LENGTH, LENGTH
	MOVQ R9, FROM
	JMP  cut

leave:
	MOVQ POS, FAST(fastState_pos)
	MOVQ LENGTH, FAST(fastState_length)
	MOVQ FROM, FAST(fastState_from)
	MOVL RUN, Encoder_run(DI)
	MOVQ BATCH, AX
	SUBQ Encoder_batch(DI), AX
	XORL DX, DX
	MOVL $sequence__size, BX
	DIVQ BX
	MOVQ AX, (Encoder_batch+8)(DI)
	VZEROUPPER
	RET

	LONGER(longerHere, singleHere, measuredHere)
	LONGER(longerRepeat, singleRepeat, measuredRepeat)
	LONGER(longerNext, singleNext, measuredNext)
	LONGER(longerOther, singleOther, measuredOther)
