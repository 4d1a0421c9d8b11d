package pathmodel

import (
	"math/bits"
)

// How a phrase came to its node, for the stop flag.
const (
	plainNode = iota
	jointNode
	// The previous phrase could have gone on to here, so flexible parsing
	// would gain nothing by stopping.
	shadowedNode
	NodeKinds
)

// Begin starts a phrase at pos.
func (t *Trie) Begin(text []byte, pos int) {
	last := text[t.Previous:pos]
	t.Shadow, t.Previous = nil, pos
	if len(last) > 0 {
		t.Shadow = &t.Nodes[1+int(last[0])]
	}
	for i := 1; i < len(last) && t.Shadow != nil; i++ {
		t.Shadow = t.Child(t.Shadow, last[i])
	}
}

// Follow takes the shadow over the phrase's next byte.
func (t *Trie) Follow(b byte) {
	if t.Shadow != nil {
		t.Shadow = t.Child(t.Shadow, b)
	}
}

// KindOf returns the kind of the node that the phrase has come to.
func (t *Trie) KindOf(n *Node) uint32 {
	switch {
	case t.Shadow != nil:
		return shadowedNode
	case n.stops&joint != 0:
		return jointNode
	}
	return plainNode
}

// Halve splits children[low:high] at the highest place where their labels
// differ. settled is the bits above that, after a leading 1.
func Halve(children []Node, low, high int) (settled uint32, place uint, split int) {
	label := uint32(children[low].Label)
	place = uint(bits.Len32(label^uint32(children[high-1].Label))-1) & 7
	settled = (256 | label) >> (place + 1)
	if high-low == 2<<place {
		return settled, place, low + 1<<place
	}
	return settled, place, low + CountBelow(children[low:high], byte((settled<<1|1)<<place))
}
