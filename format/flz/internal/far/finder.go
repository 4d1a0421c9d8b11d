package far

import (
	"encoding/binary"
	"slices"
	"sort"
	"unsafe"

	"flexz/format/flz/internal/container"
	"flexz/internal/arena"
	"flexz/internal/prefix"
)

const (
	// The window has an anchor every windowSpacing bytes, and a slot for every other one.
	windowSpacing   = 64
	mostWindowSlots = 1 << 24
	// The first smallContents bytes have a table that suits them, not the window.
	smallContents = 256 << 10
	// A base has an anchor every baseSpacing bytes, if its index has room for them.
	baseSpacing   = 4
	baseWays      = 4
	mostBaseIndex = 128 << 20 // bytes
	// LargestBase leaves a slot room for any distance.
	LargestBase = 1 << (63 - checkBits)

	// Text that recurs within a block is cheaper for the block's dictionary. So the text of
	// a copy under shortestRepeated is copied once only.
	shortestRepeated = 512
	// Each stretch of copies from the window is a multiple of alignment long.
	alignment = 8
)

type block struct {
	end  int64
	mark uint32
}

// A Finder finds the copies for an archive's blocks, one after the other. The
// zero value is ready for Reset, and takes no memory until the first block.
type Finder struct {
	matcher
	scanner                anchorScanner
	windowIndex, baseIndex index
	blocks                 []block // those in the window
	// postponed are the anchors in copies. Unless those prove short they enter windowIndex after the block, so that
	// the same text later in the block is copied too.
	postponed []anchor
}

func windowSlots(window int64) int { return int(min(window/(2*windowSpacing), mostWindowSlots)) }

// BaseIndexFor returns the bytes of a full index of a base, or of the largest.
func BaseIndexFor(size int64) int64 {
	return min(size/baseSpacing/baseWays+1, mostBaseIndex/(baseWays*slotBytes)) * baseWays * slotBytes
}

// baseCacheFor returns the bytes of pages that suit a base's index.
func baseCacheFor(indexSize int64) int64 { return min(indexSize/2, 16<<20) + basePage }

// FinderMemory returns the most bytes that a Finder takes for blocks of a size, besides its window and its links.
func FinderMemory(blockSize, baseIndex int64) int64 {
	return int64(unsafe.Sizeof(Finder{})) + blockSize/4 + baseIndex + baseCacheFor(baseIndex)
}

// WindowMemory returns the most bytes that a Finder's window takes for size bytes of contents.
func WindowMemory(window, size int64) int64 {
	return HistoryMemory(window, size) + slotBytes*int64(windowSlots(window))
}

// Reset starts an archive, with a window of at most 2^31 bytes. It keeps any base.
func (f *Finder) Reset(window int64) {
	f.history.Reset(window, 0)
	f.windowIndex.threshold, f.blocks, f.distance = 0, f.blocks[:0], f.base.Size()
}

// SetBase reads a base through, and indexes it in so many bytes. A base that is set already costs nothing.
func (f *Finder) SetBase(base *Base, indexSize int64) (container.BaseRecord, error) {
	if f.base == base && f.err == nil {
		return base.record, nil
	}
	f.setBase(base, baseCacheFor(indexSize))
	f.baseIndex.reset(int(indexSize/slotBytes)&^(baseWays-1), baseWays, baseSpacing, base.Size())
	f.distance = base.Size()
	f.err = base.sum(func(part []byte, offset int64) {
		for start := 0; start < len(part); start += chunkSize {
			anchors := f.scanner.scan(part, start, f.baseIndex.threshold)
			f.baseIndex.prefetch(anchors)
			for _, a := range anchors {
				if f.baseIndex.takes(a.hash) {
					f.baseIndex.add(a.hash, offset+int64(a.at))
				}
			}
		}
	})
	return base.record, f.err
}

// Link makes l the link for the next block, which may be the last, in l's memory. The error is the base's.
func (f *Finder) Link(l *Link, text []byte, textSum uint32, last bool) error {
	offset := f.history.end
	if !last || offset > 0 {
		f.growWindowIndex(offset + int64(len(text)))
	}
	f.begin(text, l.Copies[:0])
	f.findCopies()
	*l = Link{Offset: offset, Copies: f.copies[:0], edits: l.edits[:0], lists: l.lists}
	if len(f.copies) > 0 { // growing would leave more garbage than this, which is mostly never touched
		l.edits = arena.Sized(l.edits, len(text)/editBytes)[:0]
	}
	copied := 0
	for i, c := range f.copies {
		// The filters need the fresh bytes to keep their places in words. A patch has too few for that to matter.
		if isFollowed := i+1 < len(f.copies) && f.copies[i+1].Start == c.end(); !isFollowed && l.Source(c) >= 0 {
			c.Length -= (copied + c.Length) % alignment
		}
		copied += f.addWithEdits(l, c)
	}
	l.marks = f.marks(l)
	f.text, f.copies = nil, nil
	if last {
		return f.err
	}
	f.history.Append(text)
	first, end := f.history.Bounds()
	f.blocks = append(f.blocks[f.blockAt(first):], block{end, Mark(offset, textSum)})
	return f.err
}

