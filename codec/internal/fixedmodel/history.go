package fixedmodel

import (
	"encoding/binary"

	"flexz/codec/internal/pathmodel"
	"flexz/internal/arena"
)

// A repeat is looked up by its last repeatBytes bytes.
const repeatBytes = 6

// history sums up the text before pos.
type history struct {
	text []byte
	pos  int
	pathmodel.Tail

	seen     []uint32 // by hash of some bytes: the position that last followed them
	source   int      // where the text has been repeating from
	repeated int      // for how many bytes; 0 if it has not
}

func (h *history) reset(text []byte) {
	*h = history{text: text, seen: arena.Zeroed(h.seen, pathmodel.MatchSlots(len(text)))}
}

func (h *history) slot(t pathmodel.Tail) *uint32 {
	return &h.seen[pathmodel.Index(t.Recent<<(64-8*repeatBytes)*pathmodel.HashFactor, len(h.seen))]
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
		*h.slot(h.Tail) = uint32(h.pos)
	}
	h.pos++
	h.Tail = h.Plus(b)
}

func (h *history) findRepeat() {
	if h.repeated > 0 {
		return
	}
	at := int(*h.slot(h.Tail))
	if at == 0 || (binary.BigEndian.Uint64(h.text[at-8:])^h.Recent)<<(64-8*repeatBytes) != 0 {
		return
	}
	n := repeatBytes
	for n < min(pathmodel.LongestVerified, at) && h.text[at-1-n] == h.text[h.pos-1-n] {
		n++
	}
	h.source, h.repeated = at, n
}
