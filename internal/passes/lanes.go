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
	// laneReach is how far past its end a lane may read the text.
	laneReach = 4
)

// lanes is laid out for the assembly, which takes a vector of lanes at a time.
type lanes struct {
	nodes, probes [laneCount]uint32 // each window, and its failed probes in units of edge.Probe
	at, ends      [laneCount]uint32 // each lane's next index in the batch, and the one at which it stops
	// The present step's probe: the word that it seeks, where it looks, and what it finds.
	checks, slots, words [laneCount]uint32
	_                    [laneCount]uint32 // the assembly keeps at here, as it was before the step
}

// scanInLanes fills the windows from index 1 on, in pieces that each start from an
// empty window, and returns the indexes that bound the pieces. The first window of
// each piece, and the window after the last piece, may get any value.
func (p *Parser) scanInLanes(length int) (edges []uint32) {
	l, edges := p.lanes, append(p.edges[:0], 1)
	for i := range laneCount {
		l.nodes[i], l.probes[i], l.at[i], l.ends[i] = uint32(Root), 0, edges[i], edges[i]+uint32(length)
		edges = append(edges, l.ends[i])
	}
	for sharing := true; l.at != l.ends; {
		l.step(p.dict.trie.table, p.links, p.dict.text[p.base+1:p.scanned], p.windows)
		for i := 0; i < laneCount && sharing; i++ {
			if l.at[i] != l.ends[i] {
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
	l.nodes[idle], l.probes[idle], l.at[idle], l.ends[idle] = uint32(Root), 0, middle, l.ends[slowest]
	l.ends[slowest] = middle
	return true
}

// stepGo takes laneSteps steps in each lane. A step makes one probe for the window's
// child. If the child's stamp allows, the window extends to it. If the child is absent or
// not yet usable, the window contracts to its link, or moves on a byte if it is empty.
// If the slot holds another edge, the next step probes on. Index 1 is text[0].
func (l *lanes) stepGo(table edge.Slots, links []Node, text []byte, windows []Node) {
	for range laneSteps {
		l.probe(table, text)
		l.move(links, windows)
	}
}

func (l *lanes) probe(table edge.Slots, text []byte) {
	_, _ = l.at[0], table.Words[0]
	for i := range laneCount {
		b, probes := text[l.at[i]-1], l.probes[i]
		slot := table.Slot(l.nodes[i], b, probes/edge.Probe)
		l.checks[i], l.slots[i], l.words[i] = edge.Check(b)+probes, uint32(slot), table.Words[slot]
	}
}

// move has no branch: each condition picks between two values that are at hand.
func (l *lanes) move(links, windows []Node) {
	for i := range laneCount {
		node, at, stamp, probes := l.nodes[i], l.at[i], l.words[i]-l.checks[i], l.probes[i]+edge.Probe
		unsettled := min(l.words[i], stamp/edge.Stamps, edge.LastProbe-probes) // 0 unless another probe is due
		next, slot, after := uint32(links[node]), l.slots[i], min(at+1, l.ends[i])
		if unsettled != 0 {
			next = node
		}
		if stamp <= at {
			next = slot
		}
		// A step that does not move on is followed by one that writes here again.
		windows[at], l.nodes[i] = Node(next), next
		if unsettled|node == 0 {
			stamp = 0
		}
		if stamp > at {
			after = at
		}
		if unsettled == 0 {
			probes = 0
		}
		l.at[i], l.probes[i] = after, probes
	}
}
