// These macros work on the pair of tables at R8 and R9, and keep their entries
// in Y0 and Y1. 34 bytes at 0(SP) take the cumulative totals.

#define CUMULATIVE_MASK Y7
#define CUMULATIVE_FLOOR Y8

// OPEN_TABLES comes before R15 is set: under dynamic linking a load from a global
// destroys that register.
#define OPEN_TABLES \
	VMOVDQU ·cumulativeMask(SB), CUMULATIVE_MASK   \
	VMOVDQU ·cumulativeFloor(SB), CUMULATIVE_FLOOR \
	MOVL    $(1<<const_chanceBits), 32(SP)

// CUMULATE also leaves the mean of the tables in Y4.
#define CUMULATE \
	VMOVDQU (R8), Y0               \
	VMOVDQU (R9), Y1               \
	VPAVGW  Y0, Y1, Y4             \
	VPAND   CUMULATIVE_MASK, Y4, Y2      \
	VPADDW  CUMULATIVE_FLOOR, Y2, Y2     \
	VMOVDQU Y2, (SP)

#define LEARN_ONE(rules, cdf, entries) \
	MOVWLZX (cdf), BX                \
	SHLL    $4, BX                     \
	LEAQ    rules(SB), CX            \
	VPSRLW  (CX)(BX*1), entries, Y2    \
	MOVQ    updateRule_increments(CX)(BX*1), BX \
	VPSUBW  Y2, entries, entries       \
	VPADDW  (BX)(DX*1), entries, entries \
	VMOVDQU entries, (cdf)

// LEARN updates both tables for the symbol in AX. It uses BX, CX and DX.
#define LEARN \
	RORXL $27, AX, DX                \
	LEARN_ONE(·quickRules, R8, Y0) \
	LEARN_ONE(·slowRules, R9, Y1)
