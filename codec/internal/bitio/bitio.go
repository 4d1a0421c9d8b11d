// Package bitio packs codes into bytes, lowest bit first.
package bitio

import (
	"encoding/binary"
	"math/bits"
)

// A Writer appends bits to a slice.
type Writer struct {
	out     []byte
	pending uint64
	count   uint
}

// NewWriter returns a writer that appends to out.
func NewWriter(out []byte) Writer { return Writer{out: out} }

// Write appends value in width bits, at most 32.
func (w *Writer) Write(value uint32, width uint) {
	w.pending |= uint64(value) << (w.count & 63)
	w.count += width
	if w.count >= 32 {
		w.out = binary.LittleEndian.AppendUint32(w.out, uint32(w.pending))
		w.pending >>= 32
		w.count -= 32
	}
}

// WritePhased appends value, which is below limit, in a phased-in code: with
// k = floor(log2 limit), the first 2^(k+1)-limit values take k bits and the
// others k+1.
func (w *Writer) WritePhased(value, limit uint32) {
	width := uint(bits.Len32(limit)-1) & 31
	short := 2<<width - limit
	// Values from short up to 2^k get a top bit of 0, and the rest reuse
	// those low bits under a top bit of 1.
	value += short & -(value >> width)
	w.Write(value, width+uint((short-1-value)>>31))
}

// Len returns the bytes so far, less the last few.
func (w *Writer) Len() int { return len(w.out) }

// Bytes pads to a whole byte with zeros and returns all that was written.
func (w *Writer) Bytes() []byte {
	for ; w.count > 0; w.count -= min(w.count, 8) {
		w.out = append(w.out, byte(w.pending))
		w.pending >>= 8
	}
	return w.out
}

// A Reader takes bits from a slice. Past the end it reads zeros, so that hot
// loops need to check Unread only once.
type Reader struct {
	in  []byte
	pos uint // in bits
}

// NewReader returns a reader of in.
func NewReader(in []byte) Reader { return Reader{in: in} }

func (r *Reader) peek() uint32 {
	at := r.pos >> 3
	if at+8 <= uint(len(r.in)) {
		return uint32(binary.LittleEndian.Uint64(r.in[at:]) >> (r.pos & 7))
	}
	var tail [8]byte
	copy(tail[:], r.in[min(at, uint(len(r.in))):])
	return uint32(binary.LittleEndian.Uint64(tail[:]) >> (r.pos & 7))
}

// Read returns the next width bits, at most 31.
func (r *Reader) Read(width uint) uint32 {
	value := r.peek() & (1<<width - 1)
	r.pos += width
	return value
}

// ReadPhased returns a value below limit that WritePhased wrote.
func (r *Reader) ReadPhased(limit uint32) uint32 {
	width := uint(bits.Len32(limit)-1) & 31
	short := 2<<width - limit
	word := r.peek()
	low := word & (1<<width - 1)
	var long uint32
	if low >= short {
		long = 1
	}
	r.pos += width + uint(long)
	return low + (1<<width-short)&-(word>>width&long)
}

// Unread returns how many whole bytes are left, or -1 if more bits were read
// than there are.
func (r *Reader) Unread() int { return max(len(r.in)-int((r.pos+7)>>3), -1) }
