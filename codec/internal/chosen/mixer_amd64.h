// The parts of the mixer's assembly. DI has the mixer, SI its counters, and R8 to R11 its sets.

#define FETCH(lane, offset, result) \
	MOVL    (mixer_indexes+offset+4*lane)(DI), AX \
	VPINSRD $lane, (SI)(AX*4), result, result

// Four loads of a counter each are quicker than one gather.
#define FETCH_FOUR(offset, result) \
	MOVL  (mixer_indexes+offset)(DI), AX \
	VMOVD (SI)(AX*4), result              \
	FETCH(1, offset, result)              \
	FETCH(2, offset, result)              \
	FETCH(3, offset, result)

// LOG is logOf, plus a constant.
#define LOG(v) \
	VCVTDQ2PS v, v \
	VPSRLD    $15, v, v

// WEIGH takes eight counters in X3 and X4, for the lanes from an offset in bytes, and leaves
// their products.
#define WEIGH(offset, half, products) \
	VINSERTI128 $1, X4, Y3, Y3              \
	VMOVDQU Y3, (mixer_before+offset)(DI)  \
	VPSRAD  $10, Y3, Y3                     \
	VPADDD  Y3, half, Y4                    \
	VPSUBD  Y3, half, Y3                    \
	LOG(Y4)                                 \
	LOG(Y3)                                 \
	VPSUBD  Y3, Y4, Y4                      \
	VMOVDQU Y4, (mixer_inputs+offset)(DI) \
	VMOVDQU offset(R8), Y2                  \
	VPADDD  offset(R9), Y2, Y2              \
	VPADDD  offset(R10), Y2, Y2             \
	VPADDD  offset(R11), Y2, Y2             \
	VPSRAD  $const_weightDrop, Y2, Y2       \
	VPMULLD Y2, Y4, products

// SUM adds up the lanes of Y0.
#define SUM(result) \
	VEXTRACTI128 $1, Y0, X1    \
	VPADDD       X1, X0, X0    \
	VPSHUFD      $0x4E, X0, X1 \
	VPADDD       X1, X0, X0    \
	VPSHUFD      $0xB1, X0, X1 \
	VPADDD       X1, X0, X0    \
	VMOVD        X0, result

#define TRAIN(set, offset) \
	VPADDD  offset(set), Y2, Y3 \
	VMOVDQU Y3, offset(set)

// UPDATE has the step in Y0, the target in Y1, a half in Y5, slowest in Y6, -1 in
// Y7, and in Y9 what a float's exponent has over a length in bits.
#define UPDATE(offset) \
	VPMULLD  (mixer_inputs+offset)(DI), Y0, Y2 \
	VPADDD   Y5, Y2, Y2                          \
	VPSRAD   $12, Y2, Y2                         \
	TRAIN(R8, offset)                            \
	TRAIN(R9, offset)                            \
	TRAIN(R10, offset)                           \
	TRAIN(R11, offset)                           \
	VMOVDQU  (mixer_before+offset)(DI), Y2      \
	VPAND    Y6, Y2, Y3                          \
	VPSUBD   Y7, Y3, Y4                          \
	VCVTDQ2PS Y4, Y4                             \
	VPSRLD   $23, Y4, Y4                         \
	VPSUBD   Y9, Y4, Y4                          \
	VPCMPGTD Y3, Y6, Y3                          \
	VPSRAD   $10, Y2, Y8                         \
	VPSUBD   Y8, Y1, Y8                          \
	VPSRAVD  Y4, Y8, Y8                          \
	VPSLLD   $10, Y8, Y8                         \
	VPSUBD   Y3, Y2, Y2                          \
	VPADDD   Y8, Y2, Y2                          \
	VMOVDQU  Y2, (mixer_before+offset)(DI)

#define UPDATE_CONSTANTS \
	VPCMPEQD Y7, Y7, Y7  \
	VPSRLD   $31, Y7, Y5 \
	VPSLLD   $11, Y5, Y5 \
	VPSRLD   $24, Y7, Y6 \
	VPSRLD   $26, Y7, Y9 \
	VPADDD   Y9, Y9, Y9

// STORE_COUNTERS puts the first CX of them back, once UPDATE has moved them.
#define STORE_COUNTERS \
next:                                    \
	MOVL (mixer_indexes-4)(DI)(CX*4), AX \
	MOVL (mixer_before-4)(DI)(CX*4), DX  \
	MOVL DX, (SI)(AX*4)                  \
	DECQ CX                              \
	JNZ  next
