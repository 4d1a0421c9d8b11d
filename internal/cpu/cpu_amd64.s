//go:build !purego && !noasm

#include "textflag.h"

// func prefetch(table []uint64, indexes []uint32)
TEXT ·prefetch(SB), NOSPLIT, $0-48
	MOVQ table_base+0(FP), AX
	MOVQ indexes_base+24(FP), BX
	MOVQ indexes_len+32(FP), CX
	TESTQ CX, CX
	JZ   done

next:
	MOVL       (BX), DX
	PREFETCHT0 (AX)(DX*8)
	ADDQ       $4, BX
	DECQ       CX
	JNZ        next

done:
	RET

// func dot(x, a, b, c *Vector) int32
TEXT ·dot(SB), NOSPLIT, $0-36
	MOVQ         x+0(FP), AX
	MOVQ         a+8(FP), BX
	MOVQ         b+16(FP), CX
	MOVQ         c+24(FP), DX
	VMOVDQU      (AX), Y0
	VPMADDWD     (BX), Y0, Y1
	VPMADDWD     (CX), Y0, Y2
	VPMADDWD     (DX), Y0, Y3
	VPADDD       Y1, Y2, Y0
	VPADDD       Y3, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0x4E, X0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0xB1, X0, X1
	VPADDD       X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, ret+32(FP)
	VZEROUPPER
	RET

// func train(x, a, b, c *Vector, step int16)
TEXT ·train(SB), NOSPLIT, $0-34
	MOVQ         x+0(FP), AX
	MOVQ         a+8(FP), BX
	MOVQ         b+16(FP), CX
	MOVQ         c+24(FP), DX
	MOVWLZX      step+32(FP), SI
	VMOVD        SI, X0
	VPBROADCASTW X0, Y0
	VPMULHRSW    (AX), Y0, Y0
	VPADDSW      (BX), Y0, Y1
	VPADDSW      (CX), Y0, Y2
	VPADDSW      (DX), Y0, Y3
	VMOVDQU      Y1, (BX)
	VMOVDQU      Y2, (CX)
	VMOVDQU      Y3, (DX)
	VZEROUPPER
	RET

// func prefetchEach(a, b, c, d unsafe.Pointer)
TEXT ·prefetchEach(SB), NOSPLIT, $0-32
	MOVQ       a+0(FP), AX
	MOVQ       b+8(FP), BX
	MOVQ       c+16(FP), CX
	MOVQ       d+24(FP), DX
	PREFETCHT0 (AX)
	PREFETCHT0 (BX)
	PREFETCHT0 (CX)
	PREFETCHT0 (DX)
	RET

// func prefetchAll(addresses []unsafe.Pointer)
TEXT ·prefetchAll(SB), NOSPLIT, $0-24
	MOVQ addresses_base+0(FP), AX
	MOVQ addresses_len+8(FP), CX

next:
	MOVQ       -8(AX)(CX*8), DX
	PREFETCHT0 (DX)
	DECQ       CX
	JNZ        next
	RET
