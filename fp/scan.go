package fp

import (
	"flexz/internal/arena"
	"flexz/trie"
)

// largestBatch keeps a batch's tables in the cache.
const largestBatch = 32 << 10

// A scanner notes the window after each byte: the longest usable phrase that ends
// there. Its tables are for one batch. Index 0 is the last byte of the batch before,
// and index i is text[base+i].
type scanner struct {
	base, scanned int
	known         int // entries that were added before scanned
	// inputs has each byte, and above it how many entries were added before it. Those
	// are the ones that may end at it.
	inputs  []uint32
	windows []uint32 // as entries
	lanes   lanes
}

func (p *passes) startScan(start int) {
	nodes, _ := p.dict.Entries()
	size := 1 + min(largestBatch, 4*cap(nodes), len(p.text)-start)
	// A lane that is done stands one past its end.
	p.inputs, p.windows = arena.Sized(p.inputs, size+1)[:1:size+1], arena.Sized(p.windows, size+1)[:1:size+1]
	p.scanned, p.known, p.inputs[0], p.windows[0] = start, p.first, uint32(p.first)<<8, 0
}

// scan does the next batch.
func (p *passes) scan() {
	last, size := len(p.inputs)-1, min(cap(p.inputs)-2, p.dict.End()-p.scanned)
	p.inputs[0], p.windows[0] = p.inputs[last], p.windows[last]
	p.base, p.scanned = p.scanned-1, p.scanned+size
	p.inputs, p.windows = p.inputs[:1+size], p.windows[:1+size]
	p.fillInputs()

	// A lane starts with an empty window, which may be wrong. It is right from where the
	// true window no longer reaches back before the lane.
	at, length := 1, size/laneCount
	if length >= shortestLane {
		p.scanInLanes(length)
		for lane := range laneCount {
			at = max(at, 1+lane*length)
			for start := 1 + lane*length; at < start+length; {
				depth := p.step(at)
				if at++; at-depth >= start {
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

func (p *passes) fillInputs() {
	_, added := p.dict.Entries()
	inputs, text := p.inputs[1:], p.text[p.base+1:p.scanned]
	known := uint32(p.known) << 8
	clear(inputs)
	for ; p.known < len(added) && int(added[p.known]) < p.scanned; p.known++ {
		inputs[int(added[p.known])-p.base-1] = 1 << 8
	}
	for i, b := range text[:len(inputs)] {
		inputs[i], known = known|uint32(b), known+inputs[i]
	}
}

// step takes the window over the byte at an index, and returns its length. A suffix
// that is too young needs no test, since its children are younger still.
func (p *passes) step(at int) (depth int) {
	nodes, _ := p.dict.Entries()
	forward, b, known := p.dict.Trie(), byte(p.inputs[at]), p.inputs[at]>>8
	for n := nodes[p.windows[at-1]]; ; n = trie.Node(p.links[n]) {
		if child, found := forward.Extend(n, b); found && p.entryOf[child] < known {
			p.windows[at] = p.entryOf[child]
			return int(p.depths[p.windows[at]])
		}
		if n == trie.Root {
			p.windows[at] = 0
			return 0
		}
	}
}
