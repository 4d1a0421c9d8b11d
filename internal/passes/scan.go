package passes

import (
	"flexz/internal/edge"
)

// largestBatch keeps a batch's tables in the cache. Its lanes' windows are an odd
// number of cache lines apart, or they would all compete for the same few places there.
const largestBatch = laneCount*33*16 + laneReach

const _ = uint(edge.Ages - 3 - largestBatch) // every index must fit an age

// A scanner notes the window after each byte: the longest usable phrase that ends
// there. Its tables are for one batch. Index 0 is the last byte of the batch before,
// and index i is text[base+i].
//
// A phrase may end at a byte only if it was added before that. So a node's age in
// the trie is the first index at which it may end: 0 if it is older than the batch,
// and above every index if it is younger.
type scanner struct {
	base, scanned int
	// The entries from aging up to known are those that were added in the batch.
	aging, known int
	windows      []Node
	knownAt      []uint16 // by index: how many of those were added before it
	edges        []uint32
	lanes        *lanes
}

// scan does the next batch.
func (p *Parser) scan() {
	size := min(cap(p.windows)-1, p.dict.end-p.scanned)
	p.windows[0] = p.windows[len(p.windows)-1]
	p.base, p.scanned, p.windows = p.scanned-1, p.scanned+size, p.windows[:1+size]
	p.setAges()

	// A lane starts with an empty window, which may be wrong. It is right from where the
	// true window no longer reaches back before the lane.
	at, length := 1, (size-laneReach)/laneCount
	if length >= shortestLane {
		edges := p.scanInLanes(length)
		for i, end := range edges[1:] {
			start := int(edges[i])
			for at = start; at < int(end); at++ {
				if p.step(at); at+1-int(p.depths[p.windows[at]]) >= start {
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

func (p *Parser) setAges() {
	nodes, added := p.dict.nodes, p.dict.added
	words, marks := p.dict.trie.table.Words, p.knownAt[:len(p.windows)]
	for ; p.aging < p.known && int(added[p.aging]) < p.base; p.aging++ {
		words[nodes[p.aging]] &^= edge.Ages - 1
	}
	clear(marks)
	known := p.aging
	for ; known < len(added) && int(added[known]) < p.scanned; known++ {
		at, word := uint32(int(added[known])-p.base), &words[nodes[known]]
		*word = *word&^(edge.Ages-1) | (at + 1)
		marks[at] = 1
	}
	if p.known = known; known == p.aging {
		return
	}
	before := uint16(0)
	for at, mark := range marks {
		marks[at], before = before, before+mark
	}
}

// step takes the window over the byte at an index. A suffix that is too young needs
// no test, since its children are younger still.
func (p *Parser) step(at int) {
	forward, b := &p.dict.trie, p.dict.text[p.base+at]
	for n := p.windows[at-1]; ; n = p.links[n] {
		if child := forward.Extend(n, b); child != Root && int(forward.table.Words[child]%edge.Ages) <= at {
			p.windows[at] = child
			return
		}
		if n == Root {
			p.windows[at] = Root
			return
		}
	}
}
