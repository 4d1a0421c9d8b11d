package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vectors is what differs between AVX2 and AVX-512. Elements have 32 bits.
type vectors interface {
	size() int // in bytes
	register() reg.Register
	move(from, to Op)
	and(a reg.Register, b Op) reg.Register

	// These make and use masks.
	equal(a reg.Register, b Op) reg.Register
	both(a, b reg.Register) reg.Register
	either(a, b reg.Register) reg.Register
	choose(mask reg.Register, then Op, otherwise reg.Register) reg.Register
}

// do returns the result of an instruction on a and b.
func do(v vectors, instruction func(...Op), a reg.Register, b Op) reg.Register {
	result := v.register()
	instruction(b, a, result)
	return result
}

func three(instruction func(a, b, result Op)) func(...Op) {
	return func(ops ...Op) { instruction(ops[0], ops[1], ops[2]) }
}

func load(v vectors, from Mem) reg.Register {
	result := v.register()
	v.move(from, result)
	return result
}

func broadcast(v vectors, value reg.Register) reg.Register {
	low, result := XMM(), v.register()
	VMOVD(value, low)
	VPBROADCASTD(low, result)
	return result
}

type avx2 struct{}

func (avx2) size() int                                 { return 32 }
func (avx2) register() reg.Register                    { return YMM() }
func (avx2) move(from, to Op)                          { VMOVDQU(from, to) }
func (v avx2) and(a reg.Register, b Op) reg.Register   { return do(v, three(VPAND), a, b) }
func (v avx2) equal(a reg.Register, b Op) reg.Register { return do(v, VPCMPEQD, a, b) }
func (v avx2) both(a, b reg.Register) reg.Register     { return v.and(a, b) }
func (v avx2) either(a, b reg.Register) reg.Register   { return do(v, three(VPOR), a, b) }

func (avx2) choose(mask reg.Register, then Op, otherwise reg.Register) reg.Register {
	result := YMM()
	VBLENDVPS(mask, then, otherwise, result)
	return result
}

type avx512 struct{}

func (avx512) size() int                               { return 64 }
func (avx512) register() reg.Register                  { return ZMM() }
func (avx512) move(from, to Op)                        { VMOVDQU32(from, to) }
func (v avx512) and(a reg.Register, b Op) reg.Register { return do(v, VPANDD, a, b) }
func (avx512) equal(a reg.Register, b Op) reg.Register { return intoMask(VPCMPEQD, a, b) }
func (avx512) both(a, b reg.Register) reg.Register     { return intoMask(three(KANDW), a, b) }
func (avx512) either(a, b reg.Register) reg.Register   { return intoMask(three(KORW), a, b) }

func intoMask(instruction func(...Op), a reg.Register, b Op) reg.Register {
	result := K()
	instruction(b, a, result)
	return result
}

func (avx512) choose(mask reg.Register, then Op, otherwise reg.Register) reg.Register {
	result := ZMM()
	VMOVDQA32(otherwise, result) // avo takes a blend to read its result, and would never free that register
	VMOVDQU32(then, mask, result)
	return result
}
