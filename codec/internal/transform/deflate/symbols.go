package deflate

import "math/bits"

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
	distanceSpans             = makeDistanceSpans()
	fixedLengths              = makeFixedLengths()
)

func makeLengthSpans() (spans [32]span, codeOf [longMaxMatch + 1]uint8) {
	length := minMatch
	for code := range lengthCodes - 1 {
		extra := max(code/4-1, 0)
		spans[code] = span{uint16(length), uint8(extra)}
		for range 1 << extra {
			codeOf[length] = uint8(code)
			length++
		}
	}
	spans[lengthCodes-1] = span{base: maxMatch}
	codeOf[maxMatch], codeOf[longMaxMatch] = lengthCodes-1, lengthCodes-2
	return spans, codeOf
}

func makeDistanceSpans() (spans [32]span) {
	distance := 1
	for code := range distanceCodes {
		extra := max(code/2-1, 0)
		spans[code] = span{uint16(distance), uint8(extra)}
		distance += 1 << extra
	}
	return spans
}

func distanceCodeOf(distance uint16) int {
	extra := max(bits.Len16(distance-1)-2, 0)
	return 2*extra + int(distance-1)>>extra
}

func makeFixedLengths() (lengths codeLengths) {
	for symbol := range lengths {
		switch {
		case symbol >= firstDistance:
			lengths[symbol] = 5
		case symbol < 144 || symbol >= 280:
			lengths[symbol] = 8
		case symbol < endOfBlock:
			lengths[symbol] = 9
		default:
			lengths[symbol] = 7
		}
	}
	return lengths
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
