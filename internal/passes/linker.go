package passes

import (
	"slices"

	"flexz/internal/arena"
	"flexz/internal/edge"
)

// A linker finds what reversetrie's Contract would return for all the phrases of a
// finished trie at once, without building their reversals. These links are the failure
// function of Aho and Corasick, and are found as theirs is: a phrase's link is the
// first of its parent's links, followed one after the other, that can be extended by
// the phrase's last byte. That takes time linear in the phrases' total length.
//
// The zero value is ready, and keeps its memory from one trie to the next.
type linker struct {
	byDepth []Node
	ends    []int32 // by depth: where the nodes of that depth end in byDepth
	work    [256]search
}

// A search looks for the link of node, by extending a suffix of node's parent. check is
// an edge.Check of node's last byte, and has the number of the probe to make.
type search struct {
	node, suffix Node
	check        uint32
	slot, word   uint32 // where that probe looked, and what it found
}

// Link sets links[n], for each of forward's nodes, to the longest proper suffix of n
// that is a node. nodes lists them all, and depths their lengths.
func (l *linker) Link(links []Node, forward *flatTrie, nodes []Node, depths []uint16) {
	l.sort(nodes, depths)
	start := int32(0)
	for depth, end := range l.ends {
		for part := range slices.Chunk(l.byDepth[start:end], len(l.work)) {
			if depth > 1 {
				l.link(links, forward, part)
				continue
			}
			for _, n := range part {
				links[n] = Root
			}
		}
		start = end
	}
}

// sort puts the shortest phrases first, as each needs the links of shorter ones.
func (l *linker) sort(nodes []Node, depths []uint16) {
	ends := arena.Zeroed(l.ends, int(slices.Max(depths))+1)
	for _, depth := range depths {
		ends[depth]++
	}
	sum := int32(0)
	for depth, count := range ends {
		ends[depth], sum = sum, sum+count
	}
	byDepth := arena.Sized(l.byDepth, cap(nodes))
	for i, n := range nodes {
		end := &ends[depths[i]]
		byDepth[*end] = n
		*end++
	}
	l.byDepth, l.ends = byDepth, ends
}

// link takes phrases of one length. They do not depend on each other, so each round
// makes one probe for each, with no branch, and keeps those that need another. found,
// absent and done are masks of all ones or all zeros.
func (l *linker) link(links []Node, forward *flatTrie, nodes []Node) {
	table, work := forward.table, l.work[:len(nodes)]
	// The loops that miss the cache are short, so that many misses overlap.
	for i, n := range nodes {
		parent, label := forward.Edge(n)
		work[i].node, work[i].suffix, work[i].check = n, parent, edge.Check(label)
	}
	for i := range work {
		work[i].suffix = links[work[i].suffix]
	}
	for len(work) > 0 {
		for i := range work {
			s := &work[i]
			slot := table.Slot(uint32(s.suffix), byte(s.check/edge.Stamps), s.check/edge.Probe-1)
			s.slot, s.word = uint32(slot), table.Words[slot]
		}
		left := 0
		for i := range work {
			node, suffix, check := work[i].node, work[i].suffix, work[i].check
			found := edge.IsZero((work[i].word - check) / edge.Stamps)
			absent := edge.IsZero(min(work[i].word, 255-check/edge.Probe))
			links[node] = Node(work[i].slot & found)
			next := &work[left]
			next.node, next.check = node, check&^(absent&edge.LastProbe)+edge.Probe
			next.suffix = links[suffix&Node(absent)] | suffix&^Node(absent)
			done := found | absent&edge.IsZero(uint32(suffix)) // Root has no link to try
			left += int(1 &^ done)
		}
		work = work[:left]
	}
}
