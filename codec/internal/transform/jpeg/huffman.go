package jpeg

const (
	maxCodeBits = 16
	quickBits   = 9

	endOfBlock   = 0x00
	sixteenZeros = 0xF0
)

// eachCode yields the canonical codes of a definition that readCodes has checked, or of none.
func eachCode(definition []byte, yield func(symbol byte, code, length int)) {
	code, next := 0, maxCodeBits
	for i, count := range definition[:min(len(definition), maxCodeBits)] {
		for range count {
			yield(definition[next], code, i+1)
			code, next = code+1, next+1
		}
		code *= 2
	}
}

// An encoding has each symbol's code above its length, which is the low byte. It is 0 for a symbol that has none.
type encoding [256]uint32

func (e *encoding) build(definition []byte) {
	clear(e[:])
	eachCode(definition, func(symbol byte, code, length int) { e[symbol] = uint32(code<<8 | length) })
}

// A decoding finds the symbol whose code some bits start with.
type decoding struct {
	quick [1 << quickBits]uint16 // the symbol above the length, for codes of up to quickBits
	// For each greater length: its last code plus 1, and what to add to a code for its place in symbols.
	limit, offset [maxCodeBits + 1]int32
	symbols       []byte
}

func (d *decoding) build(definition []byte) {
	*d = decoding{symbols: definition}
	next := maxCodeBits
	eachCode(definition, func(symbol byte, code, length int) {
		if length <= quickBits {
			for rest := range 1 << (quickBits - length) {
				d.quick[code<<(quickBits-length)+rest] = uint16(symbol)<<8 | uint16(length)
			}
		}
		d.limit[length], d.offset[length] = int32(code+1), int32(next-code)
		next++
	})
}

// find takes the next maxCodeBits bits. The length is 0 if they start with no code.
func (d *decoding) find(bits uint16) (symbol byte, length int) {
	if found := d.quick[bits>>(maxCodeBits-quickBits)]; found != 0 {
		return byte(found >> 8), int(found & 255)
	}
	for length := quickBits + 1; length <= maxCodeBits; length++ {
		if code := int32(bits >> (maxCodeBits - length)); code < d.limit[length] {
			return d.symbols[code+d.offset[length]], length
		}
	}
	return 0, 0
}
