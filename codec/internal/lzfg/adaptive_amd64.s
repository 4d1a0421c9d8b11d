//go:build !purego && !noasm

#include "go_asm.h"
#include "textflag.h"
#include "cdf_amd64.h"
#include "lists_amd64.h"

#define READER(field) (Decoder_adaptive+field)(DI)

#define STATE R10
#define IN R11
#define HISTORY R12
#define MODEL R14

#define OTHER 40(SP)
#define IN_LIMIT 48(SP)
#define KIND 56(SP)
#define HINT 64(SP)
#define EXPECTED 72(SP)

// RENORMALISE takes a word into the state if it has room. It uses BX and CX.
#define RENORMALISE \
	MOVL    (IN), BX                    \
	RORXQ   $32, STATE, CX              \
	ORQ     BX, CX                      \
	LEAQ    4(IN), BX                   \
	CMPQ    STATE, $(const_stateFloor-1) \
	CMOVQLS CX, STATE                   \
	CMOVQLS BX, IN

// PEEK finds the next symbol, and changes nothing. It leaves twice the symbol,
// plus 2, in AX. The tables are the last thing to be known, so the floors of
// the totals are taken from the state's part instead; Y6 spoils the first entry.
#define PEEK \
	MOVL         STATE, DX                      \
	ANDL         $((1<<const_chanceBits)-1), DX \
	VMOVD        DX, X3                         \
	VPBROADCASTW X3, Y3                         \
	VPSUBW       CUMULATIVE_FLOOR, Y3, Y3             \
	VPMAXSW      Y6, Y3, Y3                     \
	CUMULATE                                       \
	VPCMPGTW     Y3, Y4, Y4                     \
	VPMOVMSKB    Y4, AX                         \
	TZCNTL       AX, AX

// ACCEPT takes the symbol that PEEK found, into AX.
#define ACCEPT \
	MOVWLZX -2(SP)(AX*1), BX         \
	MOVWLZX (SP)(AX*1), CX           \
	SHRL    $1, AX                   \
	DECL    AX                       \
	SUBL    BX, CX                   \
	SUBL    BX, DX                   \
	SHRQ    $const_chanceBits, STATE \
	IMULQ   CX, STATE                \
	ADDQ    DX, STATE                \
	RENORMALISE                           \
	MOVQ    OTHER, BX                \
	MOVQ    STATE, OTHER             \
	MOVQ    BX, STATE                \
	LEARN

#define SYMBOL \
	PEEK \
	ACCEPT

// RAW takes the number of bits in DX's low byte, into AX.
#define RAW \
	BZHIQ DX, STATE, AX    \
	SHRXQ DX, STATE, STATE \
	RENORMALISE

// PICK turns an index into the address of that table of a field.
#define PICK(field, index) \
	SHLL $5, index \
	LEAQ field(MODEL)(index*1), index

// func codeAssembly(quick, slow *cdf, symbol uint32) interval
TEXT ·codeAssembly(SB), NOSPLIT, $40-28
	MOVQ    quick+0(FP), R8
	MOVQ    slow+8(FP), R9
	MOVL    symbol+16(FP), AX
	OPEN_TABLES
	CUMULATE
	LEARN
	MOVWLZX (SP)(AX*2), BX
	MOVWLZX 2(SP)(AX*2), CX
	SUBL    BX, CX
	SHLL    $16, BX
	ORL     BX, CX
	MOVL    CX, ret+24(FP)
	VZEROUPPER
	RET

// func adaptiveAssembly(d *Decoder, end int, mask uint32)
TEXT ·adaptiveAssembly(SB), NOSPLIT, $80-20
	OPEN_TABLES
	OPEN
	MOVQ    READER(adaptiveReader_model+model_fixedTables), MODEL
	MOVQ    READER(adaptiveReader_state), STATE
	MOVQ    READER(adaptiveReader_other), AX
	MOVQ    AX, OTHER
	VPCMPEQW Y6, Y6, Y6
	VPSRLW  $1, Y6, Y6
	VPXOR   CUMULATIVE_MASK, Y6, Y6                // the largest number, and then the least
	MOVBLZX READER(adaptiveReader_history), HISTORY
	MOVQ    READER(adaptiveReader_in), IN
	MOVQ    READER(adaptiveReader_in+8), AX
	LEAQ    -const_vectorReach(IN)(AX*1), AX // no code has more than seven intervals
	MOVQ    AX, IN_LIMIT
	ADDQ    READER(adaptiveReader_read), IN
	CMPQ    POS, $2                          // there is no byte before the last yet
	JB      leave

