package deflate

import "math/bits"

// perLength holds a number for each code length.
type perLength [maxCodeBits + 1]uint16

// firstCodes returns how many canonical codes each length has, and the first of them.
// It reports false if there are more than a prefix code can have. Fewer are allowed.
func firstCodes(lengths []uint8) (count, first perLength, ok bool) {
	for _, n := range lengths {
		if n != 0 {
			count[n&maxCodeBits]++
		}
	}
	code := 0
	for n := 1; n <= maxCodeBits; n++ {
		first[n] = uint16(code)
		code += int(count[n])
		if code > 1<<n {
			return count, first, false
		}
		code <<= 1
	}
	return count, first, true
}

// A code is a symbol's bits, in the order in which they are written.
type code struct {
	bits   uint16
	length uint8
}

// assignCodes fills codes, and reports whether lengths make a prefix code.
func assignCodes(codes []code, lengths []uint8) bool {
	_, next, ok := firstCodes(lengths)
	for symbol, n := range lengths {
		codes[symbol] = code{}
		if n != 0 {
			codes[symbol] = code{bits.Reverse16(next[n]) >> (16 - n), n}
			next[n]++
		}
	}
	return ok
}

const lookupBits = 10 // in the longest code that one look-up decodes

// An entry is a symbol times 16 plus the length of its code. Zero is no symbol.
type entry uint16

func (e entry) symbol() int { return int(e >> 4) }
func (e entry) length() int { return int(e & 15) }

// A table decodes short codes by one look-up, and the rest a length at a time.
type table struct {
	short               [1 << lookupBits]entry
	count, first, start perLength
	long                [firstDistance]entry // by code; those of length n begin at start[n]
}

// build reports whether lengths make a prefix code. Look-ups may use width bits.
func (t *table) build(lengths []uint8, width int) bool {
	var ok bool
	t.count, t.first, ok = firstCodes(lengths)
	if !ok {
		return false
	}
	for n := lookupBits + 1; n < maxCodeBits; n++ {
		t.start[n+1] = t.start[n] + t.count[n]
	}
	short := t.short[:1<<width]
	clear(short)
	next := t.first
	for symbol, n := range lengths {
		if n == 0 {
			continue
		}
		e := entry(symbol<<4) | entry(n)
		if n > lookupBits {
			t.long[t.start[n]+next[n]-t.first[n]] = e
		} else {
			for i := int(bits.Reverse16(next[n]) >> (16 - n)); i < len(short); i += 1 << n {
				short[i] = e
			}
		}
		next[n]++
	}
	return true
}

func (t *table) lookupLong(input uint64) entry {
	reversed := bits.Reverse16(uint16(input))
	for n := lookupBits + 1; n <= maxCodeBits; n++ {
		if i := reversed>>(16-n) - t.first[n]; i < t.count[n] {
			return t.long[t.start[n]+i]
		}
	}
	return 0
}

// tables decode one block.
type tables struct{ literals, distances table }

func (t *tables) build(lengths *codeLengths) bool {
	return t.literals.build(lengths[:firstDistance], lookupBits) && t.distances.build(lengths[firstDistance:], lookupBits)
}

// codes write one block.
type codes [symbols]code

func (c *codes) assign(lengths *codeLengths) bool {
	return assignCodes(c[:firstDistance], lengths[:firstDistance]) && assignCodes(c[firstDistance:], lengths[firstDistance:])
}

var fixedTables, fixedCodes = makeFixed()

func makeFixed() (t tables, c codes) {
	t.build(&fixedLengths)
	c.assign(&fixedLengths)
	return t, c
}
