// Package reversetrie holds the reversals of a forward trie's phrases, each
// linked to its twin both ways, so that bytes can be dropped from the front of
// a phrase as cheaply as the forward trie adds them at the back.
//
// Paths are compressed and labels are positions in the text, which bounds the
// trie at two nodes a phrase. Insert takes time linear in the phrase's length.
// Contract takes constant time for each step up, and each step drops a byte or
// more.
package reversetrie

import (
	"encoding/binary"

	"flexz/internal/edge"
	"flexz/trie"
)

const (
	// A phrase longer than shortcutFrom looks among shortcutTries of its
	// parent's suffixes for a place to start its descent. That saves cache
	// misses, and keeps runs linear where a phrase is added for each byte.
	shortcutFrom  = 2
	shortcutTries = 4
)

// node spells text[end-depth:end] backwards.
type node struct {
	depth, end uint32
	self       link // what its children's links hold
}

// A link leads up the trie: straight to a phrase's forward node, or to a fork.
// Links have arrays of their own, small enough to stay in the cache.
type link uint32

const toFork link = 1 << 31

// A Trie is the reversed twin of a forward trie.
type Trie struct {
	forward *trie.Trie
	text    []byte
	edges   edge.Table
	nodes   []node
	twins   []uint32 // by forward node
	above   []link   // by forward node: to its twin's parent
	forks   []link   // to the fork's parent, or to its own phrase once it is one
	steps   int
}

// New returns an empty twin of forward, for phrases that occur in text.
func New(forward *trie.Trie, text []byte) *Trie {
	return &Trie{
		forward: forward, text: text, edges: edge.New(),
		nodes: make([]node, 1, 16), twins: make([]uint32, 1, 16), above: make([]link, 1, 16),
	}
}

// Reset removes every phrase and keeps the memory.
func (t *Trie) Reset() {
	t.edges.Reset()
	t.nodes, t.twins, t.above, t.forks = t.nodes[:1], t.twins[:1], t.above[:1], t.forks[:0]
}

// Len returns the number of nodes, forks and the root included.
func (t *Trie) Len() int { return len(t.nodes) }

// Steps returns the edges followed and label bytes compared since New.
func (t *Trie) Steps() int { return t.steps }

// Contract returns the longest inserted phrase that is a proper suffix of the
// inserted phrase n, or trie.Root if there is none.
func (t *Trie) Contract(n trie.Node) trie.Node {
	up := t.above[n]
	for t.steps++; up >= toFork; t.steps++ {
		up = t.forks[up-toFork]
	}
	return trie.Node(up)
}

// Insert links the forward node n, whose string ends just before text[end],
// to its reversal.
func (t *Trie) Insert(n trie.Node, end int) {
	for len(t.twins) <= int(n) {
		t.twins, t.above = append(t.twins, 0), append(t.above, 0)
	}
	if t.twins[n] != 0 {
		return
	}
	length := t.forward.Depth(n)
	at := uint32(0)
	if length > shortcutFrom {
		at = t.shortcut(n, t.text[end-1])
	}
	for depth := int(t.nodes[at].depth); depth < length; depth = int(t.nodes[at].depth) {
		t.steps++
		label := t.text[end-1-depth]
		child := t.edges.Get(at, label)
		if child == 0 {
			at = t.attach(at, label, length, end, link(n))
			break
		}
		below := t.nodes[child]
		shared := depth + 1
		if shared < int(below.depth) {
			shared += commonSuffix(t.text[end-length:end-shared], t.text[below.end-below.depth:int(below.end)-shared])
			t.steps += shared - depth - 1
		}
		if shared < int(below.depth) {
			child = t.split(at, child, shared, n)
		}
		at = child
	}
	if self := t.nodes[at].self; self >= toFork {
		t.above[n], t.forks[self-toFork] = t.forks[self-toFork], link(n)
		t.nodes[at].self = link(n)
	}
	t.twins[n] = at
}

// split puts a node of the given depth on the edge from parent to child. It is
// the twin of n if that is as deep, and otherwise a fork.
func (t *Trie) split(parent, child uint32, depth int, n trie.Node) uint32 {
	self, below := link(n), t.nodes[child]
	if depth < t.forward.Depth(n) {
		self, t.forks = toFork+link(len(t.forks)), append(t.forks, 0)
	}
	middle := t.attach(parent, t.text[below.end-1-t.nodes[parent].depth], depth, int(below.end), self)
	t.edges.Set(middle, t.text[int(below.end)-1-depth], child)
	*t.up(below.self) = self
	return middle
}

func (t *Trie) attach(parent uint32, label byte, depth, end int, self link) uint32 {
	child := uint32(len(t.nodes))
	t.nodes = append(t.nodes, node{uint32(depth), uint32(end), self})
	t.edges.Set(parent, label, child)
	*t.up(self) = t.nodes[parent].self
	return child
}

func (t *Trie) up(from link) *link {
	if from >= toFork {
		return &t.forks[from-toFork]
	}
	return &t.above[from]
}

// shortcut returns the twin of some suffix of n, at worst the root.
func (t *Trie) shortcut(n trie.Node, last byte) uint32 {
	suffix := t.forward.Parent(n)
	for range shortcutTries {
		if int(suffix) >= len(t.twins) {
			break
		}
		suffix = t.Contract(suffix)
		if found := t.forward.Extend(suffix, last); found != trie.Root && int(found) < len(t.twins) {
			return t.twins[found]
		}
	}
	return 0
}

func commonSuffix(a, b []byte) int {
	most := min(len(a), len(b))
	n := 0
	for n+8 <= most && binary.LittleEndian.Uint64(a[len(a)-n-8:]) == binary.LittleEndian.Uint64(b[len(b)-n-8:]) {
		n += 8
	}
	for n < most && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return n
}

// Walk calls visit for each node but the root, which is node 0. The suffix is
// what the node spells backwards; phrase is its twin, or trie.Root at a fork.
func (t *Trie) Walk(visit func(id, parent int, suffix []byte, phrase trie.Node)) {
	parents := make([]uint32, len(t.nodes))
	t.edges.Each(func(parent uint32, _ byte, child uint32) { parents[child] = parent })
	for id := 1; id < len(t.nodes); id++ {
		n, phrase := t.nodes[id], trie.Root
		if n.self < toFork {
			phrase = trie.Node(n.self)
		}
		visit(id, int(parents[id]), t.text[n.end-n.depth:n.end], phrase)
	}
}
