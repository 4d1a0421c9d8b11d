package pathmodel

import "math/bits"

// How a phrase came to its node, for the stop flag.
const (
	plainNode = iota
	wholeNode
	// The previous phrase could have gone on to here, so flexible parsing
	// would gain nothing by stopping.
	overlapNode
	NodeKinds
)

// Begin starts a phrase at pos.
func (t *Trie) Begin(text []byte, pos int) {
	last := text[t.Previous:pos]
	t.Overlap, t.Previous = nil, pos
	if len(last) > 0 {
		t.Overlap = &t.Nodes[1+int(last[0])]
	}
	for i := 1; i < len(last) && t.Overlap != nil; i++ {
		t.Overlap = t.Child(t.Overlap, last[i])
	}
}

// Follow takes the overlap over the phrase's next byte.
func (t *Trie) Follow(b byte) {
	if t.Overlap != nil {
		t.Overlap = t.Child(t.Overlap, b)
	}
}

// KindOf returns the kind of the node that the phrase has come to.
func (t *Trie) KindOf(n *Node) uint32 {
	switch {
	case t.Overlap != nil:
		return overlapNode
	case n.stops&whole != 0:
		return wholeNode
	}
	return plainNode
}

// Halve splits children[low:high] at the highest position where their labels
// differ. partial is the bits above that, after a leading 1.
func Halve(children []Node, low, high int) (partial uint32, bitPos uint, split int) {
	label := uint32(children[low].Label)
	bitPos = uint(bits.Len32(label^uint32(children[high-1].Label))-1) & 7
	partial = (256 | label) >> (bitPos + 1)
	if high-low == 2<<bitPos {
		return partial, bitPos, low + 1<<bitPos
	}
	return partial, bitPos, low + CountBelow(children[low:high], byte((partial<<1|1)<<bitPos))
}
