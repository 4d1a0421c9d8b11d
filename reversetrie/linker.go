package reversetrie

import (
	"slices"

	"flexz/internal/arena"
	"flexz/internal/edge"
	"flexz/internal/mask"
	"flexz/trie"
)

// A Linker finds what Contract would return for all the phrases of a finished
// trie at once, without building their reversals. These links are the failure
// function of Aho and Corasick, and are found as theirs is: a phrase's link is the
// first of its parent's links, followed one after the other, that can be extended by
// the phrase's last byte. That takes time linear in the phrases' total length.
//
// The zero value is ready, and keeps its memory from one trie to the next.
type Linker struct {
	byDepth []trie.Node
	ends    []int32 // of each depth in byDepth
	work    [256]search
}

// A search is a phrase whose link is not found yet, and the probe to make next.
type search struct {
	node, suffix, probes uint32
	label                byte
}

// Link sets links[n], for each of forward's nodes, to the longest proper suffix of n
// that is a node. nodes lists them all, and depths their lengths.
func (l *Linker) Link(links []uint32, forward trie.Flat, nodes []trie.Node, depths []uint16) {
	l.sort(nodes, depths)
	start := int32(0)
	for depth, end := range l.ends {
		for part := range slices.Chunk(l.byDepth[start:end], len(l.work)) {
			if depth > 1 {
				l.link(links, forward, part)
				continue
			}
			for _, n := range part {
				links[n] = uint32(trie.Root)
			}
		}
		start = end
	}
}

// sort puts the shortest phrases first, as each needs the links of shorter ones.
func (l *Linker) sort(nodes []trie.Node, depths []uint16) {
	ends := arena.Zeroed(l.ends, int(slices.Max(depths))+1)
	for _, depth := range depths {
		ends[depth]++
	}
	sum := int32(0)
	for depth, count := range ends {
		ends[depth], sum = sum, sum+count
	}
	byDepth := arena.Sized(l.byDepth, cap(nodes))
	for i, depth := range depths {
		byDepth[ends[depth]] = nodes[i]
		ends[depth]++
	}
	l.byDepth, l.ends = byDepth, ends
}

// link takes phrases of one length. They do not depend on each other, so each round
// makes one probe for each, with no branch, and keeps those that need another.
func (l *Linker) link(links []uint32, forward trie.Flat, nodes []trie.Node) {
	table, work := forward.Table(), l.work[:len(nodes)]
	for i, n := range nodes {
		parent, label := forward.Edge(n)
		work[i] = search{uint32(n), links[parent], 0, label}
	}
	for len(work) > 0 {
		left := uint32(0)
		for _, s := range work {
			slot := (table.Home(s.suffix, s.label) + s.probes) & uint32(len(table.Keys)-1)
			found, free := mask.Equal(table.Keys[slot], edge.Key(s.suffix, s.label)), mask.Equal(table.Keys[slot], 0)
			links[s.node] = slot & found
			work[left] = search{s.node, mask.Select(free, links[s.suffix], s.suffix), (s.probes + 1) &^ free, s.label}
			left += 1 + (found | free&mask.Equal(s.suffix, uint32(trie.Root)))
		}
		work = work[:left]
	}
}
