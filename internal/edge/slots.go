package edge

// The factors of a Slots' hash.
const NodeFactor, LabelFactor = 0x9E3779B1, 0x85EBCA6B

// Slots is the table of a trie.Flat, laid open for the loops that probe it without
// branches. A node is the slot of the edge that leads to it.
type Slots struct {
	// Keys has a power of two of slots, each 0 or the Key of an edge.
	Keys        []uint32
	Shift, Seed uint32
}

// Key stands for the edge from parent under label.
func Key(parent uint32, label byte) uint32 { return ^(parent<<8 | uint32(label)) }

// Home returns the first slot in which that edge may be. It is there, or in one of
// the slots that follow, before any that is free.
func (s Slots) Home(parent uint32, label byte) uint32 {
	return (parent*NodeFactor + (uint32(label)*LabelFactor + s.Seed)) >> (s.Shift & 31)
}
