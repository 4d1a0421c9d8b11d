package fixedmodel

import (
	"encoding/binary"

	"flexz/codec/internal/pathmodel"
	"flexz/internal/arena"
)

// A match is looked up by its last matchBytes bytes.
const matchBytes = 6

// history sums up the text before pos, and is the match model.
type history struct {
	text []byte
	pos  int
	pathmodel.Tail

	seen    []uint32 // by hash of some bytes: the position that last followed them
	source  int      // where the text has been repeating from
	matched int      // for how many bytes; 0 if it has not
}

func (h *history) reset(text []byte) {
	*h = history{text: text, seen: arena.Zeroed(h.seen, pathmodel.MatchSlots(len(text)))}
}

func (h *history) slot(t pathmodel.Tail) *uint32 {
	return &h.seen[pathmodel.Index(t.Recent<<(64-8*matchBytes)*pathmodel.HashFactor, len(h.seen))]
}

// expected returns the next byte of the match.
func (h *history) expected() byte { return h.text[h.source] }

// advance takes in text[pos].
func (h *history) advance() {
	b := h.text[h.pos]
	if h.matched > 0 && h.expected() == b {
		h.source++
		h.matched++
	} else {
		h.matched = 0
	}
	if h.pos >= 8 {
		*h.slot(h.Tail) = uint32(h.pos)
	}
	h.pos++
	h.Tail = h.Plus(b)
}

func (h *history) findMatch() {
	if h.matched > 0 {
		return
	}
	at := int(*h.slot(h.Tail))
	if at == 0 || (binary.BigEndian.Uint64(h.text[at-8:])^h.Recent)<<(64-8*matchBytes) != 0 {
		return
	}
	n := matchBytes
	for n < min(pathmodel.LongestVerified, at) && h.text[at-1-n] == h.text[h.pos-1-n] {
		n++
	}
	h.source, h.matched = at, n
}
