package words

// These test eight bytes at once. Each answer is in the top bit of its byte, and the
// other bits mean nothing.

const (
	eachByte = 0x0101010101010101
	topBits  = 0x80 * eachByte
)

// within tests whether a byte's low seven bits are from low to high.
func within(x, low, high uint64) uint64 {
	x &^= topBits
	return (x + (0x80-low)*eachByte) &^ (x + (0x7F-high)*eachByte)
}

func lettersOf(x uint64) uint64 { return x | within(x|0x20*eachByte, 'a', 'z') | within(x, '0', '9') }

func spacesOf(x uint64) uint64 { return within(x, ' ', ' ') &^ x }

// symbolsOf is isSymbol for the bytes of x, which those of next follow.
func symbolsOf(x, next uint64) uint64 {
	return x & within(x, 0xE2&0x7F, 0xEF&0x7F) & next &^ (next << 1)
}

// ideographsOf is symbolsOf without general punctuation, which starts with E2.
func ideographsOf(x, next uint64) uint64 { return symbolsOf(x, next) & within(x, 0xE3&0x7F, 0x7F) }

// gather packs the eight answers into the top byte. The multiplier has every seventh bit set.
func gather(x uint64) uint64 { return (x & topBits) * 0x0002040810204081 & (0xFF << 56) }
