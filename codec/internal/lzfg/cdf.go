package lzfg

import (
	"math/bits"
	"unsafe"
)

// A cdf is a table that learns the cumulative distribution of 16 symbols. Entry s
// is the total for those below s, out of cdfTop. That is 0 for the first, so entry 0
// counts the table's uses instead. A symbol is coded by the mean of two tables, of
// which the first learns more quickly.
type cdf [16]uint16

const (
	chanceBits = 15
	// Each symbol has one more part than its tables say, so none is impossible.
	cdfTop = 1<<chanceBits - 16

	quickShift, slowShift = 5, 6
)

var uniformCDF = func() (t cdf) {
	for s := range t {
		t[s] = uint16(s * cdfTop / 16)
	}
	return t
}()

// An updateRule is how a table changes after a symbol: each entry loses 1/2^shift of
// itself and gains its increment. That also adds 1 to the uses, up to 2^shift.
type updateRule struct {
	shift      uint64
	increments *[16]cdf // by symbol
}

// quickRules and slowRules go by a table's uses.
var quickRules, slowRules = rulesUpTo(quickShift), rulesUpTo(slowShift)

var incrementsByShift = func() (increments [slowShift + 1][16]cdf) {
	for shift := range increments {
		for symbol := range increments[shift] {
			increments[shift][symbol][0] = 1
			for s := symbol + 1; s < 16; s++ {
				increments[shift][symbol][s] = cdfTop >> shift
			}
		}
	}
	return increments
}()

func rulesUpTo(slowest int) (rules [2 << slowShift]updateRule) {
	for uses := range rules {
		shift := min(bits.Len(uint(uses+2)), slowest)
		rules[uses] = updateRule{uint64(shift), &incrementsByShift[shift]}
	}
	return rules
}

// words lets Go work on four entries at a time.
func (t *cdf) words() *[4]uint64 { return (*[4]uint64)(unsafe.Pointer(t)) }

const eachEntry = 0x0001_0001_0001_0001

func (t *cdf) learn(rules *[2 << slowShift]updateRule, symbol uint32) {
	l := &rules[t[0]%(2<<slowShift)]
	shift := l.shift & 15
	w, increment, keep := t.words(), l.increments[symbol&15].words(), 0xFFFF>>shift*uint64(eachEntry)
	w[0] += increment[0] - w[0]>>shift&keep
	w[1] += increment[1] - w[1]>>shift&keep
	w[2] += increment[2] - w[2]>>shift&keep
	w[3] += increment[3] - w[3]>>shift&keep
}

// A pair is the two tables that code one symbol.
type pair struct{ quick, slow *cdf }

func (p pair) learn(symbol uint32) {
	p.quick.learn(&quickRules, symbol)
	p.slow.learn(&slowRules, symbol)
}

// cumulative returns how many of the 2^chanceBits parts belong to the symbols below
// s, which may be 16.
func (p pair) cumulative(s uint32) uint32 {
	return (uint32(p.quick[s&15])+uint32(p.slow[s&15])+1)/2&uint32(cumulativeMask[s&31]) + uint32(cumulativeFloor[s&31])
}

// The first and the last total are fixed, and the others are 1 apart at least.
var cumulativeMask, cumulativeFloor = func() (mask, floor [32]uint16) {
	for s := 1; s < 16; s++ {
		mask[s], floor[s] = 0xFFFF, uint16(s)
	}
	floor[16] = 1 << chanceBits
	return mask, floor
}()

// find returns the symbol that owns a part.
func (p pair) find(part uint32) (symbol uint32) {
	for half := uint32(8); half > 0; half /= 2 {
		symbol += half & uint32(int32(p.cumulative(symbol+half)-part-1)>>31)
	}
	return symbol
}
