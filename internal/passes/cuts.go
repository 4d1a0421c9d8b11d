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
	work       []walk
}

// A reach is a phrase, and the indexes in the batch of its first byte and of the byte after it.
type reach struct {
	start, end int32
	node       Node
}

// A walk shortens reaches[reach], and has got as far as node. bound is the latest start
// in contractReaches, and how many bytes are left to drop from the back in trim.
type walk struct {
	reach, bound int32
	node         Node
}

// cut writes the phrases whose ends the batch has settled.
func (p *Parser) cut() {
	limit := p.limit - p.base
	p.findReaches(limit)
	p.contractReaches(limit)
	if p.scanned == p.dict.end { // an empty phrase marks the last cut
		p.reaches = append(p.reaches, reach{int32(len(p.windows)), int32(len(p.windows)), Root})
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
	waiting.start -= int32(len(p.windows) - 1)
	waiting.end -= int32(len(p.windows) - 1)
	p.reaches = append(p.reaches[:0], waiting)
}

// findReaches lists the last window that starts within each limit.
func (p *Parser) findReaches(limit int) {
	reaches, windows := p.reaches[:cap(p.reaches)], p.windows
	count, limit := p.findEnds(reaches, limit)
	if p.scanned == p.dict.end && limit < len(windows) {
		reaches[count].end = int32(len(windows))
		count++
	}
	p.reaches, p.limit = reaches[:count], p.base+limit
}

func (p *Parser) findEnds(reaches []reach, limit int) (count, lastLimit int) {
	count, windows, literal := 1, p.windows, p.dict.literal
	for at := 1; at < len(windows); at++ {
		reaches[count].end = int32(at)
		over, next := 0, at+literal
		if at-p.length(windows[at]) >= limit {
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
	reaches, windows, links, words := p.reaches, p.windows, p.links, p.dict.trie.table.Words
	work, left, limit := p.work, 0, int32(firstLimit)
	for i := 1; i < len(reaches); i++ {
		r := &reaches[i]
		w := windows[r.end-1]
		r.start, r.node = r.end-int32(p.length(w)), w.node()
		work[left] = walk{int32(i), limit, r.node}
		left += isPositive(limit - r.start)
		limit = r.end + int32(p.dict.literal)
	}
	for left > 0 {
		work, left = work[:left], 0
		for i := range work { // by itself, so that the cache misses overlap
			work[i].node = Node(links[work[i].node] & links.nodeMask())
		}
		for _, w := range work {
			r := &reaches[w.reach]
			start, bestStart, best := r.end-int32(p.length(links.window(w.node))), r.start, r.node
			if (w.bound-start)|(r.end-1-int32(words[w.node]%edge.Stamps)) >= 0 { // the suffix starts in time, and its stamp allows it
				bestStart, best = start, w.node
			}
			r.start, r.node, work[left] = bestStart, best, w
			left += isPositive(w.bound - start)
		}
	}
}

// trim turns each reach but the last into its prefix that ends where the next starts.
func (p *Parser) trim(reaches []reach) {
	forward, literal := &p.dict.trie, int32(p.dict.literal)
	work, left := p.work, 0
	for i, r := range reaches[:len(reaches)-1] {
		excess := r.end + literal - reaches[i+1].start
		work[left] = walk{int32(i), excess, r.node}
		left += isPositive(excess)
	}
	for left > 0 {
		work, left = work[:left], 0
		for _, w := range work {
			parent, _ := forward.Edge(w.node)
			reaches[w.reach].node, work[left] = parent, walk{w.reach, w.bound - 1, parent}
			left += isPositive(w.bound - 1)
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
		cuts[i] = p.newCut(p.base+int(r.start), cuts[i].Value, known)
		if at := uint(r.start); at <= uint(last) {
			known = uint32(p.knownAt[at]) + uint32(p.batchFirst)
		} else {
			known = p.searchKnown(p.base + int(r.start))
		}
	}
	p.startKnown, p.stopped = known, !p.emit(cuts)
}

// searchKnown returns how many entries were added before the byte at pos.
func (p *Parser) searchKnown(pos int) uint32 {
	count, _ := slices.BinarySearch(p.dict.added[p.first:], int32(pos))
	return uint32(p.first + count)
}
