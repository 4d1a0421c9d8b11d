package words

import (
	"encoding/binary"
	"errors"

	"flexz/internal/fields"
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

// others returns the values that are not in the set, in rising order.
func (s *byteSet) others() []byte {
	dst := make([]byte, 0, 256)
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
	dst = fields.AppendInt(dst, h.saved)
	dst = append(fields.AppendSection(dst, h.breaks), h.literals[:]...)
	dst = append(dst, byte(h.ones), byte(h.twos))
	return fields.AppendInt(dst, h.entries)
}

// readHeader reads the header for a text of size bytes.
func readHeader(r *fields.Reader, size int) (h header) {
	h.layout = layout(r.Byte())
	if h.layout > spaced {
		r.Fail(errLayout)
	}
	h.saved = r.Int(size)
	h.breaks = r.Section(size)
	copy(h.literals[:], r.Bytes(len(h.literals)))
	h.ones = int(r.Byte())
	h.twos = int(r.Byte())
	h.entries = r.Int(mostEntries(size))
	return h
}

// A listed word occurs twice or more, and has two bytes or more, which bounds the list.
func mostListBytes(size int) int { return size / 2 }
func mostEntries(size int) int   { return min(size/4, maxWords) }

var (
	errLayout = errors.New("the words have an unknown layout")
	errLeads  = errors.New("the words have too few byte values for their codes")
	errList   = errors.New("the word list has an entry of an impossible length")
	errCode   = errors.New("a code is not in the word list")
	errLength = errors.New("the words are longer than their text")
	errBreak  = errors.New("a line break does not fit the words")
)
