package lzfg

import (
	"math/bits"
	"unsafe"
)

// A table learns the chances of 16 symbols. Entry s is the total for those
// below s, out of tableTop. That is 0 for the first, so entry 0 counts the
// table's uses instead. A symbol is coded by the mean of two tables, of which
// the first learns more quickly.
type table [16]uint16

const (
	chanceBits = 15
	// Each symbol has one more part than its tables say, so none is impossible.
	tableTop = 1<<chanceBits - 16

	quickShift, slowShift = 5, 6
)

var evenTable = func() (t table) {
	for s := range t {
		t[s] = uint16(s * tableTop / 16)
	}
	return t
}()

// A lesson is how a table changes after a symbol: each entry loses 1/2^shift of
// itself and gains its pull. That also adds 1 to the uses, up to 2^shift.
type lesson struct {
	shift uint64
	pulls *[16]table // by symbol
}

// quickLessons and slowLessons go by a table's uses.
var quickLessons, slowLessons = lessonsUpTo(quickShift), lessonsUpTo(slowShift)

var pullsByShift = func() (pulls [slowShift + 1][16]table) {
	for shift := range pulls {
		for symbol := range pulls[shift] {
			pulls[shift][symbol][0] = 1
			for s := symbol + 1; s < 16; s++ {
				pulls[shift][symbol][s] = tableTop >> shift
			}
		}
	}
	return pulls
}()

func lessonsUpTo(slowest int) (lessons [2 << slowShift]lesson) {
	for uses := range lessons {
		shift := min(bits.Len(uint(uses+2)), slowest)
		lessons[uses] = lesson{uint64(shift), &pullsByShift[shift]}
	}
	return lessons
}

// words lets Go work on four entries at a time.
func (t *table) words() *[4]uint64 { return (*[4]uint64)(unsafe.Pointer(t)) }

const eachEntry = 0x0001_0001_0001_0001

func (t *table) learn(lessons *[2 << slowShift]lesson, symbol uint32) {
	l := &lessons[t[0]%(2<<slowShift)]
	shift := l.shift & 15
	w, pull, keep := t.words(), l.pulls[symbol&15].words(), 0xFFFF>>shift*uint64(eachEntry)
	w[0] += pull[0] - w[0]>>shift&keep
	w[1] += pull[1] - w[1]>>shift&keep
	w[2] += pull[2] - w[2]>>shift&keep
	w[3] += pull[3] - w[3]>>shift&keep
}

// A pair is the two tables that code one symbol.
type pair struct{ quick, slow *table }

func (p pair) learn(symbol uint32) {
	p.quick.learn(&quickLessons, symbol)
	p.slow.learn(&slowLessons, symbol)
}

// edge returns how many of the 2^chanceBits parts belong to the symbols below
// s, which may be 16.
func (p pair) edge(s uint32) uint32 {
	return (uint32(p.quick[s&15])+uint32(p.slow[s&15])+1)/2&uint32(edgeMask[s&31]) + uint32(edgeSteps[s&31])
}

// The first and the last edge are fixed, and the others are a step apart at least.
var edgeMask, edgeSteps = func() (mask, steps [32]uint16) {
	for s := 1; s < 16; s++ {
		mask[s], steps[s] = 0xFFFF, uint16(s)
	}
	steps[16] = 1 << chanceBits
	return mask, steps
}()

// find returns the symbol that owns a part.
func (p pair) find(part uint32) (symbol uint32) {
	for half := uint32(8); half > 0; half /= 2 {
		symbol += half & uint32(int32(p.edge(symbol+half)-part-1)>>31)
	}
	return symbol
}
