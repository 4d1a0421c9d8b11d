package lab

import (
	"sort"

	"flexz/codec/internal/codes"
)

// huffman is adaptive Huffman coding, with a tree for each field. A value's
// first use is an escape and then its phased-in code. Most dictionary codes are
// used only once, so the escape is counted like any other symbol.
type huffman struct {
	bits  codes.Channel
	trees [codes.Fields]huffmanTree
}

const escape = -1

// huffmanTree keeps its nodes heaviest first and siblings side by side, which
// makes it a Huffman tree (Gallager's sibling property).
type huffmanTree struct {
	nodes  []huffmanNode
	leaves map[int]int // symbol to node
	path   []int
}

type huffmanNode struct {
	weight, parent int
	child, symbol  int // child is the first of two, or 0 at a leaf
}

func (h *huffman) Pass(field codes.Field, value, limit int) int {
	if field == codes.Raw {
		return h.bits.Pass(field, value, limit)
	}
	t := &h.trees[field]
	if t.nodes == nil {
		t.nodes, t.leaves = []huffmanNode{{weight: 1, symbol: escape}}, map[int]int{escape: 0}
	}
	symbol := t.pass(h.bits, value)
	t.count(symbol)
	if symbol == escape {
		symbol = h.bits.Pass(field, value, limit)
		t.add(symbol)
	}
	return symbol
}

// pass walks from the root to a leaf, sending or receiving a bit at each step.
func (t *huffmanTree) pass(bits codes.Channel, symbol int) int {
	at, known := t.leaves[symbol]
	if !known {
		at = t.leaves[escape]
	}
	for t.path = t.path[:0]; at != 0; at = t.nodes[at].parent {
		t.path = append(t.path, at-t.nodes[t.nodes[at].parent].child)
	}
	for i := len(t.path) - 1; t.nodes[at].child != 0; i-- {
		side := 0
		if i >= 0 { // a reader's path is a meaningless guess of any length
			side = t.path[i]
		}
		at = t.nodes[at].child + bits.Pass(codes.Raw, side, 2)
	}
	return t.nodes[at].symbol
}

// add splits the lightest leaf to make room for symbol.
func (t *huffmanTree) add(symbol int) {
	last := len(t.nodes) - 1
	lightest := t.nodes[last]
	t.nodes = append(t.nodes, huffmanNode{lightest.weight, last, 0, lightest.symbol}, huffmanNode{0, last, 0, symbol})
	t.nodes[last].child = last + 1
	t.leaves[lightest.symbol], t.leaves[symbol] = last+1, last+2
	t.count(symbol)
}

func (t *huffmanTree) count(symbol int) {
	for at := t.leaves[symbol]; at != 0; at = t.nodes[at].parent {
		// The root is left out: it is always the heaviest.
		first := 1 + sort.Search(at-1, func(i int) bool { return t.nodes[1+i].weight <= t.nodes[at].weight })
		if first != at {
			a, b := &t.nodes[first], &t.nodes[at]
			a.child, a.symbol, b.child, b.symbol = b.child, b.symbol, a.child, a.symbol
			t.adopt(first)
			t.adopt(at)
		}
		at = first
		t.nodes[at].weight++
	}
}

// adopt points what has moved to node i back at it.
func (t *huffmanTree) adopt(i int) {
	if n := t.nodes[i]; n.child == 0 {
		t.leaves[n.symbol] = i
	} else {
		t.nodes[n.child].parent, t.nodes[n.child+1].parent = i, i
	}
}
