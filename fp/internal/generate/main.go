// Command generate writes the assembly of package fp, which is lanes.stepGo on
// vectors of lanes. It is a module of its own, so that flexz does not depend on avo.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The shape of fp's type lanes: the offsets of its rows, and the rows of its log.
const (
	laneCount = 32
	laneSteps = 64
	row       = 4 * laneCount

	nodes, probes, at, ends, log = 0 * row, 1 * row, 2 * row, 3 * row, 4 * row
)

func main() {
	ConstraintExpr("!purego,!noasm")
	step("stepAVX2", avx2{})
	step("stepAVX512", avx512{})
	Generate()
}

// step makes each gather for all the lanes before it starts on the next, which
// depends on it. What lies between the gathers waits on the stack.
func step(name string, v vectors) {
	TEXT(name, 0, "func(l, keys, byNode, inputs *uint32, slots, shift, seed, nodeFactor, labelFactor uint32)")
	pointer := func(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }
	l, keys, byNode, inputs := pointer("l"), pointer("keys"), pointer("byNode"), pointer("inputs")
	spread := func(value reg.Register) Mem {
		place := AllocLocal(v.size())
		v.store(v.broadcast(value), place)
		return place
	}
	parameter := func(name string) Mem { return spread(Load(Param(name), GP32())) }
	constant := func(value uint32) Mem {
		r := GP32()
		MOVL(U32(value), r)
		return spread(r)
	}
	slots, shift, seed := parameter("slots"), parameter("shift"), parameter("seed")
	nodeFactor, labelFactor := parameter("nodeFactor"), parameter("labelFactor")
	zero, one, ones, lowByte, advanced := constant(0), constant(1), constant(1<<32-1), constant(0xFF), constant(1<<31)
	lastSlot := AllocLocal(v.size())
	v.store(do(v, VPADDD, v.load(slots), ones), lastSlot)
	input, wanted, slot, key, value := AllocLocal(row), AllocLocal(row), AllocLocal(row), AllocLocal(row), AllocLocal(row)
	each := func(stage func(lane int)) {
		for lane := 0; lane < row; lane += v.size() {
			stage(lane)
		}
	}

	entry, end := GP64(), GP64()
	LEAQ(l.Offset(log), entry)
	LEAQ(l.Offset(log+laneSteps*row), end)
	Label("step")
	Comment("Fetch the next byte, and hash the edge.")
	each(func(lane int) {
		in, node := v.gather(inputs, v.load(l.Offset(at+lane))), v.load(l.Offset(nodes+lane))
		v.store(in, input.Offset(lane))
		label := v.and(in, lowByte)
		v.store(v.xor(do(v, VPADDD, do(v, VPSLLD, node, U8(8)), label), ones), wanted.Offset(lane))
		hash := do(v, VPADDD, do(v, VPMULLD, label, labelFactor), do(v, VPADDD, do(v, VPMULLD, node, nodeFactor), seed))
		v.store(v.and(do(v, VPADDD, do(v, VPSRLVD, hash, shift), l.Offset(probes+lane)), lastSlot), slot.Offset(lane))
	})
	Comment("Probe.")
	each(func(lane int) { v.store(v.gather(keys, v.load(slot.Offset(lane))), key.Offset(lane)) })
	Comment("Fetch the child's entry, or else the link.")
	each(func(lane int) {
		found := v.equal(v.load(key.Offset(lane)), wanted.Offset(lane))
		link := do(v, VPADDD, v.load(l.Offset(nodes+lane)), slots)
		v.store(v.gather(byNode, v.choose(found, slot.Offset(lane), link)), value.Offset(lane))
	})
	Comment("Extend, contract or probe on.")
	each(func(lane int) {
		got, fetched, node, position := v.load(key.Offset(lane)), v.load(value.Offset(lane)), v.load(l.Offset(nodes+lane)), v.load(l.Offset(at+lane))
		known := do(v, VPSRLD, v.load(input.Offset(lane)), U8(8))
		extends, free := v.both(v.equal(got, wanted.Offset(lane)), v.above(known, fetched)), v.equal(got, zero)
		moves := v.both(v.either(extends, v.both(free, v.equal(node, zero))), v.above(v.load(l.Offset(ends+lane)), position))
		v.store(v.choose(extends, slot.Offset(lane), v.choose(free, fetched, node)), l.Offset(nodes+lane))
		v.store(v.choose(v.either(extends, free), zero, do(v, VPADDD, v.load(l.Offset(probes+lane)), one)), l.Offset(probes+lane))
		v.store(v.choose(moves, do(v, VPADDD, position, one), position), l.Offset(at+lane))
		v.store(v.choose(moves, v.xor(fetched, advanced), v.load(zero)), Mem{Base: entry, Disp: lane})
	})
	ADDQ(U32(row), entry)
	CMPQ(entry, end)
	JB(LabelRef("step"))
	VZEROUPPER()
	RET()
}
