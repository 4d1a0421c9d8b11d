package far

import (
	"sort"

	"flexz/internal/fields"
)

// A Source has the contents before a block.
type Source interface {
	// Fetch sees to it that dst gets the bytes from an offset in the archive's contents.
	Fetch(dst []byte, offset int64)
}

// Contents is a Source that has all of the archive so far.
type Contents []byte

// Fetch implements Source.
func (c Contents) Fetch(dst []byte, offset int64) { copy(dst, c[offset:]) }

// Resolve fills dst with a block's bytes from start on. The fresh ones are in their
// places in text, and the copies come from src. dst may be that very part of text.
func (l Link) Resolve(dst, text []byte, start int, src Source) {
	at, end := start, start+len(dst)
	passed := sort.Search(len(l.checkpoints), func(i int) bool { return l.checkpoints[i].last.end() > start })
	from := checkpoint{rest: l.copies}
	if passed > 0 {
		from = l.checkpoints[passed-1]
	}
	for c := range from.copies {
		if c.Start >= end {
			break
		}
		if first, stop := max(c.Start, start), min(c.end(), end); first < stop {
			copy(dst[at-start:], text[at:first])
			src.Fetch(dst[first-start:stop-start], l.Source(c)+int64(first-c.Start))
			at = stop
		}
	}
	copy(dst[at-start:], text[at:end])
}

// A checkpoint lets the list of copies be read from its middle.
type checkpoint struct {
	last Copy
	rest []byte
}

const copiesPerCheckpoint = 32

func (from checkpoint) copies(yield func(Copy) bool) {
	for in, c := (fields.Reader{Rest: from.rest}), from.last; len(in.Rest) > 0; {
		c = copyAfter(&in, c, 1<<30)
		if !yield(c) {
			return
		}
	}
}
