package deflate

import "flexz/codec/internal/rangecoder"

// A Decoder holds the tables that Rebuild reuses. The zero value is ready. It is not
// for concurrent use.
type Decoder struct {
	model  model
	w      bitWriter
	header header
	codes  codes
}

// Rebuild fills dst with the piece that has this text and side information, and reports whether they fit.
//
// Whatever the side information, the searches take at most workPerByte for each byte of
// text and initialWork more, and Rebuild predicts at most one header for each 5 bytes of dst.
func (d *Decoder) Rebuild(dst, text, side []byte) bool {
	m := &d.model
	m.coder, d.w = coder{Coder: *rangecoder.NewDecoder(side)}, bitWriter{dst: dst}
	ok := d.rebuild(text)
	m.coder, m.writer.text, d.w = coder{}, nil, bitWriter{} // the caller's memory is not kept
	return ok
}

func (d *Decoder) rebuild(text []byte) bool {
	m, w := &d.model, &d.w
	m.progress = unlimited
	p := m.begin(text, preamble{})
	d.spell(p.lead, m.plain)
	for b, first := (block{closed: true}), true; b.closed; first = false {
		another := m.anotherBlock(false, b.final)
		if !another {
			break
		}
		b = block{resumed: first && p.resumed}
		ok := d.block(&b, text)
		if !ok || m.damaged || w.room() < 0 {
			return false
		}
	}
	if w.room() < 0 || w.room() > 8*maxUnitBytes {
		return false
	}
	d.spell(int(w.room()), m.padding)
	w.flush()
	return !m.damaged && m.Unread() == 0
}

// spell writes bits that the side information holds as they are.
func (d *Decoder) spell(count int, code func(n, value int) int) {
	for ; count > 0; count -= 8 {
		n := min(count, 8)
		d.w.write(uint32(code(n, 0)), uint(n))
	}
}

func (d *Decoder) block(b *block, text []byte) bool {
	m, start := &d.model, d.model.at
	m.body(b, extent{}, false, nil)
	text = text[:b.end]
	if !b.resumed {
		d.w.write(uint32(toInt(b.final))|uint32(b.kind)<<1, 3)
	}
	switch b.kind {
	case stored:
		return d.storedBlock(b, text[start:])
	case fixed:
		d.writeTokens(&fixedCodes, text, start, b.closed)
		return true
	}
	m.counts.count(text, start, m.matches)
	m.header(&d.header, 0, b.resumed)
	for symbol, count := range m.counts {
		if count != 0 && d.header.lengths[symbol] == 0 {
			return false
		}
	}
	if !d.codes.assign(&d.header.lengths) || !b.resumed && !d.header.write(&d.w) {
		return false
	}
	d.writeTokens(&d.codes, text, start, b.closed)
	return true
}

func (d *Decoder) storedBlock(b *block, data []byte) bool {
	m, w := &d.model, &d.w
	if !b.resumed {
		n := -w.count & 7
		w.write(uint32(m.padding(int(n), 0)), n)
		size := len(data)
		if !b.closed {
			size = m.plain(16, 0)
		}
		w.write(uint32(size)|uint32(^size)<<16, 32)
	}
	if len(data) > 0xFFFF || w.count&7 != 0 || w.room() < int64(len(data))*8 {
		return false
	}
	w.writeBytes(data)
	return true
}

// writeTokens writes text[at:] with the model's matches.
func (d *Decoder) writeTokens(c *codes, text []byte, at int, closed bool) {
	w := &d.w
	for _, m := range d.model.matches {
		w.writeLiterals(c, text[at:m.at])
		code := int(lengthCodeOf[m.length])
		w.writeValue(c[firstLength+code], lengthSpans[code], m.size())
		code = distanceCodeOf(m.distance)
		w.writeValue(c[firstDistance+code], distanceSpans[code], int(m.distance))
		at = int(m.at) + m.size()
	}
	w.writeLiterals(c, text[at:])
	if closed {
		w.write(uint32(c[endOfBlock].bits), uint(c[endOfBlock].length))
	}
}

func (w *bitWriter) writeLiterals(c *codes, literals []byte) {
	for _, literal := range literals {
		w.write(uint32(c[literal].bits), uint(c[literal].length))
	}
}

func (w *bitWriter) writeValue(c code, s span, value int) {
	w.write(uint32(c.bits)|uint32(value-int(s.base))<<(c.length&15), uint(c.length+s.extra))
}
