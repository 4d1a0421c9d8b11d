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
	// parent's suffixes for a place to start its descent. Without that,
	// dictionaries that add a phrase for each byte are quadratic on runs.
	shortcutFrom  = 32
	shortcutTries = 4
)

// node spells text[end-depth:end] backwards.
type node struct {
	parent     uint32
	depth, end uint32
	phrase     trie.Node // trie.Root at a mere fork
}

// A Trie is the reversed twin of a forward trie.
type Trie struct {
	forward *trie.Trie
	text    []byte
	edges   edge.Table
	nodes   []node
	twins   []uint32 // by forward node
	steps   int
}

// New returns an empty twin of forward, for phrases that occur in text.
func New(forward *trie.Trie, text []byte) *Trie {
	t := &Trie{forward: forward, text: text, nodes: make([]node, 1, 16), twins: make([]uint32, 1, 16)}
	t.Reset()
	return t
}

// Reset removes every phrase and keeps the memory.
func (t *Trie) Reset() {
	t.edges.Reset()
	t.nodes, t.twins = t.nodes[:1], t.twins[:1]
}

// Len returns the number of nodes, forks and the root included.
func (t *Trie) Len() int { return len(t.nodes) }

// Steps returns the edges followed and label bytes compared since New.
func (t *Trie) Steps() int { return t.steps }

// Contract returns the longest inserted phrase that is a proper suffix of the
// inserted phrase n, or trie.Root if there is none.
func (t *Trie) Contract(n trie.Node) trie.Node {
	at := t.nodes[t.twins[n]].parent
	for t.steps++; at != 0 && t.nodes[at].phrase == trie.Root; t.steps++ {
		at = t.nodes[at].parent
	}
	return t.nodes[at].phrase
}

// Insert links the forward node n, whose string ends just before text[end],
// to its reversal.
func (t *Trie) Insert(n trie.Node, end int) {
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
			at = t.attach(at, label, length, end)
			break
		}
		below := t.nodes[child]
		shared := depth + 1
		shared += commonSuffix(t.text[end-length:end-shared], t.text[below.end-below.depth:int(below.end)-shared])
		t.steps += shared - depth - 1
		if shared < int(below.depth) {
			fork := t.attach(at, label, shared, end)
			t.edges.Set(fork, t.text[int(below.end)-1-shared], child)
			t.nodes[child].parent = fork
			child = fork
		}
		at = child
	}
	t.nodes[at].phrase = n
	for len(t.twins) <= int(n) {
		t.twins = append(t.twins, 0)
	}
	t.twins[n] = at
}

func (t *Trie) attach(parent uint32, label byte, depth, end int) uint32 {
	child := uint32(len(t.nodes))
	t.nodes = append(t.nodes, node{parent: parent, depth: uint32(depth), end: uint32(end)})
	t.edges.Set(parent, label, child)
	return child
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
	for i, n := range t.nodes[1:] {
		visit(i+1, int(n.parent), t.text[n.end-n.depth:n.end], n.phrase)
	}
}
