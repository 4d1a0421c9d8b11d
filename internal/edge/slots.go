package edge

import "math/rand/v2"

// Slots is the table of the flat trie in package passes, whose loops probe it without
// branches. A node is the slot of the edge that leads to it.
//
// A slot is 0 if it is free. Otherwise its top byte says at which probe the edge is
// found, from 1 on, and the next has its label. With the slot's place those tell the
// parent too. The low half is for the parser, which keeps there from when on the
// phrase is usable: its "age", which is higher the later that is.
type Slots struct {
	Words []uint32 // a power of two of them
	// Both are odd. With another field the compiler would not keep a Slots in registers.
	NodeFactor, LabelFactor uint32
}

const (
	// Probe is what each probe adds to a Check, up to LastProbe.
	Probe, LastProbe = 1 << 24, 255 << 24
	// Ages is a number above every age.
	Ages = 1 << 16
)

// Check returns the word, less its age, of an edge that is found at the first probe.
func Check(label byte) uint32 { return Probe | uint32(label)<<16 }

// Slot returns the slot of an edge's probe after so many others. Probing ends at a
// slot that is free.
func (s Slots) Slot(parent uint32, label byte, probes uint32) uint {
	return uint(parent*s.NodeFactor+(uint32(label)*s.LabelFactor+probes)) & uint(len(s.Words)-1)
}

// Find probes for an edge, and returns the last probe. The edge is there if word is
// check plus an age, and can go there if word is 0.
func (s Slots) Find(parent uint32, label byte) (slot uint, word, check uint32) {
	slot, check = s.Slot(parent, label, 0), Check(label)
	for word = s.Words[slot]; word-check >= Ages && word != 0 && check < LastProbe; word = s.Words[slot] {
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
