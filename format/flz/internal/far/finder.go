package far

import (
	"slices"
	"sort"

	"flexz/internal/arena"
	"flexz/internal/prefix"
)

const (
	// An anchor is a place where a hash of the last 32 bytes has some bits clear,
	// so two copies of a text have theirs at the same places.
	closestSpacing = 64
	mostSlots      = 1 << 24
	// The first smallContents bytes have a table that suits them, not the window.
	smallContents = 256 << 10

	// A copy costs about eight bytes, and hides its text from the block's own
	// dictionary. One that only resumes the last copy costs less.
	shortestNew = 192
	// Text that recurs within a block is cheaper for the block's dictionary. So a
	// copy under shortestRepeated is taken once only. A period under shortestPeriod
	// is copied throughout or not at all, whichever costs less at copyCost a copy.
	shortestRepeated = 512
	shortestPeriod   = 1 << 16
	copyCost         = 16
	// resumeWithin is how far after a copy the same distance is tried again.
	resumeWithin = 64
	// mostOverlap is how far a copy may reach back over earlier ones, to replace them.
	mostOverlap = 1 << 12
)

var gear = func() (table [256]uint64) {
	state := uint64(1)
	for i := range table {
		state = state*6364136223846793005 + 1442695040888963407
		table[i] = (state ^ state>>29) * 0x9E3779B97F4A7C15
	}
	return table
}()

// An anchor is a hash, and the position after its bytes modulo 2^32.
type anchor struct{ hash, position uint32 }

type block struct {
	end  int64
	mark uint32
}

// A Finder finds the copies for an archive's blocks, one after the other. The
// zero value is ready for Reset, and takes no memory until the first block.
type Finder struct {
	history History
	slots   []anchor
	blocks  []block // those in the window

	text    []byte
	anchors []anchor
	copies  []Copy
	warmed  uint32 // keeps early loads from being optimized away
}

func slotsFor(window int64) int { return int(min(window/closestSpacing, mostSlots)) }

// FinderMemory returns the most bytes that a Finder takes for size bytes of contents.
func FinderMemory(window, size int64, blockSize int) int64 {
	return HistoryMemory(window, size) + 8*int64(slotsFor(window)) + int64(blockSize)
}

// Reset starts an archive, with a window of at most 2^31 bytes.
func (f *Finder) Reset(window int64) {
	f.history.Reset(window, 0)
	f.slots, f.blocks = f.slots[:0], f.blocks[:0]
}

// Link returns the link for the next block, less its FreshSum.
func (f *Finder) Link(text []byte, textSum uint32) Link {
	offset := f.history.end
	f.growSlots(offset + int64(len(text)))
	f.text, f.copies = text, f.copies[:0]
	f.findAnchors()
	f.findCopies()
	link := NewLink(offset, len(text), f.copies, f.marks())

	f.history.Append(text)
	first, end := f.history.Bounds()
	f.blocks = append(f.blocks[f.blockAt(first):], block{end, Mark(offset, textSum)})
	f.text = nil
	return link
}

// growSlots makes the table fit for size bytes of contents.
func (f *Finder) growSlots(size int64) {
	count := slotsFor(f.history.window)
	if size <= smallContents {
		count = slotsFor(smallContents)
	}
	if len(f.slots) == count {
		return
	}
	anchors := slices.Clone(f.slots)
	f.slots = arena.Zeroed(f.slots, count)
	for _, a := range anchors {
		if a != (anchor{}) {
			*f.slot(a) = a
		}
	}
}

func (f *Finder) blockAt(offset int64) int {
	return sort.Search(len(f.blocks), func(i int) bool { return f.blocks[i].end > offset })
}

func (f *Finder) marks() (marks []uint32) {
	for _, c := range f.copies {
		source := f.history.end + int64(c.Start) - c.Distance
		for _, b := range f.blocks[f.blockAt(source) : f.blockAt(source+int64(c.Length)-1)+1] {
			marks = append(marks, b.mark)
		}
	}
	slices.Sort(marks)
	return slices.Compact(marks)
}

func (f *Finder) findAnchors() {
	threshold := ^uint64(0) / uint64(f.history.window/int64(slotsFor(f.history.window)))
	anchors, base := f.anchors[:0], uint32(f.history.end)
	hash, next := uint64(0), 0
	for i, b := range f.text {
		hash = hash<<2 + gear[b]
		if hash < threshold && i >= next {
			anchors = append(anchors, anchor{uint32(hash * 0x9E3779B97F4A7C15 >> 32), base + uint32(i+1)})
			next = i + closestSpacing/4 // or a run of one byte could be all anchors
		}
	}
	f.anchors = anchors
}

