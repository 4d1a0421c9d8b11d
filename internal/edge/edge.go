// Package edge stores the labelled edges of a tree in one flat hash table.
package edge

import "flexz/internal/arena"

const (
	nodeBits = 28
	// MaxNodes bounds node numbers so that a whole edge fits one word.
	MaxNodes = 1 << nodeBits

	firstBits = 6 // a new table has 2^firstBits slots
	// A table of under sparseSlots stays a quarter full, which shortens probes. A larger
	// one outgrows the caches, where memory matters more, and fills to a half.
	sparseSlots = 1 << 17
	spread      = 0x9E3779B97F4A7C15 // 2^64 over the golden ratio, for Fibonacci hashing
)

// Table maps a node and a byte to a child. Node 0 is never a child, so an
// empty slot is zero.
type Table struct {
	slots []uint64 // from the top bits down: parent, label and child; linear probing
	shift uint8    // leaves enough top bits of a hash to index slots
	room  int      // edges that fit before the table doubles
}

// New returns an empty table.
func New() Table {
	return Table{slots: make([]uint64, 1<<firstBits), shift: 64 - firstBits, room: load(1 << firstBits)}
}

// Each calls visit for every edge.
func (t *Table) Each(visit func(parent uint32, label byte, child uint32)) {
	for _, edge := range t.slots {
		if edge != 0 {
			visit(uint32(edge>>(nodeBits+8)), byte(edge>>nodeBits), uint32(edge)&(MaxNodes-1))
		}
	}
}

// Reset removes every edge and keeps the memory.
func (t *Table) Reset() {
	clear(t.slots)
	t.room = load(len(t.slots))
}

func load(slots int) int {
	if slots < sparseSlots {
		return slots / 4
	}
	return slots / 2
}

// Get returns the child of parent under label, or 0.
func (t *Table) Get(parent uint32, label byte) uint32 {
	key := uint64(parent)<<8 | uint64(label)
	for i := key * spread >> (t.shift & 63); ; i++ {
		if s := t.slots[i&uint64(len(t.slots)-1)]; s>>nodeBits == key || s == 0 {
			return uint32(s) & (MaxNodes - 1)
		}
	}
}

// Set adds an edge or redirects an existing one.
func (t *Table) Set(parent uint32, label byte, child uint32) {
	if t.room == 0 {
		t.grow()
	}
	t.put((uint64(parent)<<8|uint64(label))<<nodeBits | uint64(child))
}

func (t *Table) put(edge uint64) {
	key := edge >> nodeBits
	for i := key * spread >> (t.shift & 63); ; i++ {
		s := &t.slots[i&uint64(len(t.slots)-1)]
		if *s == 0 {
			t.room--
		} else if *s>>nodeBits != key {
			continue
		}
		*s = edge
		return
	}
}

func (t *Table) grow() {
	old := t.slots
	t.slots = arena.Zeroed[uint64](nil, 2*len(old))
	t.shift--
	t.room = load(len(t.slots))
	for _, edge := range old {
		if edge != 0 {
			t.put(edge)
		}
	}
}
