// These macros work on the pair of tables at R8 and R9, and keep their entries
// in Y0 and Y1. 34 bytes at 0(SP) take the symbols' edges.

#define EDGE_MASK Y7
#define EDGE_STEPS Y8

// OPEN_TABLES comes before R15 is set: under dynamic linking a load from a global
// destroys that register.
#define OPEN_TABLES \
	VMOVDQU ·edgeMask(SB), EDGE_MASK   \
	VMOVDQU ·edgeSteps(SB), EDGE_STEPS \
	MOVL    $(1<<const_chanceBits), 32(SP)

// EDGES also leaves the mean of the tables in Y4.
#define EDGES \
	VMOVDQU (R8), Y0               \
	VMOVDQU (R9), Y1               \
	VPAVGW  Y0, Y1, Y4             \
	VPAND   EDGE_MASK, Y4, Y2      \
	VPADDW  EDGE_STEPS, Y2, Y2     \
	VMOVDQU Y2, (SP)

#define LEARN_ONE(lessons, table, entries) \
	MOVWLZX (table), BX                \
	SHLL    $4, BX                     \
	LEAQ    lessons(SB), CX            \
	VPSRLW  (CX)(BX*1), entries, Y2    \
	MOVQ    lesson_pulls(CX)(BX*1), BX \
	VPSUBW  Y2, entries, entries       \
	VPADDW  (BX)(DX*1), entries, entries \
	VMOVDQU entries, (table)

// LEARN teaches both tables the symbol in AX. It uses BX, CX and DX.
#define LEARN \
	RORXL $27, AX, DX                \
	LEARN_ONE(·quickLessons, R8, Y0) \
	LEARN_ONE(·slowLessons, R9, Y1)
