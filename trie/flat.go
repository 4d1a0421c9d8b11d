package trie

import (
	"math/bits"

	"flexz/internal/arena"
	"flexz/internal/edge"
	"flexz/internal/modular"
)

const maxSlotBits = 24

// MaxFlatNodes is the most nodes that a Flat can be made for. They fill little more
// than half of its slots.
const MaxFlatNodes = 9 << maxSlotBits / 16

// A Flat is a forward trie whose size is known ahead, for parsing in passes.
//
// It is one hash table of edges with linear probing, and a Node is the slot of the
// edge that leads to it. So the place of the next edge is known before the last has
// been loaded, and a walk's cache misses overlap. Each table draws its own hash
// function, so that no text can be made to crowd it.
//
// The zero value is ready for Reset.
type Flat struct {
	table   edge.Slots
	inverse uint32 // of the table's NodeFactor
}

// Reset leaves only Root, with room for so many nodes. It keeps the memory.
func (t *Flat) Reset(nodes int) {
	slots := 2 * nodes
	if nodes <= 1<<17 { // within the caches, a probe is dearer than memory
		slots *= 2
	}
	size := min(bits.Len(uint(slots-1)), maxSlotBits)
	const golden = 0x9E3779B1 // which spreads a node's children evenly
	t.table = edge.Slots{Words: arena.Zeroed(t.table.Words, 1<<size), NodeFactor: edge.RandomFactor(), LabelFactor: golden>>(32-size) | 1}
	t.table.Words[Root] = edge.Ages // taken, but by no edge that a probe would find
	t.inverse = uint32(modular.Inverse(uint64(t.table.NodeFactor)))
}

// Table lays the hash table open to flexz's own packages.
func (t *Flat) Table() edge.Slots { return t.table }

// Extend returns the node for n followed by b, or Root if there is none.
func (t *Flat) Extend(n Node, b byte) Node {
	if slot, word, check := t.table.Find(uint32(n), b); word-check < edge.Ages {
		return Node(slot)
	}
	return Root
}

// Insert adds n followed by b, which is absent, with an age of 0. It returns Root if
// the table is too crowded there, which after a Reset it is all but sure not to be.
func (t *Flat) Insert(n Node, b byte) Node {
	slot, word, check := t.table.Find(uint32(n), b)
	if word != 0 {
		return Root
	}
	t.table.Words[slot] = check
	return Node(slot)
}

// Edge returns n without its last byte, and that byte. n is not Root.
func (t *Flat) Edge(n Node) (parent Node, label byte) {
	word := t.table.Words[n]
	home := uint32(n) + 1 - word/edge.Probe
	label = byte(word / edge.Ages)
	return Node((home - uint32(label)*t.table.LabelFactor) * t.inverse & uint32(len(t.table.Words)-1)), label
}
