package fp

import (
	"slices"

	"flexz/internal/arena"
	"flexz/internal/mask"
)

// A cutter makes the cuts from the windows. The next phrase may start anywhere up to
// a limit, which is where the longest phrase at the last cut ends, plus its literal.
// It reaches as far as the windows start within that limit, and starts as late as it can.
//
// Each loop here does one thing for all the phrases of a batch, with no branch that
// depends on the text.
type cutter struct {
	limit      int
	firstLimit int // the limit at the start of the batch, as an index in it
	// reaches has the longest phrase at each cut. The first is from the batch before,
	// and the last waits for the next, which will tell where it is cut.
	reaches    []reach
	start      int    // of the first, or -1 before there is one
	startKnown uint32 // entries that were added before that
	work       []walk
}

// A reach is a phrase, and the index in the batch of the byte after it.
type reach struct {
	end   int32
	entry uint32
}

// A walk shortens one of the reaches.
type walk struct{ reach, entry, depth uint32 }

func (p *passes) startCuts(start int) {
	size := cap(p.inputs) + 1
	p.reaches, p.work = arena.Sized(p.reaches, size)[:1], arena.Sized(p.work, size)
	p.limit, p.start = start, -1
}

// cut writes the phrases whose ends the batch has settled.
func (p *passes) cut() {
	p.findReaches()
	p.contractReaches()
	end := p.dict.End()
	if p.scanned == end { // an empty phrase marks the last cut
		p.reaches = append(p.reaches, reach{end: int32(end - p.base)})
	}
	reaches := p.reaches
	if p.start < 0 { // there was no phrase before
		if reaches = reaches[1:]; len(reaches) == 0 {
			return
		}
		p.start, p.startKnown = p.base+p.startOf(reaches[0]), uint32(p.first)
	}
	waiting := reaches[len(reaches)-1]
	p.trim(reaches)
	for i, r := range reaches[:len(reaches)-1] {
		cut := int(reaches[i+1].end)
		p.write(p.start, p.base+cut, r.entry, p.startKnown)
		p.start, p.startKnown = p.base+cut, p.knownAt(cut)
	}
	waiting.end -= int32(len(p.inputs) - 1)
	p.reaches = append(p.reaches[:0], waiting)
}

func (p *passes) startOf(r reach) int { return int(r.end) - int(p.depths[r.entry]) }

// findReaches lists the last window that starts within each limit.
func (p *passes) findReaches() {
	reaches, windows, depths := p.reaches[:cap(p.reaches)], p.windows, p.depths
	count, limit, literal := 1, p.limit-p.base, p.literal
	p.firstLimit = limit
	for at := 1; at < len(windows); at++ {
		reaches[count] = reach{int32(at), windows[at-1]}
		over, next := 0, at+literal
		if at+1-int(depths[windows[at]]) > limit {
			over, limit = 1, next
		}
		count += over
	}
	if end := len(windows); p.scanned == p.dict.End() && limit < end {
		reaches[count] = reach{int32(end), windows[end-1]}
		count++
	}
	p.reaches, p.limit = reaches[:count], p.base+limit
}

// contractReaches makes each the shortest usable suffix that starts within its limit.
func (p *passes) contractReaches() {
	reaches, entries, depths, inputs := p.reaches, p.entries, p.depths, p.inputs
	work, left, limit := p.work, uint32(0), int32(p.firstLimit)
	for i := 1; i < len(reaches); i++ {
		r := reaches[i]
		work[left] = walk{uint32(i), r.entry, uint32(r.end - limit)}
		left -= mask.Below(uint32(r.end-limit), uint32(depths[r.entry]))
		limit = r.end + int32(p.literal)
	}
	for left > 0 {
		work, left = work[:left], 0
		for _, w := range work {
			r, suffix := &reaches[w.reach], entries[w.entry].suffix
			depth := uint32(depths[suffix])
			r.entry = mask.Select(mask.Below(suffix, inputs[r.end-1]>>8)&^mask.Below(depth, w.depth), suffix, r.entry)
			work[left] = walk{w.reach, suffix, w.depth}
			left -= mask.Below(w.depth, depth)
		}
	}
}

// trim turns each reach but the last into its prefix that ends where the next starts,
// and each one's end into its start.
func (p *passes) trim(reaches []reach) {
	entries, work, left := p.entries, p.work, uint32(0)
	end := reaches[0].end + int32(p.literal)
	for i := 1; i < len(reaches); i++ {
		start := int32(p.startOf(reaches[i]))
		work[left] = walk{reach: uint32(i - 1), depth: uint32(end - start)}
		left -= mask.Below(0, uint32(end-start))
		end, reaches[i].end = reaches[i].end+int32(p.literal), start
	}
	for left > 0 {
		work, left = work[:left], 0
		for _, w := range work {
			r := &reaches[w.reach]
			r.entry = entries[r.entry].parent
			work[left] = walk{reach: w.reach, depth: w.depth - 1}
			left -= mask.Below(1, w.depth)
		}
	}
}

// knownAt returns how many entries were added before the byte at an index.
func (p *passes) knownAt(at int) uint32 {
	if uint(at) < uint(len(p.inputs)) {
		return p.inputs[at] >> 8
	}
	_, added := p.dict.Entries()
	count, _ := slices.BinarySearch(added[p.first:], int32(p.base+at))
	return uint32(p.first + count)
}
