package deflate

import "encoding/binary"

// A bitReader reads from the low bit of each byte up. Past the end it reads zeros,
// and count is negative.
type bitReader struct {
	src   []byte
	next  int    // the first byte that count does not include
	bits  uint64 // those above count are zero, or the bits that follow
	count int
}

func readerAt(src []byte, position int64) bitReader {
	r := bitReader{src: src, next: int(position >> 3)}
	r.read(int(position & 7))
	return r
}

func (r *bitReader) position() int64 { return int64(r.next)*8 - int64(r.count) }

// refill brings count to 56 or more, if the source has that much.
func (r *bitReader) refill() {
	if r.next+8 <= len(r.src) {
		r.bits |= binary.LittleEndian.Uint64(r.src[r.next:]) << (r.count & 63)
		r.next += (63 - r.count) >> 3
		r.count |= 56
		return
	}
	for ; r.count < 56 && r.next < len(r.src); r.next++ {
		r.bits |= uint64(r.src[r.next]) << r.count
		r.count += 8
	}
}

func (r *bitReader) skip(n int) {
	r.bits >>= n & 63
	r.count -= n
}

// read takes up to 16 bits.
func (r *bitReader) read(n int) int {
	if r.count < n {
		r.refill()
	}
	value := int(r.bits & (1<<n - 1))
	r.skip(n)
	return value
}

// A bitWriter fills dst. What does not fit is counted, and dropped.
type bitWriter struct {
	dst   []byte
	next  int64
	bits  uint64
	count uint // below 32 between calls
}

// room returns how many bits are left. It is negative after too many.
func (w *bitWriter) room() int64 { return (int64(len(w.dst))-w.next)*8 - int64(w.count) }

// write takes a value of up to 32 bits.
func (w *bitWriter) write(value uint32, n uint) {
	w.bits |= uint64(value) << (w.count & 63)
	w.count += n
	if w.count >= 32 {
		w.spill()
	}
}

func (w *bitWriter) spill() {
	if w.next+4 <= int64(len(w.dst)) {
		binary.LittleEndian.PutUint32(w.dst[w.next:], uint32(w.bits))
	}
	w.next += 4
	w.bits >>= 32
	w.count -= 32
}

// writeBytes needs the bits so far to be whole bytes, and room for data.
func (w *bitWriter) writeBytes(data []byte) {
	w.flush()
	w.next += int64(copy(w.dst[w.next:], data))
}

// flush stores the whole bytes that are waiting. They must fit.
func (w *bitWriter) flush() {
	for ; w.count >= 8; w.count -= 8 {
		w.dst[w.next] = byte(w.bits)
		w.next++
		w.bits >>= 8
	}
}
