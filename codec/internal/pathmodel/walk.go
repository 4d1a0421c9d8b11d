package pathmodel

import (
	"math/bits"

	"flexz/internal/arena"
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

// A Walk is what both models know of the dictionary as they go down a phrase.
type Walk struct {
	trie
	Previous int         // where the last phrase started
	Shadow   *Node       // the last phrase plus what there is of this one, if a phrase
	Sums     [257]uint16 // of the uses of a node's first so many children
}

// Reset leaves the single bytes, with room for so many phrases more. The next
// phrase starts at pos, and has none before it.
func (w *Walk) Reset(phrases, pos int) {
	w.Nodes = arena.Sized(w.Nodes, 257+nodesPerPhrase*phrases)[:257]
	w.Nodes[0], w.free, w.Previous = Node{first: 1, last: 255}, [8]uint32{}, pos
	for b := range 256 {
		w.Nodes[1+b] = Node{Label: byte(b)}
	}
}

// Begin starts a phrase at pos.
func (w *Walk) Begin(text []byte, pos int) {
	w.Shadow, w.Previous = w.find(text[w.Previous:pos]), pos
}

// Follow takes the shadow over the phrase's next byte.
func (w *Walk) Follow(b byte) {
	if w.Shadow != nil {
		w.Shadow = w.Child(w.Shadow, b)
	}
}

// KindOf returns the kind of the node that the phrase has come to.
func (w *Walk) KindOf(n *Node) uint32 {
	switch {
	case w.Shadow != nil:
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
