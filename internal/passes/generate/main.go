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
	row       = 4 * laneCount

	nodes, probes, at, ends  = 0 * row, 1 * row, 2 * row, 3 * row
	before, stays            = 4 * row, 5 * row
	check, slot, word, ahead = 6 * row, 7 * row, 8 * row, 9 * row
)

// From package edge: the place of a word's probe, and of its label.
const probeShift, labelShift = 24, 16

// From links.go.
const lengthShift = 26

func main() {
	ConstraintExpr("!purego,!noasm")
	step("stepAVX2", avx2{})
	step("stepAVX512", avx512{})
	Generate()
}

func step(name string, v vectors) {
	TEXT(name, 0, "func(l, words, links, windows *uint32, text *byte, lastSlot, nodeFactor, labelFactor, labelMask, count uint32)")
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
	// gather loads from table, by the indexes in one row, into another. It prefetches from
	// the tables in soon, which a gather instruction could not.
	gather := func(to int, table Mem, indexes int, scale uint8, soon ...Mem) {
		for lane := 0; lane < row; lane += 4 {
			r := GP64()
			MOVL(l.Offset(indexes+lane), r.As32())
			for _, other := range soon {
				PREFETCHT0(other.Idx(r, scale))
			}
			MOVL(table.Idx(r, scale), r.As32())
			MOVL(r.As32(), l.Offset(to+lane))
		}
	}
	zero, probe := constant(0), constant(1<<probeShift)

	left := Load(Param("count"), GP32())
	Label("step")
	Comment("Fetch the windows' links, and at every fourth step the next four bytes.")
	gather(word, links, nodes, 4)
	TESTL(U32(3), left)
	JNZ(LabelRef("fetched"))
	gather(ahead, text.Offset(-1), at, 1)
	Label("fetched")
	lastSlot, labelMask, lengthMask := parameter("lastSlot"), parameter("labelMask"), constant(1<<32-1<<lengthShift)
	each("Contract. The window to note is left in stays.", func(in func(int) Mem) {
		link, node := load(v, in(word)), load(v, in(nodes))
		contracts := v.equal(v.and(do(v, VPSRLVD, load(v, in(stays)), v.and(labelMask, in(ahead))), link), zero)
		v.move(do(v, VPADDD, v.and(link, lengthMask), node), in(stays))
		v.move(v.choose(contracts, v.and(link, lastSlot), node), in(nodes))
		v.move(v.choose(contracts, zero, load(v, in(probes))), in(probes))
	})
	lowByte, nodeFactor, labelFactor := constant(0xFF), parameter("nodeFactor"), parameter("labelFactor")
	each("Find the byte's slot.", func(in func(int) Mem) {
		label := v.and(lowByte, in(ahead))
		home := do(v, VPADDD, do(v, VPMULLD, label, labelFactor), do(v, VPMULLD, nodeFactor, in(nodes)))
		v.move(v.and(do(v, VPADDD, home, do(v, VPSRLD, load(v, in(probes)), U8(probeShift))), lastSlot), in(slot))
		v.move(do(v, VPADDD, do(v, VPSLLD, label, U8(labelShift)), do(v, VPADDD, probe, in(probes))), in(check))
	})
	Comment("Probe, and start to load the link that a hit will need.")
	gather(word, words, slot, 4, links)
	Comment("Note the windows. A scatter would be slower.")
	for lane := 0; lane < row; lane += 4 {
		index, window := GP64(), GP32()
		MOVL(l.Offset(before+lane), index.As32())
		MOVL(l.Offset(stays+lane), window)
		MOVL(window, windows.Idx(index, 4))
	}
	one, lastProbe, firstChild := constant(1), constant(255<<probeShift), constant(1<<(lengthShift-1))
	each("Extend, or tell the next step to contract or probe on.", func(in func(int) Mem) {
		node, position, made := load(v, in(nodes)), load(v, in(at)), do(v, VPADDD, probe, in(probes))
		stamp := do(v, VPSUBD, load(v, in(word)), in(check))
		settled := v.either(v.equal(do(v, VPMINUD, do(v, VPSRLD, stamp, U8(labelShift)), in(word)), zero), v.equal(made, lastProbe))
		extends := v.equal(do(v, VPMINUD, stamp, position), stamp)
		moves := v.either(extends, v.both(settled, v.equal(node, zero)))
		bytes := load(v, in(ahead))
		v.move(v.choose(moves, do(v, VPSRLD, bytes, U8(8)), bytes), in(ahead))
		v.move(position, in(before))
		v.move(v.choose(moves, do(v, VPMINUD, do(v, VPADDD, position, one), in(ends)), position), in(at))
		v.move(v.choose(extends, in(slot), node), in(nodes))
		v.move(v.choose(extends, firstChild, v.choose(settled, zero, firstChild)), in(stays))
		v.move(v.choose(settled, zero, made), in(probes))
	})
	DECL(left)
	JNZ(LabelRef("step"))
	VZEROUPPER()
	RET()
}
