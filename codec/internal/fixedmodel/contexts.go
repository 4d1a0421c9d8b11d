package fixedmodel

import (
	"unsafe"

	"flexz/codec/internal/pathmodel"
	"flexz/internal/arena"
	"flexz/internal/cpu"
)

// A line fills one cache line. In the table of child choices it holds a check
// value and then the 15 bits of one nibble's binary tree.
type line [16]pathmodel.Counter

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
	hashes   hashes
}

func contextLines(size, contexts int) int { return min(size+256, 1<<17<<contexts) }

func stopLines(size int) int { return min(size/4+256, 1<<16) }

func (c *contexts) reset(size, count int) {
	*c = contexts{
		count: count, hashedAt: -1,
		lines: arena.Zeroed(c.lines, contextLines(size, count)), stops: arena.Zeroed(c.stops, stopLines(size)),
	}
}

// hashes are the contexts, the most useful first: the last two bytes, this word
// and the one before, the last four bytes, and this word alone.
type hashes [MaxContexts]uint64

func (k *hashes) set(t pathmodel.Tail) {
	word := t.Word + t.Recent<<56
	k[0], k[1], k[2], k[3] = pathmodel.Hash(t.Recent&0xFFFF<<2), pathmodel.Hash(word+31*t.LastWord+1), pathmodel.Hash(t.Recent&0xFFFFFFFF<<2|2), pathmodel.Hash(word+3)
}

func (c *contexts) hash(h *history) *hashes {
	if c.hashedAt != h.pos {
		c.hashedAt = h.pos
		c.hashes.set(h.Tail)
	}
	return &c.hashes
}

func (c *contexts) line(hash uint64, nibble uint32) (l *line, check pathmodel.Counter) {
	hash += uint64(nibble) * pathmodel.HashFactor
	return &c.lines[pathmodel.Index(hash, len(c.lines))], pathmodel.Counter(hash>>8) | 1
}

// open points opened at each context's line for a nibble, taking the line over
// if it is another's. It returns a bit for each that was already there.
func (c *contexts) open(h *history, nibble uint32) (known int) {
	for i, hash := range c.hash(h)[:c.count] {
		l, check := c.line(hash, nibble)
		c.opened[i] = l
		if l[0] == check {
			known |= 1 << i
		} else {
			*l = line{check}
		}
	}
	return known
}

// stopLines returns the stop counters for the last two and the last three bytes.
func (c *contexts) stopLines(t pathmodel.Tail) (two, three *line) {
	return &c.stops[pathmodel.Index(t.Recent&0xFFFF*pathmodel.HashFactor, len(c.stops))], &c.stops[pathmodel.Index((t.Recent&0xFFFFFF|1<<24)*pathmodel.HashFactor, len(c.stops))]
}

// prefetchNext starts to load what the next byte's first choices will read.
func (c *contexts) prefetchNext(h *history) { c.prefetch(h, h.Tail, c.hash(h)) }

// prefetchAhead is for an encoder, which knows the text. It starts a byte sooner
// than prefetchNext, and loads the lines of both nibbles.
func (c *contexts) prefetchAhead(h *history) {
	if h.pos+1 < len(h.text) {
		t := h.Plus(h.text[h.pos])
		var k hashes
		k.set(t)
		c.prefetch(h, t, &k)
		c.prefetchNibble(&k, lowNibble|uint32(h.text[h.pos+1]>>4))
	}
}

func (c *contexts) prefetch(h *history, t pathmodel.Tail, k *hashes) {
	two, three := c.stopLines(t)
	cpu.PrefetchEach(unsafe.Pointer(h.slot(t)), unsafe.Pointer(two), unsafe.Pointer(three), unsafe.Pointer(three))
	c.prefetchNibble(k, highNibble)
}

func (c *contexts) prefetchNibble(k *hashes, nibble uint32) {
	var lines [MaxContexts]*line
	for i := range lines {
		lines[i], _ = c.line(k[min(i, c.count-1)], nibble)
	}
	cpu.PrefetchEach(unsafe.Pointer(lines[0]), unsafe.Pointer(lines[1]), unsafe.Pointer(lines[2]), unsafe.Pointer(lines[3]))
}
