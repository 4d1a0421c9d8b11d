package deflate

import (
	"math/bits"
	"slices"
)

// The two alphabets share one numbering: literals and lengths, then distances.
const (
	endOfBlock    = 256
	firstLength   = 257
	lengthCodes   = 29
	firstDistance = 288
	distanceCodes = 30
	symbols       = firstDistance + 32

	maxCodeBits = 15
)

// codeLengths holds the bits of each symbol's code, or 0 if it has none.
type codeLengths [symbols]uint8

// A span is the values that one symbol stands for, told apart by extra bits.
type span struct {
	base  uint16
	extra uint8
}

var (
	lengthSpans, lengthCodeOf = makeLengthSpans()
	distanceSpans             = makeSpans(1, distanceCodes, 2)
	// fixedLengths is the code of a fixed block, from section 3.2.6 of RFC 1951.
	fixedLengths = codeLengths(slices.Concat(equal(144, 8), equal(112, 9), equal(24, 7), equal(8, 8), equal(32, 5)))
)

func equal(count int, length uint8) []uint8 { return slices.Repeat([]uint8{length}, count) }

// makeSpans returns spans that follow one another from base. After the first two groups of
// codes, each group has one more extra bit.
func makeSpans(base, codes, group int) (spans [32]span) {
	for code := range codes {
		spans[code] = span{uint16(base), uint8(max(code/group-1, 0))}
		base += 1 << spans[code].extra
	}
	return spans
}

func makeLengthSpans() (spans [32]span, codeOf [longMaxMatch + 1]uint8) {
	spans = makeSpans(minMatch, lengthCodes-1, 4)
	spans[lengthCodes-1] = span{base: maxMatch}
	for code, s := range spans[:lengthCodes] {
		copy(codeOf[s.base:], equal(1<<s.extra, uint8(code)))
	}
	codeOf[longMaxMatch] = lengthCodes - 2
	return spans, codeOf
}

func distanceCodeOf(distance uint16) int {
	extra := max(bits.Len16(distance-1)-2, 0)
	return 2*extra + int(distance-1)>>extra
}

// A histogram counts the uses of each symbol in a block.
type histogram [symbols]uint32

// count fills h from the block that is text[at:] with these matches.
func (h *histogram) count(text []byte, at int, matches []match) {
	*h = histogram{endOfBlock: 1}
	for _, m := range matches {
		for _, literal := range text[at:m.at] {
			h[literal]++
		}
		h[firstLength+int(lengthCodeOf[m.length])]++
		h[firstDistance+distanceCodeOf(m.distance)]++
		at = int(m.at) + m.size()
	}
	for _, literal := range text[at:] {
		h[literal]++
	}
}
