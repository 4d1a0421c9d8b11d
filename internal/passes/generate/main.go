// Command generate writes the assembly of package passes, which is lanes.stepGo on
// vectors of lanes. It is a module of its own, so that flexz does not depend on avo.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The shape of the type lanes: the offsets of its rows.
const (
	laneCount = 64
	laneSteps = 16
	row       = 4 * laneCount

	nodes, probes, at, ends   = 0 * row, 1 * row, 2 * row, 3 * row
	check, slot, word, before = 4 * row, 5 * row, 6 * row, 7 * row
)

// From package edge: the place of a word's probe, and of its label.
const probeShift, labelShift = 24, 16

func main() {
	ConstraintExpr("!purego,!noasm")
	step("stepAVX2", avx2{})
	step("stepAVX512", avx512{})
	Generate()
}

func step(name string, v vectors) {
	TEXT(name, 0, "func(l, words, links, windows *uint32, text *byte, lastSlot, nodeFactor, labelFactor uint32)")
	pointer := func(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }
	l, words, links, windows, text := pointer("l"), pointer("words"), pointer("links"), pointer("windows"), pointer("text")
	parameter := func(name string) reg.Register { return broadcast(v, Load(Param(name), GP32())) }
	constant := func(value uint32) reg.Register {
		r := GP32()
		MOVL(U32(value), r)
		return broadcast(v, r)
	}
	// each runs a stage on every vector of lanes. Its argument finds them in a row.
	each := func(comment string, stage func(in func(row int) Mem)) {
		Comment(comment)
		for lane := 0; lane < row; lane += v.size() {
			stage(func(row int) Mem { return l.Offset(row + lane) })
		}
	}
	zero, probe := constant(0), constant(1<<probeShift)

	left := GP32()
	MOVL(U32(laneSteps), left)
	Label("step")
	lowByte, lastSlot, nodeFactor, labelFactor := constant(0xFF), parameter("lastSlot"), parameter("nodeFactor"), parameter("labelFactor")
	each("Fetch the next byte, and find its slot.", func(in func(int) Mem) {
		label := v.and(v.gather(text.Offset(-1), load(v, in(at)), 1), lowByte)
		home := do(v, VPADDD, do(v, VPMULLD, label, labelFactor), do(v, VPMULLD, nodeFactor, in(nodes)))
		v.move(v.and(do(v, VPADDD, home, do(v, VPSRLD, load(v, in(probes)), U8(probeShift))), lastSlot), in(slot))
		v.move(do(v, VPADDD, do(v, VPSLLD, label, U8(labelShift)), do(v, VPADDD, probe, in(probes))), in(check))
	})
	each("Probe.", func(in func(int) Mem) { v.move(v.gather(words, load(v, in(slot)), 4), in(word)) })
	one, lastProbe := constant(1), constant(255<<probeShift)
	each("Extend, contract or probe on.", func(in func(int) Mem) {
		node, position, made := load(v, in(nodes)), load(v, in(at)), do(v, VPADDD, probe, in(probes))
		link := v.gather(links, node, 4)
		stamp := do(v, VPSUBD, load(v, in(word)), in(check))
		settled := v.either(v.equal(do(v, VPMINUD, do(v, VPSRLD, stamp, U8(labelShift)), in(word)), zero), v.equal(made, lastProbe))
		extends := v.equal(do(v, VPMINUD, stamp, position), stamp)
		moves := v.either(extends, v.both(settled, v.equal(node, zero)))
		v.move(position, in(before))
		v.move(v.choose(moves, do(v, VPMINUD, do(v, VPADDD, position, one), in(ends)), position), in(at))
		v.move(v.choose(extends, in(slot), v.choose(settled, link, node)), in(nodes))
		v.move(v.choose(settled, zero, made), in(probes))
	})
	Comment("Note the windows. A scatter would be slower.")
	for lane := 0; lane < row; lane += 4 {
		index, window := GP64(), GP32()
		MOVL(l.Offset(before+lane), index.As32())
		MOVL(l.Offset(nodes+lane), window)
		MOVL(window, windows.Idx(index, 4))
	}
	DECL(left)
	JNZ(LabelRef("step"))
	VZEROUPPER()
	RET()
}