func (f *Finder) slot(a anchor) *anchor { return &f.slots[uint64(a.hash)*uint64(len(f.slots))>>32] }

func (f *Finder) findCopies() {
	const batch = 64
	first, offset := f.history.Bounds()
	// Anchors in long copies enter the table last, so that the same text later in
	// this block is copied too.
	copied := f.anchors[:0]
	periodicTo := 0
	for i, a := range f.anchors {
		if i%batch == 0 { // let the cache misses overlap
			for _, ahead := range f.anchors[i:min(i+batch, len(f.anchors))] {
				f.warmed += f.slot(ahead).hash
			}
		}
		at, seen := int(a.position-uint32(offset)), f.slot(a)
		distance := int64(a.position - seen.position)
		if source := offset + int64(at) - distance; at > max(f.last().end(), periodicTo) && seen.hash == a.hash && first < source && source <= offset {
			switch c := f.extend(at, distance); {
			case int64(c.end()) == distance && c.end() < min(shortestPeriod, len(f.text)) && !f.isCopiedUpTo(c.Start):
				periodicTo = c.end()
				f.takePeriods(c)
			case c.end()-max(c.Start, f.last().end()) >= shortestNew:
				f.take(c)
			}
		}
		if last := f.last(); at <= last.end() && (last.Length >= shortestRepeated || at < last.Start) {
			copied = append(copied, a)
		} else {
			*seen = a
		}
	}
	for _, a := range copied {
		*f.slot(a) = a
	}
}

// isCopiedUpTo reports whether one copy covers about all of the block before pos. The
// block's dictionary then has nothing to lose by another.
func (f *Finder) isCopiedUpTo(pos int) bool {
	return len(f.copies) > 0 && pos-f.last().Length <= resumeWithin
}

func (f *Finder) last() Copy {
	if len(f.copies) == 0 {
		return Copy{}
	}
	return f.copies[len(f.copies)-1]
}

// take adds c in place of what it overlaps, and then goes on past small changes.
func (f *Finder) take(c Copy) {
	for len(f.copies) > 0 && c.Start < f.last().Start+ShortestCopy {
		f.copies = f.copies[:len(f.copies)-1]
	}
	if last := f.last(); c.Start < last.end() {
		f.copies[len(f.copies)-1].Length = c.Start - last.Start
	}
	f.copies = append(f.copies, c)
	for at := c.end() + 1; at < min(c.end()+resumeWithin, len(f.text)) && int64(at) < c.Distance; at++ {
		if n := f.lengthAhead(at, c.Distance); n >= shortestNew/2 {
			c = Copy{at, n, c.Distance}
			f.copies, at = append(f.copies, c), c.end()
		}
	}
}

// takePeriods copies all of a periodic text, if that pays. c is its first period,
// and ends there only because no source may reach into the block.
func (f *Finder) takePeriods(c Copy) {
	period := c.end()
	if c.Start > 0 || period < shortestNew {
		return
	}
	end := period + prefix.Common(f.text[period:], f.text)
	// Each further copy takes the last span bytes of the history.
	first, offset := f.history.Bounds()
	span := period
	for span < end-period && 2*int64(span) <= offset-first && f.lengthAhead(period, int64(period+2*span)) >= min(2*span, end-period) {
		span *= 2
	}
	if (end/span+2)*copyCost > period {
		return
	}
	f.copies = append(f.copies[:0], c)
	for at := period; at+ShortestCopy <= end; at += span {
		f.copies = append(f.copies, Copy{at, min(span, end-at), int64(at + span)})
	}
}

// extend returns the longest copy through at.
func (f *Finder) extend(at int, distance int64) Copy {
	floor := max(f.last().end()-mostOverlap, 0)
	first, offset := f.history.Bounds()
	start := at
	for start > floor && offset+int64(start)-distance > first {
		before := f.history.upTo(offset + int64(start) - distance)
		n := len(before)
		for n > 0 && start > floor && before[n-1] == f.text[start-1] {
			n, start = n-1, start-1
		}
		if n > 0 {
			break
		}
	}
	return Copy{start, at - start + f.lengthAhead(at, distance), distance}
}

func (f *Finder) lengthAhead(start int, distance int64) int {
	end := start
	for end < len(f.text) && int64(end) < distance {
		source := f.history.from(f.history.end + int64(end) - distance)
		n := prefix.Common(source, f.text[end:])
		end += n
		if n < len(source) {
			break
		}
	}
	return end - start
}
