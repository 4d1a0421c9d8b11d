package jpeg

import "bytes"

// A scan's bits go highest first, and each byte FF is followed by a *stuffed* 00, so that it is no marker.

// A position is a place in a scan's bytes, after so many bits of one.
type position struct{ byte, bit int }

// A bitReader reads up to the next marker or the end of src, and zeros after that.
type bitReader struct {
	src     []byte
	next    int    // the first byte that is not yet in pending
	pending uint64 // from its top
	held    int    // bits in pending. It is negative once zeros have been read.
	invalid bool   // the bits are not a scan's
}

func readerAt(src []byte, at position) bitReader {
	r := bitReader{src: src, next: at.byte}
	r.read(at.bit)
	return r
}

func (r *bitReader) failed() bool { return r.invalid || r.held < 0 }

// atEnd reports whether what stops the reader is the end of src, and not a marker.
func (r *bitReader) atEnd() bool { return r.next+1 >= len(r.src) }

func (r *bitReader) refill() {
	for 0 <= r.held && r.held <= 56 && r.next < len(r.src) {
		b := r.src[r.next]
		if b == 0xFF {
			if r.next+1 == len(r.src) || r.src[r.next+1] != 0 {
				return
			}
			r.next++
		}
		r.pending |= uint64(b) << (56 - r.held)
		r.next, r.held = r.next+1, r.held+8
	}
}

// read returns the next n bits, at most 16.
func (r *bitReader) read(n int) int {
	if r.held < n {
		r.refill()
	}
	v := int(r.pending >> 1 >> ((63 - n) & 63))
	r.pending, r.held = r.pending<<(n&63), r.held-n
	return v
}

// symbol returns the two halves of a symbol: a run of zeros, and the bits of the value after them.
func (r *bitReader) symbol(d *decoding) (run, size int) {
	if r.held < 2*maxCodeBits {
		r.refill()
	}
	symbol, length := d.find(uint16(r.pending >> 48))
	if length == 0 {
		length, r.invalid = maxCodeBits, r.invalid || r.held >= maxCodeBits
	}
	r.pending, r.held = r.pending<<(length&63), r.held-length
	return int(symbol >> 4), int(symbol & 15)
}

// value reads a number of size bits, which is negative if the first is 0.
func (r *bitReader) value(size int) int16 {
	v := r.read(size)
	if 2*v < 1<<size {
		v -= 1<<size - 1
	}
	return int16(v)
}

// position is for a reader that has not failed.
func (r *bitReader) position() position {
	at := position{r.next, -r.held & 7}
	for range (r.held + 7) / 8 {
		if at.byte--; at.byte > 0 && r.src[at.byte] == 0 && r.src[at.byte-1] == 0xFF {
			at.byte--
		}
	}
	return at
}

// marker passes one, which must follow the bits that were read.
func (r *bitReader) marker(marker byte) {
	switch r.refill(); {
	case r.held == 0 && r.atEnd():
		r.held = -1
	case r.held == 0 && r.src[r.next+1] == marker:
		r.next += 2
	default:
		r.invalid = r.held >= 0
	}
}

// scanSize returns how many bytes of src come before a marker other than a restart, or -1.
func scanSize(src []byte) int {
	for at := 0; ; at += 2 {
		n := bytes.IndexByte(src[at:], 0xFF)
		if at += n; n < 0 || at+1 == len(src) {
			return -1
		}
		if marker := src[at+1]; marker != 0 && marker&^7 != firstRestart {
			return at
		}
	}
}

// A bitWriter fills out.
type bitWriter struct {
	out     []byte
	next    int
	pending uint64
	held    int // bits in pending, below 8 between calls
	damaged bool
}

// write takes a value of n bits, at most 32.
func (w *bitWriter) write(value uint32, n int) {
	w.pending, w.held = w.pending<<(n&63)|uint64(value), w.held+n
	for w.held >= 8 {
		w.held -= 8
		b := byte(w.pending >> (w.held & 63))
		if w.put(b); b == 0xFF {
			w.put(0)
		}
	}
}

func (w *bitWriter) put(b byte) {
	if w.next < len(w.out) {
		w.out[w.next] = b
		w.next++
	} else {
		w.damaged = true
	}
}

// symbol writes a symbol, and the low size bits of extra.
func (w *bitWriter) symbol(e *encoding, symbol int, extra uint32, size int) {
	code := e[byte(symbol)]
	if code == 0 {
		w.damaged = true
	}
	w.write(code>>8<<(size&31)|extra&(1<<(size&31)-1), int(code&255)+size)
}
