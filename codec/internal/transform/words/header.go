package words

import (
	"encoding/binary"
	"errors"
	"io"
)

// A header is all that comes before the list's entries.
type header struct {
	layout   layout
	saved    int    // bytes by which joining the lines shortened the text
	breaks   []byte // how to wrap the lines again
	literals byteSet
	// Of the leads in rising order, ones are whole codes and twos take one more
	// byte. The rest take two more.
	ones, twos int
	entries    int
}

type byteSet [32]byte

func (s *byteSet) add(b byte)      { s[b/8] |= 1 << (b % 8) }
func (s *byteSet) has(b byte) bool { return s[b/8]>>(b%8)&1 != 0 }

// appendOthers appends the values that are not in the set, in rising order.
func (s *byteSet) appendOthers(dst []byte) []byte {
	for b := range 256 {
		if !s.has(byte(b)) {
			dst = append(dst, byte(b))
		}
	}
	return dst
}

// mostHeader is the most bytes of a header, apart from its breaks.
const mostHeader = 1 + len(byteSet{}) + 5*binary.MaxVarintLen32

func (h *header) appendTo(dst []byte) []byte {
	dst = append(dst, byte(h.layout))
	dst = binary.AppendUvarint(dst, uint64(h.saved))
	dst = binary.AppendUvarint(dst, uint64(len(h.breaks)))
	dst = append(append(dst, h.breaks...), h.literals[:]...)
	dst = append(dst, byte(h.ones), byte(h.twos))
	return binary.AppendUvarint(dst, uint64(h.entries))
}

// readHeader reads the header for a text of size bytes.
func readHeader(r *reader, size int) (h header) {
	h.layout = layout(r.byte())
	if h.layout > spaced {
		r.fail(errLayout)
	}
	h.saved = r.varint(size)
	h.breaks = r.bytes(r.varint(size))
	copy(h.literals[:], r.bytes(len(h.literals)))
	h.ones = int(r.byte())
	h.twos = int(r.byte())
	h.entries = r.varint(mostEntries(size))
	return h
}

// A listed word occurs twice or more, so the list is at most half of the text.
func mostListBytes(size int) int { return size / 2 }
func mostEntries(size int) int   { return min(size/4, maxWords) }

var (
	errLayout = errors.New("the words have an unknown layout")
	errNumber = errors.New("a number among the words is too large")
	errLeads  = errors.New("the words have too few byte values for their codes")
	errList   = errors.New("the word list has an entry of an impossible length")
	errCode   = errors.New("a code is not in the word list")
	errLength = errors.New("the words are longer than their text")
	errBreak  = errors.New("a line break does not fit the words")
)

// A reader takes fields from the front of rest. Its first error sticks, and after
// that it gives zeros.
type reader struct {
	rest []byte
	err  error
}

func (r *reader) fail(err error) {
	if r.err == nil {
		r.rest, r.err = nil, err
	}
}

func (r *reader) byte() byte {
	if len(r.rest) == 0 {
		r.fail(io.ErrUnexpectedEOF)
		return 0
	}
	b := r.rest[0]
	r.rest = r.rest[1:]
	return b
}

// bytes returns the next n bytes, or as many as there are.
func (r *reader) bytes(n int) []byte {
	field := r.rest[:min(n, len(r.rest))]
	r.rest = r.rest[len(field):]
	if len(field) < n {
		r.fail(io.ErrUnexpectedEOF)
	}
	return field
}

func (r *reader) varint(most int) int {
	v, size := binary.Uvarint(r.rest)
	switch {
	case size == 0:
		r.fail(io.ErrUnexpectedEOF)
	case size < 0 || v > uint64(most):
		r.fail(errNumber)
	default:
		r.rest = r.rest[size:]
		return int(v)
	}
	return 0
}
