package codestream

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"

	"flexz/internal/stream"
)

// ErrCorrupt is wrapped by the error for a code that cannot be. These streams
// have no checksum, so other damage goes unnoticed.
var ErrCorrupt = errors.New("damaged LZW stream")

// An entry is a phrase as its last one to eight bytes and a link to the rest,
// so that it is written out eight bytes at a time.
type entry struct {
	tail   uint64
	rest   uint16
	length uint16
}

const (
	inputSize  = 1 << 16
	outputSize = 1 << 16
	noCode     = -1
)

// A Reader decodes a stream. It hands out all the bytes before an error first,
// so a caller that knows the size can use io.ReadFull and need not mind a
// missing end code. Its first error is final.
type Reader struct {
	given, dialect Dialect
	src            io.Reader
	srcErr, err    error

	in      []byte // with eight spare bytes of capacity
	bit     int    // the next one in in; padding may put it past the end
	dropped int64  // bytes that came before in

	table    *[1 << 16]entry
	previous int // code, or noCode after a clear
	count    int // codes since the clear
	grouped  int // the count at which the present width began

	out, ready []byte
}

// NewReader returns a reader of src. It may read past the end code.
func NewReader(src io.Reader, dialect Dialect) (*Reader, error) {
	if err := dialect.validate(); err != nil {
		return nil, err
	}
	r := &Reader{
		given: dialect, table: new([1 << 16]entry),
		in: make([]byte, 0, inputSize+8), out: make([]byte, outputSize+1<<dialect.tableBits+8),
	}
	for b := range dialect.clear() {
		r.table[b] = entry{tail: uint64(b), length: 1}
	}
	r.Reset(src)
	return r, nil
}

// Reset starts again on src, keeping the dialect and the memory.
func (r *Reader) Reset(src io.Reader) {
	*r = Reader{given: r.given, dialect: r.given, src: src, in: r.in[:0], table: r.table, previous: noCode, out: r.out}
}

// Offset returns how many bytes of the stream have been decoded.
func (r *Reader) Offset() int64 { return r.dropped + int64(min((r.bit+7)/8, len(r.in))) }

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	if r.table == nil {
		return 0, errZero
	}
	for len(r.ready) == 0 && r.err == nil {
		r.err = r.decode()
	}
	n := copy(p, r.ready)
	if r.ready = r.ready[n:]; len(r.ready) > 0 {
		return n, nil
	}
	return n, r.err
}

// refill reads until there is a code of width bits, or no more to be had.
func (r *Reader) refill(width int) {
	used := min(r.bit/8, len(r.in))
	r.in, r.bit, r.dropped = r.in[:copy(r.in, r.in[used:])], r.bit-8*used, r.dropped+int64(used)
	n, err := stream.AtLeast(r.src, r.in[len(r.in):inputSize], max((r.bit+width+7)/8-len(r.in), 1))
	r.in, r.srcErr = r.in[:len(r.in)+n], err
	if r.dropped == 0 && r.dialect.family == familyTIFF && len(r.in) >= 2 && r.in[0] == 0 && r.in[1]&1 == 1 {
		r.dialect = GIF(8) // old TIFF has the same rules
	}
}

// decode fills r.ready from codes of one width.
func (r *Reader) decode() error {
	width := r.dialect.width(r.count)
	if r.bit+width > 8*len(r.in) {
		if r.srcErr != nil {
			return r.ended()
		}
		r.refill(width)
		return nil
	}
	d, left := r.dialect, math.MaxInt
	if r.count > 1<<30 {
		r.count -= 1 << 29 // long past a full table, only its place in a group matters
	}
	if width < d.maxWidth() {
		left = d.codesUpTo(width) - r.count
	}
	before := r.count
	code := r.expand(width, min(left, (8*len(r.in)-r.bit)/width))
	switch {
	case code == noCode:
		if r.count-before == left {
			r.pad(width)
		}
	case code == d.clear() && d.family != familyOldZ:
		r.count++
		r.pad(width)
		r.previous, r.count, r.grouped = noCode, 0, 0
	case code == d.clear()+1 && !d.isZ():
		return io.EOF
	default:
		return fmt.Errorf("%w: offset %d: code %d is not in the table", ErrCorrupt, r.Offset()-1, code)
	}
	return nil
}

func (r *Reader) pad(width int) {
	if r.dialect.isZ() {
		r.bit += (r.grouped - r.count) & 7 * width
		r.grouped = r.count
	}
}

func (r *Reader) ended() error {
	spare, cause := 8*len(r.in)-r.bit, "before its end code"
	switch {
	case !stream.Ended(r.srcErr):
		return r.srcErr
	case !r.dialect.isZ():
	case spare >= 8 && r.in[len(r.in)-1] != 0: // zeros are padding, as tar writes it
		cause = "inside a code"
	case spare < 0 && r.count == 0:
		cause = "after a clear code"
	default:
		return io.EOF
	}
	return fmt.Errorf("%w: offset %d: the stream is cut short %s", io.ErrUnexpectedEOF, r.dropped+int64(len(r.in)), cause)
}

// expand decodes up to most codes into r.ready. It stops after one that is no
// phrase and returns it, or else returns noCode.
func (r *Reader) expand(width, most int) (stop int) {
	d, table, in, out := r.dialect, r.table, r.in[:cap(r.in)], r.out
	literals, firstFree, size, reversed := d.clear(), d.firstFree(), 1<<d.tableBits, d.highBitFirst()
	bit, previous, n, mask := r.bit, r.previous, 0, uint64(1)<<width-1
	free := firstFree + r.count - 1 // the entry that this code completes
	stop = noCode
	for end := free + most; free < end && n < outputSize; free++ {
		word := binary.LittleEndian.Uint64(in[bit>>3:])
		code := int(word >> (bit & 7) & mask)
		if reversed {
			code = int(bits.ReverseBytes64(word) >> ((64 - width - bit&7) & 63) & mask)
		}
		bit += width
		if uint(code-literals) < uint(firstFree-literals) || code > free || code >= size {
			stop = code
			break
		}
		// The new entry is the previous phrase and this one's first byte. If this
		// is that very entry, that byte is the previous phrase's first too.
		source := code
		if code == free && previous != noCode {
			source = previous
		}
		e := table[uint16(source)]
		length := int(e.length)
		at := n + (length-1)&^7
		for binary.LittleEndian.PutUint64(out[at:], e.tail); at > n; {
			e, at = table[e.rest], at-8
			binary.LittleEndian.PutUint64(out[at:], e.tail)
		}
		first := e.tail & 255
		if n += length; source != code {
			out[n] = byte(first)
			n++
		}
		if free < size && previous != noCode {
			p := table[uint16(previous)]
			if used := p.length & 7; used == 0 {
				table[uint16(free)] = entry{first, uint16(previous), p.length + 1}
			} else {
				table[uint16(free)] = entry{p.tail | first<<(8*used), p.rest, p.length + 1}
			}
		}
		previous = code
	}
	r.bit, r.previous, r.count, r.ready = bit, previous, free-firstFree+1, out[:n]
	return stop
}

// Decode appends the contents of the stream in src to dst. With an error it still
// appends all that came before. The contents can be thousands of times as large
// as src, so use a Reader and io.LimitReader on data that is not trusted.
func Decode(dst, src []byte, dialect Dialect) ([]byte, error) {
	r, err := NewReader(bytes.NewReader(src), dialect)
	if err != nil {
		return dst, err
	}
	out := bytes.NewBuffer(dst)
	_, err = out.ReadFrom(r)
	return out.Bytes(), err
}