// growWindowIndex makes the index fit for size bytes of contents.
func (f *Finder) growWindowIndex(size int64) {
	x, window := &f.windowIndex, f.history.window
	if size <= smallContents {
		window = min(window, smallContents)
	}
	if window == 0 || x.threshold > 0 && len(x.slots) == windowSlots(window) {
		return
	}
	x.reset(windowSlots(window), 1, windowSpacing, window/2)
	for start := 0; int64(start) < f.history.end; start += chunkSize { // of smallContents at most, which lie in one page
		f.addToWindow(f.scanner.scan(f.history.from(0), start, x.threshold), 0)
	}
}

func (f *Finder) addToWindow(anchors []anchor, offset int64) {
	for batch := range slices.Chunk(anchors, chunkSize/windowSpacing) {
		f.windowIndex.prefetch(batch)
		for _, a := range batch {
			if f.windowIndex.takes(a.hash) {
				f.windowIndex.add(a.hash, offset+int64(a.at))
			}
		}
	}
}

func (f *Finder) findCopies() {
	offset, threshold := f.history.end, max(f.baseIndex.threshold, thresholdFor(windowSpacing))
	f.postponed = arena.Sized(f.postponed, len(f.text)/windowSpacing)[:0]
	distances := make([]int64, 0, baseWays+2)
	for start := 0; start < len(f.text); start += chunkSize {
		anchors := f.scanner.scan(f.text, start, threshold)
		f.windowIndex.prefetch(anchors)
		f.baseIndex.prefetch(anchors)
		for _, a := range anchors {
			here := offset + int64(a.at)
			if wantsOthers := f.advance(a.at); wantsOthers {
				f.consider(f.baseIndex.appendDistances(f.windowIndex.appendDistances(distances, a.hash, here), a.hash, here))
			}
			f.remember()
			f.enter(a)
		}
	}
	f.addToWindow(f.postponed, offset)
}

// enter lets later text find the anchor that the matcher has just passed.
func (f *Finder) enter(a anchor) {
	if !f.open {
		f.enterShortCopy()
	}
	switch {
	case !f.windowIndex.takes(a.hash):
	case !f.open:
		f.windowIndex.add(a.hash, f.history.end+int64(a.at))
	case len(f.postponed) < a.at/windowSpacing: // which thins them where they are dense
		f.postponed = append(f.postponed, a)
	}
}

// enterShortCopy enters the postponed anchors of the last copy, which is closed, if that is short.
func (f *Finder) enterShortCopy() {
	isInLast := func(i int) bool { return f.postponed[i].at > f.last().Start }
	if n := len(f.postponed); n > 0 && isInLast(n-1) && f.last().Length < shortestRepeated {
		n = sort.Search(n, isInLast)
		f.addToWindow(f.postponed[n:], f.history.end)
		f.postponed = f.postponed[:n]
	}
}

// addWithEdits adds as much of a copy to l as the lists have room for, and returns that length.
func (f *Finder) addWithEdits(l *Link, c Copy) int {
	had := len(l.edits)
	for at := c.Start; at < c.end() && c.Length >= ShortestCopy; {
		offset := l.Source(c) + int64(at-c.Start)
		source := f.from(offset)
		if same := prefix.Common(f.text[at:c.end()], source); same > 0 {
			at += same
			continue
		}
		if copyBytes*(len(l.Copies)+1)+editBytes*(len(l.edits)+1) > len(f.text) {
			c.Length = at - c.Start
			break
		}
		e := l.editAt(c, at)
		var now, was [wordSize]byte
		width := copy(now[:], f.text[at:e.end()])
		copy(was[:], f.view(offset, width))
		unused := 8 * (wordSize - width)
		e.delta = int32(binary.LittleEndian.Uint32(now[:])-binary.LittleEndian.Uint32(was[:])) << unused >> unused
		l.edits, at = append(l.edits, e), e.end()
	}
	if c.Length >= ShortestCopy && copyBytes*(len(l.Copies)+1)+editBytes*len(l.edits) <= len(f.text) {
		l.Copies = append(l.Copies, c)
		return c.Length
	}
	l.edits = l.edits[:had]
	return 0
}

func (f *Finder) blockAt(offset int64) int {
	return sort.Search(len(f.blocks), func(i int) bool { return f.blocks[i].end > offset })
}

func (f *Finder) marks(l *Link) []byte {
	var marks []uint32
	for _, c := range l.Copies {
		source := l.Source(c)
		if source < 0 {
			marks = append(marks, BaseMark(f.base.record))
			continue
		}
		for _, b := range f.blocks[f.blockAt(source) : f.blockAt(source+int64(c.Length)-1)+1] {
			if !slices.Contains(marks[max(len(marks)-8, 0):], b.mark) { // most are there already
				marks = append(marks, b.mark)
			}
		}
	}
	slices.Sort(marks)
	coded, _ := binary.Append(nil, binary.LittleEndian, slices.Compact(marks)) // which takes any slice of numbers
	return coded
}
