package deflate

import "encoding/binary"

// A status says how reading a unit went. A unit is a header, a token, an end of block
// or a stored byte. A unit that fails leaves the reader where it was.
type status uint8

const (
	whole status = iota
	cut
	invalid
)

// A place is where a stream stands between two units.
type place struct {
	inBlock, final bool
	kind           uint8
	storedLeft     int
	lengths        codeLengths // of a dynamic block
}

func (p *place) ended() bool { return p.final && !p.inBlock }

// An inflater decodes units, and keeps their text and matches.
type inflater struct {
	place
	r        bitReader
	text     []byte
	matches  []match
	mostText int // what the text's capacity may grow to
	header   header
	tables   tables
}

// textMargin is room for one more match, copied eight bytes at a time.
const textMargin = maxMatch + 8

// advance reads a header, or else a block's units until the text has limit bytes.
func (f *inflater) advance(limit int) status {
	if !f.inBlock {
		return f.readHeader()
	}
	if cap(f.text)-len(f.text) <= textMargin {
		f.text = grown(f.text, f.mostText)
	}
	limit = min(limit, cap(f.text)-textMargin)
	switch f.kind {
	case stored:
		return f.readStored(limit)
	case fixed:
		return f.readTokens(&fixedTables, limit)
	}
	return f.readTokens(&f.tables, limit)
}

func (f *inflater) readHeader() status {
	r := f.r
	final, kind := r.read(1) == 1, uint8(r.read(2))
	size, valid := 0, kind == fixed
	switch kind {
	case stored:
		r.read(r.count & 7)
		size = r.read(16)
		valid = r.read(16) == size^0xFFFF
	case dynamic:
		valid = f.header.read(&r, &f.tables.literals) && f.tables.build(&f.header.lengths)
	}
	if r.count < 0 {
		return cut
	}
	if !valid {
		return invalid
	}
	if kind == dynamic {
		f.lengths = f.header.lengths
	}
	f.r, f.final, f.kind, f.storedLeft = r, final, kind, size
	f.inBlock = kind != stored || size > 0
	return whole
}

func (f *inflater) readStored(limit int) status {
	src, at := f.r.src, int(f.r.position()>>3)
	n := min(f.storedLeft, len(src)-at, limit-len(f.text))
	if n == 0 {
		return cut
	}
	f.text = append(f.text, src[at:at+n]...)
	f.r = bitReader{src: src, next: at + n}
	f.storedLeft -= n
	f.inBlock = f.storedLeft > 0
	return whole
}

func (f *inflater) readTokens(t *tables, limit int) status {
	r := &f.r
	text, at := f.text[:cap(f.text)], len(f.text)
	result := whole
	for at < limit {
		if r.count < 48 { // bits in the longest token
			r.refill()
		}
		input := r.bits
		e := t.literals.short[input&(1<<lookupBits-1)]
		if e == 0 {
			e = t.literals.lookupLong(input)
		}
		used := e.length()
		if used > r.count || e == 0 || e.symbol() >= firstLength+lengthCodes {
			result = failure(used, r.count)
			break
		}
		if e.symbol() < endOfBlock {
			text[at] = byte(e.symbol())
			at++
			r.skip(used)
			continue
		}
		if e.symbol() == endOfBlock {
			r.skip(used)
			f.inBlock = false
			break
		}
		lengths := lengthSpans[(e.symbol()-firstLength)&31]
		length := int(lengths.base) + int(input>>used)&(1<<(lengths.extra&15)-1)
		used += int(lengths.extra)
		input >>= used & 63

		e = t.distances.short[input&(1<<lookupBits-1)]
		if e == 0 {
			e = t.distances.lookupLong(input)
		}
		distances := distanceSpans[e.symbol()&31]
		distance := int(distances.base) + int(input>>e.length())&(1<<(distances.extra&15)-1)
		used += e.length() + int(distances.extra)
		if used > r.count || e == 0 || distance == 0 || distance > at {
			result = failure(used, r.count)
			break
		}
		r.skip(used)
		m := match{int32(at), uint16(length), uint16(distance)}
		if length == maxMatch && lengths.extra != 0 {
			m.length = longMaxMatch
		}
		if len(f.matches) == cap(f.matches) {
			f.matches = grown(f.matches, f.mostText/minMatch)
		}
		f.matches = append(f.matches, m)
		repeat(text[at-distance:], distance, length)
		at += length
	}
	f.text = text[:at]
	return result
}

// failure tells a token that needs more bits from one that no bits could mend. The
// codes that a table lacks are its highest, so zeros past the end never lead to one.
func failure(used, available int) status {
	if used > available {
		return cut
	}
	return invalid
}

// repeat continues text[:distance] for length bytes, and may spoil seven more.
func repeat(text []byte, distance, length int) {
	if distance >= 8 && length <= 40 { // past which a call of copy is quicker
		for i := 0; i < length; i += 8 {
			binary.LittleEndian.PutUint64(text[distance+i:], binary.LittleEndian.Uint64(text[i:]))
		}
		return
	}
	for at, end := distance, distance+length; at < end; {
		at += copy(text[at:end], text[:at])
	}
}
