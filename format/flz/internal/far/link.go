// Package far finds and restores long repeats: between the blocks of an archive, and
// between a patch and its base.
//
// A linked block is some copies, and the fresh bytes between those. A copy may differ from
// its source, as in bsdiff: its edits say where. Only the fresh bytes and the lists of copies
// and edits go through the block's method, so blocks are still coded in parallel, and a lost
// block costs only what was copied from it. No copy reaches into its own block.
//
// A base lies just before the archive's contents, at negative offsets.
package far

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"
	"sort"

	"flexz/format/flz/internal/container"
	"flexz/internal/fields"
)

// ShortestCopy is part of the format. It bounds the work that a block can ask for.
const ShortestCopy = 32

const farthest = 1 << 61 // of offsets and distances, so that their sums do not wrap

// A Copy is Length bytes at Start in a block, which but for its edits are also Distance bytes earlier.
type Copy struct {
	Start, Length int
	Distance      int64
}

func (c Copy) end() int { return c.Start + c.Length }

// A Link says how a block is made of copies and fresh bytes.
type Link struct {
	// Offset is where the block lies in its archive's contents.
	Offset int64
	// InnerSize and InnerSum are those of the inner text, which the block's method codes.
	// That is the fresh bytes, with listsSize bytes of lists after the first listsAt of them.
	InnerSize          int
	InnerSum           uint32
	listsAt, listsSize int

	Copies []Copy
	edits  []edit
	marks  []byte
	lists  []byte // Pack's buffer
}

// Mark tells a block from that of another archive, where headers have been lost.
func Mark(offset int64, textSum uint32) uint32 { return uint32(offset) + textSum }

// HasMark reports whether the block with a mark is one that this one copies from. A
// Finder sorts the marks, and any that are out of order may be missed.
func (l *Link) HasMark(mark uint32) bool {
	_, found := sort.Find(len(l.marks)/4, func(i int) int { return cmp.Compare(mark, binary.LittleEndian.Uint32(l.marks[4*i:])) })
	return found
}

// Source returns where in the archive's contents a copy comes from.
func (l *Link) Source(c Copy) int64 { return l.Offset + int64(c.Start) - c.Distance }

// Pack rewrites the front of a block's text as its inner text, and returns that. It
// appends to dst what the payload begins with.
func (l *Link) Pack(dst, text []byte) (front, inner []byte) {
	l.lists = l.appendLists(l.lists[:0])
	lists, copied := l.lists, 0
	for _, c := range l.Copies {
		copied += c.Length
	}
	if len(l.marks)+len(lists) >= copied || copyBytes*len(l.Copies)+editBytes*len(l.edits) > len(text) { // as among very short blocks
		l.Copies, l.marks, lists = nil, nil, nil
	}
	inner, from, listsAt := text[:0], 0, 0
	for _, c := range l.Copies {
		inner, from = append(inner, text[from:c.Start]...), c.end()
	}
	if len(l.Copies) > 0 {
		listsAt = l.Copies[0].Start // where they cut no stream that the copy has not
	}
	inner = slices.Insert(append(inner, text[from:]...), listsAt, lists...)

	dst = binary.AppendUvarint(binary.LittleEndian.AppendUint32(dst, container.Checksum(inner)), uint64(l.Offset))
	dst = fields.AppendSection(dst, l.marks)
	for _, size := range [...]int{len(inner), listsAt, len(lists)} {
		dst = fields.AppendInt(dst, size)
	}
	return dst, inner
}

var errLink = errors.New("the list of copies is not valid")

// Parse makes l the link of a block, in l's memory, and returns the payload of the inner text. In a
// block that is not linked, that text is all of it. The copies are valid only after Unpack.
func (l *Link) Parse(payload []byte, b container.Block) (rest []byte, err error) {
	size := int(b.TextSize)
	*l = Link{Offset: b.Offset, InnerSize: size, InnerSum: b.TextSum, Copies: l.Copies[:0], edits: l.edits[:0]}
	if b.Window == 0 {
		return payload, nil
	} else if len(payload) < 4 {
		return nil, errLink
	}
	in := fields.Reader{Rest: payload[4:]}
	l.InnerSum, l.Offset = binary.LittleEndian.Uint32(payload), in.Int64(farthest)
	l.marks = slices.Clone(in.Section(1 << 30)) // a link outlives its payload
	if b.Kind == container.Edited {
		l.InnerSize = in.Int(size)
		l.listsAt = in.Int(l.InnerSize)
		l.listsSize = in.Int(l.InnerSize - l.listsAt)
	} else {
		l.readExactCopies(&in, size)
	}
	if in.Failed || len(l.marks)%4 != 0 {
		return nil, errLink
	} else if l.Offset != b.Offset {
		return nil, errors.New("it belongs at another offset")
	}
	return in.Rest, nil
}

// ExactListsMemory returns the most bytes that the exact copies of a block take, if they are coded in so many.
func ExactListsMemory(size, coded int64) int64 { return copyBytes * min(size/ShortestCopy, coded/3) }

// readExactCopies reads the list that releases up to 0.4 wrote ahead of the inner text.
func (l *Link) readExactCopies(payload *fields.Reader, size int) {
	in := fields.Reader{Rest: payload.Section(1 << 30)}
	l.Copies = slices.Grow(l.Copies, int(ExactListsMemory(int64(size), int64(len(in.Rest)))/copyBytes))
	for c := (Copy{}); len(in.Rest) > 0; {
		c.Start = c.end() + in.Int(size-c.end())
		c.Length = ShortestCopy + in.Int(size-c.Start-ShortestCopy)
		c.Distance = cmp.Or(in.Int64(farthest), c.Distance)
		l.Copies, l.InnerSize = append(l.Copies, c), l.InnerSize-c.Length
	}
	payload.Failed = payload.Failed || in.Failed
}

// OffsetIn returns the Offset from the first bytes of a link.
func OffsetIn(payload []byte) (offset int64, ok bool) {
	in := fields.Reader{Rest: payload[min(len(payload), 4):]}
	offset = in.Int64(farthest)
	return offset, !in.Failed
}

// InnerFor returns how much of the inner text is sure to give the first n bytes of the block.
func (l *Link) InnerFor(n int) int { return min(n+l.listsSize, l.InnerSize) }

// Unpack undoes Pack on the inner text at the end of text, of which so many bytes are decoded.
// It returns the length of the front of text that has its fresh bytes in place. The copies must
// come from the window before the block, or from a base of baseSize bytes.
func (l *Link) Unpack(text []byte, decoded int, window, baseSize int64) (placed int, err error) {
	inner := text[len(text)-l.InnerSize:]
	copy(text, inner[:l.listsAt])
	lists, fresh := inner[l.listsAt:][:l.listsSize], inner[l.listsAt+l.listsSize:]
	if decoded < l.listsAt+l.listsSize {
		return min(decoded, l.listsAt), nil
	}
	if len(lists) > 0 && !l.readLists(lists, len(text)) {
		return 0, errLink
	}
	freshSize := len(text)
	for _, c := range l.Copies {
		source, end := l.Source(c), l.Source(c)+int64(c.Length)
		if (source < l.Offset-window || end > l.Offset) && (source < -baseSize || end > 0) {
			return 0, errLink
		}
		freshSize -= c.Length
	}
	if freshSize != l.listsAt+len(fresh) {
		return 0, errLink
	}
	to, placed := l.listsAt, decoded-l.listsSize
	for _, c := range l.Copies {
		fresh, to = fresh[copy(text[to:c.Start], fresh):], c.end()
		if c.Start <= placed {
			placed += c.Length
		}
	}
	return placed, nil
}
