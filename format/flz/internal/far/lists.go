package far

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"flexz/internal/fields"
)

// This file lays out the lists of copies and edits, as docs/links.md specifies them.

// An edit adds delta to the little-endian number of width bytes at a place in a copy.
//
// An address that has moved differs by the same delta at each mention, but its bytes do
// not, for the carries. So an edit in a copy from the base takes a word. Any other takes one byte,
// since a reader of ranges, or a salvage, may lack the source of the byte before it.
type edit struct {
	place uint32 // the position in the block times wordSize, plus the width less 1
	delta int32
}

const wordSize = 4

func (e edit) start() int { return int(e.place / wordSize) }

func (e edit) end() int { return e.start() + int(e.place%wordSize) + 1 }

// editAt returns an edit, less its delta, at a position in a copy.
func (l *Link) editAt(c Copy, at int) edit {
	width := 1
	if l.Source(c) < 0 {
		width = min(wordSize, c.end()-at)
	}
	return edit{place: uint32(at)*wordSize + uint32(width-1)}
}

// In memory a copy takes copyBytes and an edit editBytes. The format lets a block's lists take
// no more than its text, so that its header bounds them.
const copyBytes, editBytes = 24, 8

// Memory returns the bytes that the lists take.
func (l *Link) Memory() int64 { return int64(copyBytes*cap(l.Copies) + editBytes*cap(l.edits)) }

// recentDistances are the two from which the next copy's is counted. A copy from afar
// keeps the distance before it, to which the text often returns.
type recentDistances [2]int64

func (r *recentDistances) use(which int, change int64) int64 {
	const near = 1 << 13
	distance := r[which] + change
	if which == 1 || max(change, -change) >= near {
		r[1] = r[0]
	}
	r[0] = distance
	return distance
}

func zigzag(v int64) uint64 { return uint64(v<<1 ^ v>>63) }

// appendLists gives each field of the copies a column, which compresses better than rows.
func (l *Link) appendLists(dst []byte) []byte {
	if len(l.Copies) == 0 {
		return dst
	}
	dst = fields.AppendInt(dst, len(l.Copies))
	end := l.Copies[0].Start
	for _, c := range l.Copies {
		dst, end = fields.AppendInt(dst, c.Start-end), c.end()
	}
	for _, c := range l.Copies {
		dst = fields.AppendInt(dst, c.Length-ShortestCopy)
	}
	var recent recentDistances
	for _, c := range l.Copies {
		which := 0
		if bits.Len64(zigzag(c.Distance-recent[1])) < bits.Len64(zigzag(c.Distance-recent[0]))-1 {
			which = 1
		}
		change := c.Distance - recent[which]
		recent.use(which, change)
		dst = binary.AppendUvarint(dst, zigzag(change)<<1|uint64(which))
	}
	copies, end := l.Copies, 0
	for _, e := range l.edits {
		for copies[0].end() <= e.start() {
			copies = copies[1:]
		}
		dst, end = fields.AppendInt(dst, e.start()-end), e.end()
		if l.Source(copies[0]) < 0 {
			dst = binary.AppendUvarint(dst, zigzag(int64(e.delta)))
		} else {
			dst = append(dst, byte(e.delta))
		}
	}
	return dst
}

// readLists reports whether the copies lie in a block of size bytes, and the edits in the copies.
func (l *Link) readLists(lists []byte, size int) bool {
	in := fields.Reader{Rest: lists}
	count := in.Int(min(size/ShortestCopy, len(lists)))
	l.Copies = slices.Grow(l.Copies, count)[:count]
	for i := range l.Copies {
		l.Copies[i].Start = in.Int(size) // for now, the gap
	}
	end := l.listsAt
	for i := 0; i < len(l.Copies) && !in.Failed; i++ {
		c := &l.Copies[i]
		c.Start = end + min(c.Start, size-end)
		c.Length = ShortestCopy + in.Int(size-c.Start-ShortestCopy)
		end = c.end()
	}
	var recent recentDistances
	for i := range l.Copies {
		code := in.Int64(4 * (farthest - 1))
		l.Copies[i].Distance = recent.use(int(code&1), fields.Unzigzag(code>>1))
		if d := l.Copies[i].Distance; d < 0 || d > farthest {
			return false
		}
	}
	mostEdits := (size - copyBytes*count) / editBytes
	l.edits = slices.Grow(l.edits, min(len(in.Rest)/2, mostEdits))
	for copies, end := l.Copies, 0; len(in.Rest) > 0; {
		at := end + in.Int(size-end)
		for len(copies) > 0 && copies[0].end() <= at {
			copies = copies[1:]
		}
		if len(copies) == 0 || at < copies[0].Start || len(l.edits) == mostEdits {
			return false
		}
		e := l.editAt(copies[0], at)
		if l.Source(copies[0]) < 0 {
			e.delta = int32(fields.Unzigzag(in.Int64(1<<32 - 1)))
		} else {
			e.delta = int32(in.Byte())
		}
		l.edits, end = append(l.edits, e), e.end()
	}
	return !in.Failed
}
