package pathmodel

import (
	"unsafe"

	"flexz/internal/arena"
	"flexz/internal/cpu"
)

// A line fills one cache line. In the table of child choices it holds a check
// value and then the 15 bits of one nibble's binary tree.
type line [16]counter

// The halves of a byte: the high one, or the low one under the high one's value.
const (
	highNibble uint32 = 0
	lowNibble  uint32 = 16
	noNibble   uint32 = 32
)

// contexts holds the counters that are picked by hashes of the text so far.
type contexts struct {
	count  int
	lines  []line
	stops  []line
	opened [MaxContexts]*line

	hashedAt int // the position that hashes belong to
	hashes   [MaxContexts]uint64
}

func contextLines(size, contexts int) int { return min(size+256, 1<<17<<contexts) }

func stopLines(size int) int { return min(size/4+256, 1<<16) }

func (c *contexts) reset(size, count int) {
	*c = contexts{
		count: count, hashedAt: -1,
		lines: arena.Zeroed(c.lines, contextLines(size, count)), stops: arena.Zeroed(c.stops, stopLines(size)),
	}
}

func scramble(x uint64) uint64 {
	x *= spread
	return (x ^ x>>29) * spread
}

// hash computes the contexts, the most useful first: the last two bytes, this
// word and the one before, the last four bytes, and this word alone.
func (c *contexts) hash(h *history) {
	if c.hashedAt == h.pos {
		return
	}
	word := h.word + h.recent<<56
	c.hashedAt, c.hashes = h.pos, [MaxContexts]uint64{
		scramble(h.recent & 0xFFFF << 2), scramble(word + 31*h.lastWord + 1), scramble(h.recent&0xFFFFFFFF<<2 | 2), scramble(word + 3),
	}
}

func (c *contexts) line(i int, nibble uint32) (l *line, check counter) {
	hash := c.hashes[i%MaxContexts] + uint64(nibble)*spread
	return &c.lines[place(hash, len(c.lines))], counter(hash>>8) | 1
}

// open points opened at each context's line for a nibble, taking the line over
// if it is another's. It returns a bit for each that was already there.
func (c *contexts) open(h *history, nibble uint32) (known int) {
	c.hash(h)
	c.prefetchNibble(nibble)
	for i := range c.count {
		l, check := c.line(i, nibble)
		if c.opened[i] = l; l[0] == check {
			known |= 1 << i
		} else {
			*l = line{check}
		}
	}
	return known
}

// stopLines returns the stop counters for the last two and the last three bytes.
func (c *contexts) stopLines(h *history) (two, three *line) {
	return &c.stops[place(h.recent&0xFFFF*spread, len(c.stops))], &c.stops[place((h.recent&0xFFFFFF|1<<24)*spread, len(c.stops))]
}

// prefetch starts to load what the next byte's choices will read. An encoder
// can peek at that byte, and so knows the second line too.
func (c *contexts) prefetch(h *history, peek bool) {
	c.hash(h)
	two, three := c.stopLines(h)
	cpu.PrefetchEach(unsafe.Pointer(h.slot()), unsafe.Pointer(two), unsafe.Pointer(three), unsafe.Pointer(three))
	c.prefetchNibble(highNibble)
	if peek && h.pos < len(h.text) {
		c.prefetchNibble(lowNibble | uint32(h.text[h.pos]>>4))
	}
}

func (c *contexts) prefetchNibble(nibble uint32) {
	var lines [MaxContexts]*line
	for i := range lines {
		lines[i], _ = c.line(min(i, c.count-1), nibble)
	}
	cpu.PrefetchEach(unsafe.Pointer(lines[0]), unsafe.Pointer(lines[1]), unsafe.Pointer(lines[2]), unsafe.Pointer(lines[3]))
}
