// Package far finds and restores long repeats between the blocks of an archive.
//
// A linked block is some copies from the blocks before it, and the fresh bytes
// between those. Only the fresh bytes go through the block's method, so blocks
// are still coded in parallel, and a lost block costs only what was copied from it.
// No copy reaches into its own block, and Link.Resolve alone makes them.
package far

import (
	"cmp"
	"encoding/binary"
	"errors"
	"iter"
	"slices"
	"sort"

	"flexz/internal/fields"
)

// ShortestCopy is part of the format. It bounds the work that a block can ask for.
const ShortestCopy = 32

// A Copy is Length bytes at Start in a block, which are also Distance bytes earlier.
type Copy struct {
	Start, Length int
	Distance      int64
}

func (c Copy) end() int { return c.Start + c.Length }

// A Link is what a linked block's payload begins with.
type Link struct {
	// Offset is where the block lies in its archive's contents.
	Offset    int64
	FreshSum  uint32
	FreshSize int
	// The lists stay in their coded form, and so take little memory of their own.
	marks, copies []byte
	checkpoints   []checkpoint
}

// Mark tells a block from that of another archive, where headers have been lost.
func Mark(offset int64, textSum uint32) uint32 { return uint32(offset) + textSum }

// NewLink returns the link of a block of size bytes, less its FreshSum. marks are
// those of the blocks that it copies from.
func NewLink(offset int64, size int, copies []Copy, marks []uint32) Link {
	coded, _ := binary.Append(nil, binary.LittleEndian, marks) // which takes any slice of numbers
	return newLink(offset, size, copies, coded)
}

func newLink(offset int64, size int, copies []Copy, marks []byte) Link {
	l := Link{Offset: offset, FreshSize: size, marks: marks}
	var last Copy
	for _, c := range copies {
		distance := c.Distance
		if distance == last.Distance {
			distance = 0
		}
		for _, field := range [...]int64{int64(c.Start - last.end()), int64(c.Length - ShortestCopy), distance} {
			l.copies = binary.AppendUvarint(l.copies, uint64(field))
		}
		last, l.FreshSize = c, l.FreshSize-c.Length
	}
	if len(l.marks)+len(l.copies) > (size-l.FreshSize)/2 { // as among very short blocks
		return Link{Offset: offset, FreshSize: size}
	}
	return l
}

// Append appends the link as a payload begins with it.
func (l Link) Append(dst []byte) []byte {
	dst = binary.AppendUvarint(binary.LittleEndian.AppendUint32(dst, l.FreshSum), uint64(l.Offset))
	for _, list := range [...][]byte{l.marks, l.copies} {
		dst = append(binary.AppendUvarint(dst, uint64(len(list))), list...)
	}
	return dst
}

var errLink = errors.New("the list of copies is not valid")

// copyAfter reads the copy that follows last in a block of size bytes.
func copyAfter(in *fields.Reader, last Copy, size int) Copy {
	c := Copy{Start: last.end() + in.Int(size-last.end())}
	c.Length = ShortestCopy + in.Int(size-c.Start-ShortestCopy)
	c.Distance = cmp.Or(in.Int64(1<<62), last.Distance)
	return c
}

// ParseLink splits the payload of a block of size bytes, whose copies must come
// from the window before it.
func ParseLink(payload []byte, size int, window int64) (l Link, rest []byte, err error) {
	if len(payload) < 4 {
		return l, nil, errLink
	}
	in := fields.Reader{Rest: payload[4:]}
	list := func() []byte { return slices.Clone(in.Section(1 << 30)) } // a link outlives its payload
	l = Link{in.Int64(1 << 62), binary.LittleEndian.Uint32(payload), size, list(), list(), nil}
	rest, in.Rest = in.Rest, l.copies
	for c, count := (Copy{}), 1; len(in.Rest) > 0 && !in.Failed; count++ {
		c = copyAfter(&in, c, size)
		in.Failed = in.Failed || c.Distance < int64(c.end()) || c.Distance-int64(c.Start) > min(window, l.Offset)
		l.FreshSize -= c.Length
		if count%copiesPerCheckpoint == 0 {
			l.checkpoints = append(l.checkpoints, checkpoint{c, in.Rest})
		}
	}
	if in.Failed || len(l.marks)%4 != 0 {
		return l, nil, errLink
	}
	return l, rest, nil
}

// OffsetIn returns the Offset from the first bytes of a link.
func OffsetIn(payload []byte) (offset int64, ok bool) {
	in := fields.Reader{Rest: payload[min(len(payload), 4):]}
	offset = in.Int64(1 << 62)
	return offset, !in.Failed
}

// Copies yields the copies in order.
func (l Link) Copies() iter.Seq[Copy] { return checkpoint{rest: l.copies}.copies }

// Source returns where in the archive's contents a copy comes from.
func (l Link) Source(c Copy) int64 { return l.Offset + int64(c.Start) - c.Distance }

// HasMark reports whether the block with a mark is one that this one copies from. A
// Finder sorts the marks, and any that are out of order may be missed.
func (l Link) HasMark(mark uint32) bool {
	_, found := sort.Find(len(l.marks)/4, func(i int) int { return cmp.Compare(mark, binary.LittleEndian.Uint32(l.marks[4*i:])) })
	return found
}

// Gather moves a block's fresh bytes to its front, and returns them.
func (l Link) Gather(text []byte) (fresh []byte) {
	fresh, from := text[:0], 0
	for c := range l.Copies() {
		fresh, from = append(fresh, text[from:c.Start]...), c.end()
	}
	return append(fresh, text[from:]...)
}

// Scatter moves the fresh bytes at the end of text to their places.
func (l Link) Scatter(text []byte) {
	fresh, to := text[len(text)-l.FreshSize:], 0
	for c := range l.Copies() {
		fresh, to = fresh[copy(text[to:c.Start], fresh):], c.end()
	}
}
