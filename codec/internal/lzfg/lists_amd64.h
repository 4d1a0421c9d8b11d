// These macros are the work that both decoders do on the text and the lists.
// They use AX, BX, CX, DX, R8 and R9, and keep the Decoder in DI.

#define TEXT_START R15
#define POS SI
#define LAST R13 // the byte before POS

#define LISTS(field) (Decoder_lists+field)(DI)
#define CURSOR(field) (Decoder_lists+lists_cursors+field)(DI)(LAST*8)

#define OPEN \
	MOVQ    d+0(FP), DI                  \
	MOVQ    Decoder_text(DI), TEXT_START \
	MOVQ    Decoder_pos(DI), POS         \
	MOVBLZX -1(TEXT_START)(POS*1), LAST

// LIST adds the cut in DX. Its list must have room on its page.
#define LIST \
	MOVQ CURSOR(cursor_count), BX \
	RORXQ $32, BX, CX             \
	MOVL CX, CX                   \
	MOVQ LISTS(lists_cuts), R9    \
	MOVL DX, (R9)(CX*4)           \
	MOVQ $(1<<32|1), CX           \
	ADDQ CX, BX                   \
	MOVQ BX, CURSOR(cursor_count)

#define LITERAL(value) \
	LEAL (1<<const_positionBits)(POS), DX \
	LIST                                  \
	MOVB value, (TEXT_START)(POS*1)       \
	MOVL value, LAST                      \
	INCQ POS

// FIND turns the rank in AX into its cut.
#define FIND(unknown) \
	MOVL  CURSOR(cursor_count), BX  \
	MOVL  LISTS(lists_capacity), CX \
	DECL  CX                        \
	CMPL  AX, CX                    \
	JA    unknown                   \
	STC                             \
	SBBL  AX, BX                    \
	JCS   unknown                   \
	ANDL  BX, CX                    \
	SHRL  $const_pageBits, CX       \
	SHLL  $8, CX                    \
	ADDL  LAST, CX                  \
	MOVQ  LISTS(lists_pages), AX    \
	ANDL  $(const_pageSize-1), BX   \
	ADDL  (AX)(CX*4), BX            \
	MOVQ  LISTS(lists_cuts), AX     \
	MOVL  (AX)(BX*4), AX

// DISTANCE turns the cut in AX into its distance, and starts to load its text.
#define DISTANCE \
	ANDL       $(const_MaxText-1), AX \
	PREFETCHT0 (TEXT_START)(AX*1)     \
	NEGL       AX                     \
	ADDL       POS, AX

// PROMOTE makes the recent distances AX, the latest so far, and BX.
#define PROMOTE \
	MOVL Decoder_recent(DI), CX     \
	MOVL AX, Decoder_recent(DI)     \
	MOVL CX, (Decoder_recent+4)(DI) \
	MOVL BX, (Decoder_recent+8)(DI)

// REPEAT moves the recent distance with the number in AX to the front.
#define REPEAT \
	MOVL    Decoder_recent(DI)(AX*4), DX \
	MOVL    Decoder_recent(DI), CX       \
	MOVL    (Decoder_recent+4)(DI), BX   \
	MOVL    (Decoder_recent+8)(DI), R9   \
	CMPL    AX, $1                       \
	CMOVLHI BX, R9                       \
	CMOVLCC CX, BX                       \
	MOVL    DX, Decoder_recent(DI)       \
	MOVL    BX, (Decoder_recent+4)(DI)   \
	MOVL    R9, (Decoder_recent+8)(DI)

// COPY appends a phrase of AX bytes from the latest distance. If that is wrong,
// or near the end of the text, or a long overlap, it changes nothing and jumps.
#define COPY(refuse) \
	CMPL    AX, $const_shortest             \
	JB      refuse                          \
	LEAQ    const_vectorReach(POS)(AX*1), BX \
	CMPQ    BX, (Decoder_text+8)(DI)        \
	JA      refuse                          \
	MOVL    Decoder_recent(DI), R8          \
	CMPL    R8, AX                          \
	JAE     apart                           \
	CMPL    AX, $const_vectorReach          \
	JA      refuse                          \
apart:                                      \
	MOVL    $const_maxHint, DX              \
	CMPL    AX, DX                          \
	CMOVLCS AX, DX                          \
	SHLL    $const_positionBits, DX         \
	ORL     POS, DX                         \
	LIST                                    \
	LEAQ    (TEXT_START)(POS*1), BX         \
	MOVQ    BX, CX                          \
	SUBQ    R8, CX                          \
	ADDQ    AX, POS                         \
	XORL    DX, DX                          \
	CMPL    R8, AX                          \
	JB      overlap                         \
	MOVBLZX -1(CX)(AX*1), LAST              \
vector:                                     \
	VMOVDQU (CX)(DX*1), Y0                  \
	VMOVDQU Y0, (BX)(DX*1)                  \
	ADDL    $32, DX                         \
	CMPL    DX, AX                          \
	JB      vector                          \
	JMP     copied                          \
overlap:                                    \
	MOVBLZX (CX)(DX*1), LAST                \
	MOVB    LAST, (BX)(DX*1)                \
	INCL    DX                              \
	CMPL    DX, AX                          \
	JB      overlap                         \
copied:
