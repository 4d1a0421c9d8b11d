package passes

import (
	"math/bits"

	"flexz/internal/arena"
	"flexz/internal/edge"
	"flexz/internal/modular"
)

// A Node stands for the string on the path from Root to it.
type Node uint32

// Root is the empty string.
const Root Node = 0

const maxSlotBits = 24

// maxNodes is the most nodes that a flatTrie can be made for. They fill 9/16
// of the slots of the largest table.
const maxNodes = 9 << maxSlotBits / 16

// A flatTrie is a forward trie whose size is known ahead.
//
// It is one hash table of edges with linear probing, and a Node is the slot of the
// edge that leads to it. So a walk can compute the next edge's slot before the present
// slot has been loaded, and its cache misses overlap. Each table draws its own hash
// function, so that no text can be made to crowd it.
//
// The zero value is ready for Reset.
type flatTrie struct {
	table   edge.Slots
	inverse uint32 // of the table's NodeFactor
}

// Reset leaves only Root, with room for so many nodes. It keeps the memory.
func (t *flatTrie) Reset(nodes int) {
	slots := 2 * nodes
	if nodes <= 1<<17 { // a table this small fits the caches, so fewer probes are worth more memory
		slots *= 2
	}
	size := min(bits.Len(uint(slots-1)), maxSlotBits)
	const golden = 0x9E3779B1 // 2^32 over the golden ratio, which spreads a node's children evenly
	t.table = edge.Slots{Words: arena.Zeroed(t.table.Words, 1<<size), NodeFactor: edge.RandomFactor(), LabelFactor: golden>>(32-size) | 1}
	t.table.Words[Root] = edge.Stamps // taken, but by no edge that a probe would find
	t.inverse = uint32(modular.Inverse(uint64(t.table.NodeFactor)))
}

// Extend returns the node for n followed by b, or Root if there is none.
func (t *flatTrie) Extend(n Node, b byte) Node {
	if slot, word, check := t.table.Find(uint32(n), b); word-check < edge.Stamps {
		return Node(slot)
	}
	return Root
}

// Insert adds n followed by b, which is absent, with a stamp of 0. It returns Root if
// no probe up to edge.LastProbe finds a free slot.
func (t *flatTrie) Insert(n Node, b byte) Node {
	slot, word, check := t.table.Find(uint32(n), b)
	if word != 0 {
		return Root
	}
	t.table.Words[slot] = check
	return Node(slot)
}

// Edge returns n without its last byte, and that byte. n is not Root.
func (t *flatTrie) Edge(n Node) (parent Node, label byte) {
	word := t.table.Words[n]
	home := uint32(n) + 1 - word/edge.Probe
	label = byte(word / edge.Stamps)
	return Node((home - uint32(label)*t.table.LabelFactor) * t.inverse & uint32(len(t.table.Words)-1)), label
}
