// Package trie holds a dictionary's phrases in a forward trie.
//
// Nodes are numbers into flat arrays and all edges share one hash table, so a
// node costs no pointer and Extend takes expected constant time.
package trie

import "flexz/internal/edge"

// A Node stands for the string on the path from Root to it. Nodes are numbered
// in the order of their insertion, except that numbers freed by Prune come first.
type Node uint32

// Root is the empty string.
const Root Node = 0

// MaxNodes is the most nodes a Trie may hold. Its reversed twin needs up to
// twice as many.
const MaxNodes = edge.MaxNodes / 2

type node struct {
	depth uint32
	// labels has bit b%32 set if there is a child under b. Most extensions
	// that fail, fail here, without a look at the far larger edge table.
	labels uint32
}

// A Trie is a set of strings that holds every prefix of each.
type Trie struct {
	edges   edge.Table
	nodes   []node
	parents []Node // apart from nodes, which the parser reads far more often
	free    []Node
}

// New returns a trie that holds only Root.
func New() *Trie {
	t := &Trie{edges: edge.New(), nodes: make([]node, 0, 16), parents: make([]Node, 0, 16)}
	t.Reset()
	return t
}

// Reset removes every node but Root and keeps the memory.
func (t *Trie) Reset() {
	t.edges.Reset()
	t.nodes, t.parents = append(t.nodes[:0], node{}), append(t.parents[:0], Root)
	t.free = t.free[:0]
}

// Len returns the number of nodes, with Root and those that Prune has freed.
func (t *Trie) Len() int { return len(t.nodes) }

// Extend returns the node for n followed by b, or Root if there is none.
func (t *Trie) Extend(n Node, b byte) Node {
	if t.nodes[n].labels>>(b%32)&1 == 0 {
		return Root
	}
	return Node(t.edges.Get(uint32(n), b))
}

// Insert returns the node for n followed by b, adding it if need be. The
// caller keeps Len within MaxNodes.
func (t *Trie) Insert(n Node, b byte) Node {
	child := t.Extend(n, b)
	if child == Root {
		if last := len(t.free) - 1; last >= 0 {
			child, t.free = t.free[last], t.free[:last]
			t.nodes[child], t.parents[child] = node{depth: t.nodes[n].depth + 1}, n
		} else {
			child = Node(len(t.nodes))
			t.nodes = append(t.nodes, node{depth: t.nodes[n].depth + 1})
			t.parents = append(t.parents, n)
		}
		t.nodes[n].labels |= 1 << (b % 32)
		t.edges.Set(uint32(n), b, uint32(child))
	}
	return child
}

// Parent returns n without its last byte. Root is its own parent.
func (t *Trie) Parent(n Node) Node { return t.parents[n] }

// Depth returns the length of n's string.
func (t *Trie) Depth(n Node) int { return int(t.nodes[n].depth) }
