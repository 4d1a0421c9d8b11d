package passes

import (
	"flexz/internal/edge"
)

// largestBatch keeps a batch's tables in the cache. Each lane gets 33 cache lines of 16
// windows. With an even number, the lanes would compete for the same few cache sets.
const largestBatch = laneCount*33*16 + laneReach

const _ = uint(edge.Stamps - 3 - largestBatch) // every index must fit a stamp

// A scanner notes the window after each byte: the longest usable phrase that ends
// there. Its tables are for one batch. Index 0 is the last byte of the batch before,
// and index i is text[base+i].
//
// A phrase may end at a byte only if it was added at an earlier one. So a node's stamp in
// the trie is the first index at which its phrase may end: 0 if it was added before the
// batch, and above every index if it was added after.
type scanner struct {
	base, scanned int // positions in the text; scanned is where the batch ends
	// The entries from batchFirst up to known are those that were added in the batch.
	batchFirst, known int
	windows           []window
	knownAt           []uint16 // by index: how many of those entries were added before its byte
	edges             []uint32 // scanInLanes keeps its result here
	lanes             *lanes
}

// scan does the next batch.
func (p *Parser) scan() {
	size := min(cap(p.windows)-1, p.dict.end-p.scanned)
	p.windows[0] = p.windows[len(p.windows)-1]
	p.base, p.scanned, p.windows = p.scanned-1, p.scanned+size, p.windows[:1+size]
	p.setStamps()

	// A lane starts with an empty window, so its first windows may be too short. step
	// corrects them, until the true window starts within the lane's piece of the batch.
	at, length := 1, (size-laneReach)/laneCount
	if length >= shortestLane {
		edges := p.scanInLanes(length)
		for i, end := range edges[1:] {
			start := int(edges[i])
			for at = start; at < int(end); at++ {
				if p.step(at); at+1-p.length(p.windows[at]) >= start {
					break
				}
			}
		}
		at = 1 + laneCount*length
	}
	for ; at <= size; at++ {
		p.step(at)
	}
}

// setStamps sets the stamps and knownAt for a new batch.
func (p *Parser) setStamps() {
	nodes, added := p.dict.nodes, p.dict.added
	words, marks := p.dict.trie.table.Words, p.knownAt[:len(p.windows)]
	for ; p.batchFirst < p.known && int(added[p.batchFirst]) < p.base; p.batchFirst++ {
		words[nodes[p.batchFirst]] &^= edge.Stamps - 1
	}
	clear(marks)
	known := p.batchFirst
	for ; known < len(added) && int(added[known]) < p.scanned; known++ {
		at, word := uint32(int(added[known])-p.base), &words[nodes[known]]
		*word = *word&^(edge.Stamps-1) | (at + 1)
		marks[at] = 1
	}
	if p.known = known; known == p.batchFirst {
		return
	}
	before := uint16(0)
	for at, mark := range marks {
		marks[at], before = before, before+mark
	}
}

// step sets windows[at] from the window before. Only the child's stamp needs a test: if
// the suffix n was added too late, so were its children.
func (p *Parser) step(at int) {
	forward, b := &p.dict.trie, p.dict.text[p.base+at]
	for n := p.windows[at-1].node(); ; n = Node(p.links[n] & p.links.nodeMask()) {
		if child := forward.Extend(n, b); child != Root && int(forward.table.Words[child]%edge.Stamps) <= at {
			p.windows[at] = p.links.window(child)
			return
		}
		if n == Root {
			p.windows[at] = 0
			return
		}
	}
}
