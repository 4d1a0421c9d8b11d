package edge

import "math/rand/v2"

// Slots is the table of the flat trie in package passes, whose loops probe it without
// branches. A node is the slot of the edge that leads to it.
//
// A slot's word is 0 if the slot is free. Otherwise its top byte is the number of the
// probe that finds the edge, from 1 on, and its second byte is the edge's label. The
// parent follows from those two bytes and the slot's index. The low 16 bits are the
// stamp, in which the parser records the first position where the phrase may end.
type Slots struct {
	Words []uint32 // its length is a power of two
	// The hash function's two factors are odd, so that it can be undone. With one more
	// field the compiler would not keep a Slots in registers.
	NodeFactor, LabelFactor uint32
}

const (
	// Probe is 1 in a word's top byte, and LastProbe is the most that the byte holds.
	Probe, LastProbe = 1 << 24, 255 << 24
	// Stamps is 1 more than the highest stamp, and so is 1 in a word's label.
	Stamps = 1 << 16
)

// Check returns the word, less its stamp, of an edge that is found at the first probe.
func Check(label byte) uint32 { return Probe | uint32(label)<<16 }

// Slot returns where to look for an edge, given the number of probes that have failed.
// A free slot means that the edge is absent.
func (s Slots) Slot(parent uint32, label byte, probes uint32) uint {
	return uint(parent*s.NodeFactor+(uint32(label)*s.LabelFactor+probes)) & uint(len(s.Words)-1)
}

// Find probes for an edge, and returns the last slot that it tried. The edge is in that
// slot if word is check plus a stamp, and can be put there if word is 0.
func (s Slots) Find(parent uint32, label byte) (slot uint, word, check uint32) {
	slot, check = s.Slot(parent, label, 0), Check(label)
	for word = s.Words[slot]; word-check >= Stamps && word != 0 && check < LastProbe; word = s.Words[slot] {
		slot, check = (slot+1)&uint(len(s.Words)-1), check+Probe
	}
	return slot, word, check
}

// RandomFactor gives each table its NodeFactor. Tests replace it. A factor that is 5
// modulo 8 is as far as can be from 1 and -1, under which anagrams would collide.
var RandomFactor = func() uint32 { return rand.Uint32()&^7 | 5 }

// IsZero returns all ones if n is 0, and otherwise 0. Such masks stand in for
// branches that could not be predicted.
func IsZero(n uint32) uint32 { return uint32((uint64(n) - 1) >> 32) }
