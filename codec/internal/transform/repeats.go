package transform

import (
	"bytes"

	"flexz/codec/internal/transform/piece"
)

// maxHistory is the size of Deflate's window.
const maxHistory = 32 << 10

// A history is what the decoder will hold at one depth. It keeps a piece's history,
// which the piece before it ended with, out of the flat text.
type history struct {
	tail    []byte // of the last recorded text
	skipped int    // bytes of text since then, up to maxHistory
	largest int    // recorded text
}

func (h *history) reset() { *h = history{tail: h.tail[:0]} }

func (h *history) skip(n int) { h.skipped = min(h.skipped+n, maxHistory) }

// keep notes a recorded piece, and its tail if another may share that.
func (h *history) keep(p piece.Piece, continued bool) {
	h.tail, h.skipped, h.largest = h.tail[:0], 0, max(h.largest, len(p.Text))
	if continued {
		h.tail = append(h.tail, p.Text[max(len(p.Text)-maxHistory, 0):]...)
	}
}

// shared returns how many bytes at the front of a piece's text the decoder has already.
func (h *history) shared(p piece.Piece) int {
	if n := p.History - h.skipped; n > 0 && bytes.HasSuffix(h.tail, p.Text[:n]) {
		return n
	}
	return 0
}

// A zipIndex is the records of the zip entries that were recorded in one text, which
// its central directories repeat.
type zipIndex struct {
	records  []record
	latest   map[record]int
	expected int // the index after the last that was repeated
}

func (z *zipIndex) reset() { *z = zipIndex{records: z.records[:0]} }

func (z *zipIndex) add(r record) {
	if len(z.records) == maxRecords {
		return
	}
	if z.latest == nil {
		z.latest = map[record]int{}
	}
	z.latest[r] = len(z.records)
	z.records = append(z.records, r)
}

func (z *zipIndex) find(r record) (index int, known bool) {
	if z.expected < len(z.records) && z.records[z.expected] == r {
		return z.expected, true
	}
	index, known = z.latest[r]
	return index, known
}
