package far

import (
	"slices"

	"flexz/internal/arena"
)

const pageSize = 1 << 20

// A History keeps the last bytes of an archive's contents. It takes memory as
// they come, and keeps that for the next archive. The zero value is ready for Reset.
type History struct {
	window, start, end int64
	pages              [][]byte // a ring, with start at the front of the first
}

// HistoryMemory returns the bytes that a History takes once size have been added.
func HistoryMemory(window, size int64) int64 {
	return (min(window, size) + pageSize - 1) / pageSize * pageSize
}

// Reset empties h for contents that go on from offset.
func (h *History) Reset(window, offset int64) { h.window, h.start, h.end = window, offset, offset }

// MoveTo readies h for a block at an offset, which may copy from the blocks since
// linkedFrom. Zeros stand in for blocks that are lost.
func (h *History) MoveTo(window, linkedFrom, offset int64) {
	if window != h.window || h.start < linkedFrom || offset < h.end || offset-h.end > window {
		h.Reset(window, offset)
	}
	for h.end < offset {
		h.Append(arena.Zeros[:min(offset-h.end, int64(len(arena.Zeros)))])
	}
}

// Bounds returns the offsets of the bytes that h has.
func (h *History) Bounds() (first, end int64) { return max(h.start, h.end-h.window), h.end }

// Trim lets go of the pages that are not in use.
func (h *History) Trim() {
	used := HistoryMemory(h.window, h.end-h.start) / pageSize
	for _, page := range h.pages[used:] {
		arena.Release(page)
	}
	clear(h.pages[used:])
	h.pages = h.pages[:used]
}

// place returns the page that an offset lies in, and where in that.
func (h *History) place(offset int64) (page, at int) {
	ring := (offset - h.start) % HistoryMemory(h.window, h.window)
	return int(ring / pageSize), int(ring % pageSize)
}

// Append adds text.
func (h *History) Append(text []byte) {
	for len(text) > 0 && h.window > 0 {
		page, at := h.place(h.end)
		if page == len(h.pages) {
			h.addPages()
		}
		if need := min(at+len(text), pageSize); need > len(h.pages[page]) {
			h.pages[page] = grown(h.pages[page], need, page == 0)
		}
		n := copy(h.pages[page][at:], text)
		text, h.end = text[n:], h.end+int64(n)
	}
	h.end += int64(len(text)) // which no window keeps
}

// addPages adds one page that has no memory yet, or in a long history a group of them. That
// can lie in huge pages, without which page faults take a tenth of a reader's time.
func (h *History) addPages() {
	const group = 16
	if len(h.pages) < group || int64(len(h.pages)+group)*pageSize > h.window || arena.FewAddresses {
		h.pages = append(h.pages, nil)
		return
	}
	h.pages = slices.AppendSeq(h.pages, slices.Chunk(arena.Sized[byte](nil, group*pageSize), pageSize))
}

// grown returns page with room for need bytes. The first starts small, as it may
// be the only one.
func grown(page []byte, need int, first bool) []byte {
	size := pageSize
	if first && need <= pageSize/16 {
		size /= 16
	}
	return append(make([]byte, 0, size), page...)[:size]
}

// from returns some of the bytes from an offset within the bounds.
func (h *History) from(offset int64) []byte {
	page, at := h.place(offset)
	return h.pages[page][at:min(pageSize, int64(at)+h.end-offset)]
}

// Fetch implements Source. It gives zeros if h lacks any of the bytes.
func (h *History) Fetch(dst []byte, offset int64) {
	if first, end := h.Bounds(); offset < first || offset+int64(len(dst)) > end {
		clear(dst)
		return
	}
	for len(dst) > 0 {
		n := copy(dst, h.from(offset))
		dst, offset = dst[n:], offset+int64(n)
	}
}