code:
	CMPQ  POS, end+8(FP)
	JAE   leave
	CMPQ  IN, IN_LIMIT
	JA    leave
	TESTL $(const_pageSize-1), CURSOR(cursor_count)
	JZ    leave

	MOVL    Decoder_recent(DI), AX
	MOVQ    POS, BX
	SUBQ    AX, BX
	MOVBLZX (TEXT_START)(BX*1), R9
	ANDL    mask+16(FP), R9
	MOVQ    R9, EXPECTED
	MOVL    HISTORY, AX
	ANDL    $3, AX
	SHLL    $8, AX
	LEAL    (AX)(LAST*1), R8
	ADDL    AX, R9
	PICK(fixedTables_kindByLast, R8)
	PICK(fixedTables_kindByExpected, R9)
	PEEK
	CMPL    AX, $(2*const_kindNoise+2)
	JE      leave
	JA      phrase
	MOVL    $(2*const_kindLiteral+2), AX
	ACCEPT

	MOVQ    EXPECTED, R9
	LEAL    (R9)(R9*2), R9
	LEAL    1(R9), AX
	TESTL   $3, HISTORY
	CMOVLEQ AX, R9
	MOVBLZX -2(TEXT_START)(POS*1), AX
	ANDL    mask+16(FP), AX
	LEAL    2(AX)(AX*2), AX
	TESTL   $15, HISTORY
	CMOVLEQ AX, R9
	SHLL    $2, HISTORY
	ANDL    $63, HISTORY
	IMUL3L  $(17*32), LAST, R8
	IMUL3L  $(17*32), R9, R9
	LEAQ    fixedTables_byteByLast(MODEL)(R8*1), R8
	LEAQ    fixedTables__size(MODEL)(R9*1), R9
	SYMBOL
	RORXL   $27, AX, DX
	LEAQ    32(R8)(DX*1), R8
	LEAQ    32(R9)(DX*1), R9
	SHLL    $4, AX
	MOVQ    AX, KIND
	SYMBOL
	ORQ     KIND, AX
	LITERAL(AX)
	JMP     code

phrase:
	ACCEPT
	MOVQ AX, KIND
	CMPL AX, $const_kindRank
	JB   repeat

	RORXL $24, AX, R8
	ADDL  LAST, R8
	MOVL  HISTORY, R9
	ANDL  $3, R9
	LEAL  (R9)(AX*4), R9
	PICK(fixedTables_slotByLast, R8)
	PICK(fixedTables_slotByHistory, R9)
	SYMBOL
	MOVQ  KIND, BX
	SHLL  $4, BX
	ADDL  BX, AX
	LEAQ  ·rankSplits(SB), BX
	MOVL  (BX)(AX*4), DX
	RAW
	SHRL  $8, DX
	ADDL  DX, AX
	FIND(unknown)
	MOVL  AX, R8
	SHRL  $const_positionBits, R8
	DISTANCE
	MOVL  (Decoder_recent+4)(DI), BX
	PROMOTE

chosen:
	MOVQ    R8, HINT
	MOVQ    KIND, AX
	LEAQ    ·classOfKind(SB), BX
	MOVBLZX (BX)(AX*1), BX
	SHLL    $6, AX
	ADDL    AX, R8
	RORXL   $26, BX, R9
	ADDL    HISTORY, R9
	LEAL    (BX)(HISTORY*4), HISTORY
	ANDL    $63, HISTORY
	PICK(fixedTables_lengthByHint, R8)
	PICK(fixedTables_lengthByHistory, R9)
	SYMBOL
	CMPL    AX, $const_lengthEscape
	JE      long
	TESTL   AX, AX
	LEAL    1(AX), AX
	CMOVQEQ HINT, AX

measured:
	COPY(unfinished)
	JMP code

repeat:
	SUBL $const_kindRepeat, AX
	REPEAT
	XORL R8, R8
	JMP  chosen

long:
	MOVQ KIND, R8
	MOVQ HINT, R9
	PICK(fixedTables_highByKind, R8)
	PICK(fixedTables_highByHint, R9)
	SYMBOL
	MOVQ AX, KIND
	MOVL AX, R8
	SHLL $6, AX
	MOVQ HINT, R9
	ADDL AX, R9
	PICK(fixedTables_lowByHigh, R8)
	PICK(fixedTables_lowByHint, R9)
	SYMBOL
	MOVQ KIND, BX
	CMPL BX, $const_lengthEscape
	JE   huge
	SHLL $4, BX
	LEAL const_longFrom(AX)(BX*1), AX
	JMP  measured

huge:
	LEAL const_hugeBits(AX), DX
	RAW
	JMP  measured

unknown:
	MOVB $const_unknownSource, Decoder_left(DI)
	JMP  leave

unfinished:
	MOVB $const_phraseToCopy, Decoder_left(DI)
	MOVL AX, Decoder_amount(DI)

leave:
	MOVQ POS, Decoder_pos(DI)
	MOVQ STATE, READER(adaptiveReader_state)
	MOVQ OTHER, AX
	MOVQ AX, READER(adaptiveReader_other)
	MOVB HISTORY, READER(adaptiveReader_history)
	SUBQ READER(adaptiveReader_in), IN
	MOVQ IN, READER(adaptiveReader_read)
	VZEROUPPER
	RET
