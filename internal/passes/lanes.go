package passes

import (
	"slices"

	"flexz/internal/edge"
)

// Each step of a window waits for a load, and whether it extends cannot be predicted.
// So a batch is split among lanes, whose windows take steps in turns, with no branch.
const (
	laneCount    = 64
	shortestLane = 16 // bytes; with fewer for each lane, scan uses none
	// laneSteps is how many steps the lanes take between checks of whether all are done.
	laneSteps = 16
	// laneReach is how many bytes the assembly reads at once, and so how far past a lane's end.
	laneReach = 4
)

// lanes is laid out for the assembly, which takes a vector of lanes at a time.
type lanes struct {
	nodes, probes [laneCount]uint32 // each window, and its failed probes in units of edge.Probe
	at, ends      [laneCount]uint32 // each lane's next index in the batch, and the one at which it stops
	// What the last step left to the next: the index at which to note the window, and
	// firstChild, or 0 if the window has to contract.
	before, stays [laneCount]uint32
	// The present step's probe: the word that it seeks, where it looks, and what it finds.
	checks, slots, words [laneCount]uint32
	ahead                [laneCount]uint32 // the next byte; above it the assembly keeps those that follow
}

func (l *lanes) start(i int, at, end uint32) {
	l.nodes[i], l.probes[i], l.stays[i], l.before[i], l.at[i], l.ends[i] = uint32(Root), 0, 0, at, at, end
}

// scanInLanes fills the windows from index 1 on, in pieces that each start from an
// empty window, and returns the indexes that bound the pieces. The first window of
// each piece, and the window after the last piece, may get any value.
func (p *Parser) scanInLanes(length int) (edges []uint32) {
	l, edges := p.lanes, append(p.edges[:0], 1)
	for i := range laneCount {
		l.start(i, edges[i], edges[i]+uint32(length))
		edges = append(edges, l.ends[i])
	}
	for sharing := true; l.before != l.ends; {
		l.step(laneSteps, p.dict.trie.table, p.links, p.dict.text[p.base+1:p.scanned], p.windows)
		for i := 0; i < laneCount && sharing; i++ {
			if l.before[i] != l.ends[i] {
				continue
			}
			if sharing = l.share(i); sharing {
				edges = append(edges, l.at[i])
			}
		}
	}
	slices.Sort(edges)
	p.edges = edges
	return edges
}

// share gives an idle lane half of what the slowest lane has left, unless the halves
// would be under twice shortestLane.
func (l *lanes) share(idle int) bool {
	slowest, most := 0, uint32(0)
	for i := range laneCount {
		if left := l.ends[i] - l.at[i]; left > most {
			slowest, most = i, left
		}
	}
	if most < 4*shortestLane {
		return false
	}
	middle := l.ends[slowest] - most/2
	l.start(idle, middle, l.ends[slowest])
	l.ends[slowest] = middle
	return true
}

// stepGo takes count steps in each lane. A step notes the window, and contracts it to
// its link if it is known not to extend. Then it makes one probe for the window's child. If
// the child's stamp allows, the window extends to it. If the child is absent or not yet
// usable, the next step contracts; an empty window moves on a byte. If the slot holds
// another edge, the next step probes on. Index 1 is text[0].
//
// count is a multiple of laneReach, or else it is 1, text is nil, and the bytes are in ahead.
func (l *lanes) stepGo(count int, table edge.Slots, links links, text []byte, windows []window) {
	for range count {
		l.fetch(links, text)
		l.contract(links.nodeMask(), links.labelMask(), windows)
		l.probe(table)
		l.move()
	}
}

// fetch is a loop by itself, so that the cache misses overlap.
func (l *lanes) fetch(links links, text []byte) {
	for i, node := range &l.nodes {
		l.words[i] = links[node]
		if text != nil {
			l.ahead[i] = uint32(text[l.at[i]-1])
		}
	}
}

// contract and move have no branch: each condition picks between two values that are at hand.
func (l *lanes) contract(nodeMask, labelMask uint32, windows []window) {
	for i := range laneCount {
		node, word, probes, b := l.nodes[i], l.words[i], l.probes[i], byte(l.ahead[i])
		// A step that does not move on is followed by one that writes here again.
		windows[l.before[i]] = window(node | word&lengthMask)
		if link := word & nodeMask; word&(l.stays[i]>>(uint32(b)&labelMask&7)) == 0 {
			node, probes = link, 0
		}
		l.nodes[i], l.probes[i], l.checks[i] = node, probes, edge.Check(b)+probes
	}
}

func (l *lanes) probe(table edge.Slots) {
	_, _ = l.at[0], table.Words[0]
	for i := range laneCount {
		slot := table.Slot(l.nodes[i], byte(l.checks[i]/edge.Stamps), l.probes[i]/edge.Probe)
		l.slots[i], l.words[i] = uint32(slot), table.Words[slot]
	}
}

func (l *lanes) move() {
	for i := range laneCount {
		node, at, stamp, probes := l.nodes[i], l.at[i], l.words[i]-l.checks[i], l.probes[i]+edge.Probe
		unsettled := min(l.words[i], stamp/edge.Stamps, edge.LastProbe-probes) // 0 unless another probe is due
		next, slot, stays, after := node, l.slots[i], uint32(firstChild), min(at+1, l.ends[i])
		if unsettled == 0 {
			probes, stays = 0, 0
		}
		if stamp <= at {
			next, stays = slot, firstChild
		}
		if unsettled|node == 0 {
			stamp = 0
		}
		if stamp > at {
			after = at
		}
		l.nodes[i], l.probes[i], l.stays[i], l.before[i], l.at[i] = next, probes, stays, at, after
	}
}
