//go:build !purego && !noasm

#include "go_asm.h"
#include "textflag.h"
#include "lists_amd64.h"

#define READER(field) (Decoder_huffman+field)(DI)
#define STREAM(number, offset) READER(huffmanReader_streams+24*number+offset)

#define DONE R10     // sequences
#define LITERALS R11 // the next single byte
#define RAW_READ R12
#define RUN R14

#define LITERALS_END 0(SP)
#define ESCAPES 8(SP)
#define ESCAPES_END 16(SP)

// ESCAPE takes a varint of one byte into AX.
#define ESCAPE(refuse) \
	MOVQ    ESCAPES, BX     \
	CMPQ    BX, ESCAPES_END \
	JAE     refuse          \
	MOVBLZX (BX), AX        \
	CMPL    AX, $0x80       \
	JAE     refuse          \
	INCQ    ESCAPES

// DROP takes the bytes in AX off the front of a stream.
#define DROP(number) \
	ADDQ AX, STREAM(number, 0) \
	SUBQ AX, STREAM(number, 8) \
	SUBQ AX, STREAM(number, 16)

// func huffmanAssembly(d *Decoder)
TEXT ·huffmanAssembly(SB), NOSPLIT, $24-8
	OPEN
	XORL DONE, DONE
	MOVQ READER(huffmanReader_rawRead), RAW_READ
	MOVQ STREAM(const_literalStream, 0), LITERALS
	MOVQ STREAM(const_literalStream, 8), AX
	ADDQ LITERALS, AX
	MOVQ AX, LITERALS_END
	MOVQ STREAM(const_escapeStream, 0), AX
	MOVQ AX, ESCAPES
	ADDQ STREAM(const_escapeStream, 8), AX
	MOVQ AX, ESCAPES_END

sequence:
	CMPQ    DONE, STREAM(const_shapeStream, 8)
	JAE     leave
	MOVQ    STREAM(const_shapeStream, 0), AX
	MOVBLZX (AX)(DONE*1), RUN
	SHRL    $4, RUN
	JZ      phrase
	CMPL    RUN, $const_runEscape
	JB      run
	ESCAPE(leave)
	ADDL    AX, RUN

run:
	LEAQ (LITERALS)(RUN*1), AX
	CMPQ AX, LITERALS_END
	JA   begun
	LEAQ (POS)(RUN*1), AX
	CMPQ AX, (Decoder_text+8)(DI)
	JA   begun

single:
	TESTL   $(const_pageSize-1), CURSOR(cursor_count)
	JZ      begun
	MOVBLZX (LITERALS), AX
	LITERAL(AX)
	INCQ    LITERALS
	DECL    RUN
	JNZ     single

phrase:
	TESTL   $(const_pageSize-1), CURSOR(cursor_count)
	JZ      begun
	MOVQ    STREAM(const_sourceStream, 0), AX
	MOVBLZX (AX)(DONE*1), AX
	CMPL    AX, $const_repeats
	JB      repeat
	CMPL    AX, $const_slotLimit
	JAE     begun

	LEAQ    ·sourceSplits(SB), BX
	MOVL    (BX)(AX*4), DX
	MOVBLZX DX, R9
	ADDQ    RAW_READ, R9
	MOVQ    READER(huffmanReader_raw+8), AX
	SHLQ    $3, AX
	CMPQ    R9, AX
	JA      begun
	MOVQ    RAW_READ, AX
	SHRQ    $3, AX
	ADDQ    READER(huffmanReader_raw), AX
	MOVL    RAW_READ, CX
	ANDL    $7, CX
	SHRXL   CX, (AX), AX
	BZHIL   DX, AX, AX
	SHRL    $8, DX
	ADDL    DX, AX
	FIND(begun)
	MOVQ    R9, RAW_READ
	MOVL    AX, R8
	SHRL    $const_positionBits, R8
	DISTANCE
	MOVL    (Decoder_recent+4)(DI), BX
	PROMOTE

chosen:
	MOVQ    STREAM(const_shapeStream, 0), AX
	MOVBLZX (AX)(DONE*1), AX
	INCQ    DONE
	ANDL    $15, AX
	CMPL    AX, $const_lengthEscape
	JE      long
	TESTL   AX, AX
	LEAL    1(AX), AX
	CMOVLEQ R8, AX

measured:
	COPY(unfinished)
	JMP sequence

repeat:
	REPEAT
	XORL R8, R8
	JMP  chosen

long:
	ESCAPE(unmeasured)
	ADDL $const_longFrom, AX
	JMP  measured

unmeasured:
	MOVB $const_lengthToRead, Decoder_left(DI)
	JMP  leave

unfinished:
	MOVB $const_phraseToCopy, Decoder_left(DI)
	MOVL AX, Decoder_amount(DI)
	JMP  leave

begun:
	MOVB $const_runToWrite, Decoder_left(DI)
	MOVL RUN, Decoder_amount(DI)

leave:
	MOVQ POS, Decoder_pos(DI)
	MOVQ RAW_READ, READER(huffmanReader_rawRead)
	MOVQ DONE, AX
	DROP(const_shapeStream)
	DROP(const_sourceStream)
	MOVQ LITERALS, AX
	SUBQ STREAM(const_literalStream, 0), AX
	DROP(const_literalStream)
	MOVQ ESCAPES, AX
	SUBQ STREAM(const_escapeStream, 0), AX
	DROP(const_escapeStream)
	VZEROUPPER
	RET
