package trie

import (
	"math/bits"
	"math/rand/v2"

	"flexz/internal/arena"
	"flexz/internal/edge"
)

const maxSlotBits = 24

// MaxFlatNodes is the most nodes that a Flat can be made for.
const MaxFlatNodes = 9 << maxSlotBits / 16

// A Flat is a forward trie whose size is known ahead, for parsing in passes.
//
// It is one hash table of edges with linear probing, and a Node is the slot of the
// edge that leads to it. So the place of the next edge is known before the last has
// been loaded, and a walk's cache misses overlap. The hash is seeded anew for each
// table, so that no text can be made to crowd it.
//
// A Flat is a small value whose copies share the table.
type Flat struct{ table edge.Slots }

// NewFlat returns a trie of only Root, with room for so many nodes. It takes over
// the memory of old, which may be the zero Flat.
func NewFlat(old Flat, nodes int) Flat {
	slots := 2 * nodes
	if nodes <= 1<<17 { // within the caches, a probe is dearer than memory
		slots *= 2
	}
	size := min(bits.Len(uint(slots-1)), maxSlotBits)
	keys := arena.Zeroed(old.table.Keys, 1<<size)
	// Root's slot is taken. So is the last, since an edge from there could look free.
	noEdge := edge.Key(1<<maxSlotBits-1, 0)
	keys[Root], keys[len(keys)-1] = noEdge, noEdge
	return Flat{edge.Slots{Keys: keys, Shift: uint32(32 - size), Seed: rand.Uint32()}}
}

// Table lays the hash table open to flexz's own packages.
func (t Flat) Table() edge.Slots { return t.table }

// Extend returns the node for n followed by b. If there is none, it returns the one
// that Insert would make.
func (t Flat) Extend(n Node, b byte) (child Node, found bool) {
	keys, key := t.table.Keys, edge.Key(uint32(n), b)
	slot := t.table.Home(uint32(n), b)
	for keys[slot] != key && keys[slot] != 0 {
		slot = (slot + 1) & uint32(len(keys)-1)
	}
	return Node(slot), keys[slot] != 0
}

// Insert makes the child that Extend has just failed to find.
func (t Flat) Insert(n Node, b byte, child Node) { t.table.Keys[child] = edge.Key(uint32(n), b) }

// Edge returns n without its last byte, and that byte. n is not Root.
func (t Flat) Edge(n Node) (parent Node, label byte) {
	key := ^t.table.Keys[n]
	return Node(key >> 8), byte(key)
}
