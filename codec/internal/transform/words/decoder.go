package words

import (
	"cmp"

	"flexz/internal/arena"
	"flexz/internal/fields"
)

// A Decoder undoes the transform. The zero value is ready, and its tables are
// reused from call to call.
type Decoder struct {
	list   list
	leads  [256]lead
	flags  [flagCount]byte
	layout layout
}

// A lead is what a byte means at the start of a code.
type lead struct {
	first     uint32 // the lowest index in the list that it can stand for
	trailing  uint8  // bytes that follow it
	quickMask uint8  // of the next byte, if just one follows
	quick     bool   // it is not a flag, and at most one byte follows
}

// DecoderMemory returns the most bytes that a Decoder holds for a text of size bytes.
func DecoderMemory(size int) int64 {
	const fixed = 1 << 13 // the Decoder itself
	return fixed + tableMemory(4*(256+mostEntries(size))) + tableMemory(poolSize(size))
}

// tableMemory allows for the rounding of a table's size.
func tableMemory(size int) int64 { return int64(size + min(size, arena.Slack)) }

// Decode fills text, which has the length of the original, from coded. After an
// error, n is how much it wrote. If coded was only cut short, the error is
// io.ErrUnexpectedEOF and text[:n] is right.
func (d *Decoder) Decode(text, coded []byte) (n int, err error) {
	if len(text) > MaxText {
		return 0, errLength
	}
	r := fields.Reader{Rest: coded}
	h := readHeader(&r, len(text))
	d.list.read(&r, h.entries, len(text))
	if r.Failed {
		return 0, r.Err
	}
	if err := d.setLeads(&h); err != nil {
		return 0, err
	}
	joined := d.expand(text[h.saved:], &r)
	n, err = wrap(text[:h.saved+joined], h.saved, h.breaks)
	if n < len(text) {
		err = errBreak
	}
	return n, cmp.Or(r.Err, err)
}

func (d *Decoder) setLeads(h *header) error {
	others := h.literals.others()
	if len(others) < flagCount+h.ones+h.twos {
		return errLeads
	}
	d.layout = h.layout
	for b := range d.leads {
		d.leads[b] = lead{first: uint32(b), quick: h.literals.has(byte(b))}
	}
	copy(d.flags[:], others)
	first, trailBits := uint32(256), h.layout.trailBits()
	for i, b := range others[flagCount:] {
		l := lead{first: first, trailing: 2}
		switch {
		case i < h.ones:
			l.trailing, l.quick = 0, true
		case i < h.ones+h.twos:
			l.trailing, l.quick, l.quickMask = 1, true, 0xFF>>(8-trailBits)
		}
		d.leads[b] = l
		first += 1 << (trailBits * int(l.trailing))
	}
	return nil
}

// expand fills text from the codes, and returns how much of it is sound.
func (d *Decoder) expand(text []byte, r *fields.Reader) (n int) {
	last := otherClass
	for !r.Failed {
		n, last = d.expandQuickly(text, n, last, r)
		if n == len(text) {
			break
		}
		n, last = d.expandOne(text, n, last, r)
	}
	if len(r.Rest) > 0 {
		r.Fail(errLength)
	}
	return n
}

// expandQuickly is expandOne for a run of the common codes, away from the ends.
func (d *Decoder) expandQuickly(text []byte, n int, last class, r *fields.Reader) (int, class) {
	coded, entries, pool, spaceFrom := r.Rest, d.list.entries, d.list.pool, d.layout.spaceFrom()
	at := 0
	for at+1 < len(coded) && n+maxWord < len(text) {
		l := &d.leads[coded[at]]
		index := uint(l.first) + uint(coded[at+1]&l.quickMask)
		if !l.quick || index >= uint(len(entries)) {
			break
		}
		at += 1 + int(l.trailing)
		e := entries[index]
		text[n] = ' '
		n += impliedSpaces(last, e.class(), spaceFrom)
		to, from := (*[maxWord]byte)(text[n:n+maxWord]), (*[maxWord]byte)(pool[e.start():e.start()+maxWord])
		// Go would call memmove for the whole.
		*(*[16]byte)(to[:]), *(*[16]byte)(to[16:]) = [16]byte(from[:]), [16]byte(from[16:])
		n, last = n+e.length(), e.class()
	}
	r.Rest = coded[at:]
	return n, last
}

// expandOne writes the next code's bytes at text[n:], and returns their end and class.
func (d *Decoder) expandOne(text []byte, n int, last class, r *fields.Reader) (int, class) {
	var e entry
	first := r.Byte()
	switch first {
	case d.flags[verbatimFlag]:
		return n + copy(text[n:], r.Section(len(text)-n)), otherClass
	case d.flags[escapeFlag]:
		e = d.list.entries[r.Byte()]
	case d.flags[capitalFlag]:
		e = d.readCode(r.Byte(), r)
	default:
		e = d.readCode(first, r)
	}
	start := n + impliedSpaces(last, e.class(), d.layout.spaceFrom())
	if start+e.length() > len(text) {
		r.Fail(errLength)
	}
	if r.Failed {
		return n, last
	}
	text[n] = ' '
	end := start + copy(text[start:], d.list.spelling(e))
	if first == d.flags[capitalFlag] {
		shiftCase(text[start:end], -caseGap)
	}
	return end, e.class()
}

// readCode reads the rest of a literal or a word's code.
func (d *Decoder) readCode(first byte, r *fields.Reader) entry {
	l, trailBits := d.leads[first], d.layout.trailBits()
	offset := 0
	for range l.trailing {
		offset = offset<<trailBits | int(r.Byte())&(1<<trailBits-1)
	}
	isFlag := !l.quick && l.trailing == 0
	if isFlag || int(l.first)+offset >= len(d.list.entries) {
		r.Fail(errCode)
		return 0
	}
	return d.list.entries[int(l.first)+offset]
}
