package passes

import (
	"slices"

	"flexz/internal/edge"
)

// A cutter makes the cuts from the windows. The next phrase may start no later than a
// limit: where the longest phrase at the last cut ends, plus its literal. Of the windows
// that start by then the cutter takes the one that ends last, and of that window's usable
// suffixes the shortest that still starts by then.
//
// Each loop here does one thing for all the phrases of a batch, with no branch that
// depends on the text.
type cutter struct {
	limit int // as a position in the text
	// reaches has the longest phrase at each cut. reaches[0] is left from the batch before.
	// The last one waits for the next batch, which will tell where it is cut.
	reaches []reach
	// startKnown is how many entries were added before reaches[0] starts. It is 0 while
	// reaches[0] holds no phrase, at the start of a stretch.
	startKnown uint32
	lengths    []uint16 // of the windows
	work       []walk
}

// A reach is a phrase, and the index in the batch of the byte after it. After trim,
// end holds the phrase's start instead.
type reach struct {
	end  int32
	node Node
}

// A walk shortens reaches[reach], and has got as far as node. bytes is how many more it
// may drop from the front in contractReaches, or must drop from the back in trim.
type walk struct {
	reach, bytes int32
	node         Node
}

// cut writes the phrases whose ends the batch has settled.
func (p *Parser) cut() {
	limit := p.limit - p.base
	p.findReaches(limit)
	p.contractReaches(limit)
	if p.scanned == p.dict.end { // an empty phrase marks the last cut
		p.reaches = append(p.reaches, reach{end: int32(len(p.windows))})
	}
	reaches := p.reaches
	if p.startKnown == 0 {
		if reaches = reaches[1:]; len(reaches) == 0 {
			return
		}
		p.startKnown = uint32(p.first)
	}
	waiting := reaches[len(reaches)-1]
	p.trim(reaches)
	p.writeReaches(reaches)
	waiting.end -= int32(len(p.windows) - 1)
	p.reaches = append(p.reaches[:0], waiting)
}

// findReaches lists the last window that starts within each limit.
func (p *Parser) findReaches(limit int) {
	reaches, windows, depths := p.reaches[:cap(p.reaches)], p.windows, p.depths
	lengths := p.lengths[:len(windows)]
	for at, window := range windows { // by itself, so that the cache misses overlap
		lengths[at] = depths[window]
	}
	count, limit := findEnds(reaches, lengths, limit, p.dict.literal)
	for i := 1; i < count; i++ {
		reaches[i].node = windows[reaches[i].end-1]
	}
	if end := len(p.windows); p.scanned == p.dict.end && limit < end {
		reaches[count] = reach{int32(end), windows[end-1]}
		count++
	}
	p.reaches, p.limit = reaches[:count], p.base+limit
}

func findEnds(reaches []reach, lengths []uint16, limit, literal int) (count, lastLimit int) {
	count = 1
	for at := 1; at < len(lengths); at++ {
		reaches[count].end = int32(at)
		over, next := 0, at+literal
		if at-int(lengths[at]) >= limit {
			over, limit = 1, next
		}
		count += over
	}
	return count, limit
}

// isPositive returns 1 if n > 0, and otherwise 0, without a branch.
func isPositive(n int32) int { return int(uint32(-n) >> 31) }

// contractReaches replaces each reach by its shortest usable suffix that starts within
// its limit.
func (p *Parser) contractReaches(firstLimit int) {
	reaches, links, depths, words := p.reaches, p.links, p.depths, p.dict.trie.table.Words
	work, left, limit := p.work, 0, int32(firstLimit)
	for i := 1; i < len(reaches); i++ {
		r := reaches[i]
		spare := limit - r.end + int32(depths[r.node])
		work[left], limit = walk{int32(i), spare, r.node}, r.end+int32(p.dict.literal)
		left += isPositive(spare)
	}
	for left > 0 {
		work, left = work[:left], 0
		for _, w := range work {
			r, suffix := &reaches[w.reach], links[w.node]
			spare, best := w.bytes-int32(depths[w.node])+int32(depths[suffix]), r.node
			if spare|(r.end-1-int32(words[suffix]%edge.Stamps)) >= 0 { // suffix starts in time, and its stamp allows it
				best = suffix
			}
			r.node, work[left] = best, walk{w.reach, spare, suffix}
			left += isPositive(spare)
		}
	}
}

// trim turns each reach but the last into its prefix that ends where the next starts,
// and stores the start of each reach but the first in its end.
func (p *Parser) trim(reaches []reach) {
	forward, depths, literal := &p.dict.trie, p.depths, int32(p.dict.literal)
	work, left, end := p.work, 0, reaches[0].end+literal
	for i := 1; i < len(reaches); i++ {
		r := &reaches[i]
		start := r.end - int32(depths[r.node])
		work[left] = walk{int32(i - 1), end - start, reaches[i-1].node}
		left += isPositive(end - start)
		end, r.end = r.end+literal, start
	}
	for left > 0 {
		work, left = work[:left], 0
		for _, w := range work {
			parent, _ := forward.Edge(w.node)
			reaches[w.reach].node, work[left] = parent, walk{w.reach, w.bytes - 1, parent}
			left += isPositive(w.bytes - 1)
		}
	}
}

func (p *Parser) writeReaches(reaches []reach) {
	cuts, entries := p.cuts[:len(reaches)-1], p.entries
	for i, r := range reaches[:len(cuts)] { // by itself, so that the cache misses overlap
		cuts[i].Value = entries[r.node]
	}
	known, last := p.startKnown, len(p.windows)-1
	for i, r := range reaches[1:][:len(cuts)] {
		cuts[i] = p.newCut(p.base+int(r.end), cuts[i].Value, known)
		if at := uint(r.end); at <= uint(last) {
			known = uint32(p.knownAt[at]) + uint32(p.batchFirst)
		} else {
			known = p.searchKnown(p.base + int(r.end))
		}
	}
	p.startKnown, p.stopped = known, !p.emit(cuts)
}

// searchKnown returns how many entries were added before the byte at pos.
func (p *Parser) searchKnown(pos int) uint32 {
	count, _ := slices.BinarySearch(p.dict.added[p.first:], int32(pos))
	return uint32(p.first + count)
}
