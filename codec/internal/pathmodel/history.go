package pathmodel

import (
	"encoding/binary"

	"flexz/internal/arena"
)

const (
	spread = 0x9E3779B97F4A7C15
	// A repeat is looked up by its last repeatBytes bytes, and measured back
	// to at most repeatProof.
	repeatBytes = 6
	repeatProof = 32
)

// place maps a hash's top bits onto n places.
func place(hash uint64, n int) uint64 { return hash >> 32 * uint64(n) >> 32 }

// A tail sums up the last of some text.
type tail struct {
	recent         uint64 // the last eight bytes
	word, lastWord uint64 // hashes of letters, whatever their case
}

func (t tail) plus(b byte) tail {
	t.recent = t.recent<<8 | uint64(b)
	if lower := b | 0x20; lower-'a' < 26 || b >= 0x80 {
		t.word = (t.word + uint64(lower)) * spread
	} else if t.word != 0 {
		t.lastWord, t.word = t.word, 0
	}
	return t
}

// history sums up the text before pos.
type history struct {
	text []byte
	pos  int
	tail

	seen     []uint32 // by hash of some bytes: the position that last followed them
	source   int      // where the text has been repeating from
	repeated int      // for how many bytes; 0 if it has not
}

func repeatSlots(size int) int { return size/4 + 1 }

func (h *history) reset(text []byte) {
	*h = history{text: text, seen: arena.Zeroed(h.seen, repeatSlots(len(text)))}
}

func (h *history) slot(t tail) *uint32 {
	return &h.seen[place(t.recent<<(64-8*repeatBytes)*spread, len(h.seen))]
}

// expected returns the next byte of the repeat.
func (h *history) expected() byte { return h.text[h.source] }

// advance takes in text[pos].
func (h *history) advance() {
	b := h.text[h.pos]
	if h.repeated > 0 && h.expected() == b {
		h.source++
		h.repeated++
	} else {
		h.repeated = 0
	}
	if h.pos >= 8 {
		*h.slot(h.tail) = uint32(h.pos)
	}
	h.pos++
	h.tail = h.plus(b)
}

func (h *history) findRepeat() {
	if h.repeated > 0 {
		return
	}
	at := int(*h.slot(h.tail))
	if at == 0 || (binary.BigEndian.Uint64(h.text[at-8:])^h.recent)<<(64-8*repeatBytes) != 0 {
		return
	}
	n := repeatBytes
	for n < min(repeatProof, at) && h.text[at-1-n] == h.text[h.pos-1-n] {
		n++
	}
	h.source, h.repeated = at, n
}
