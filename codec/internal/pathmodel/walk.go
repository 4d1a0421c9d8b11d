package pathmodel

import "math/bits"

// How a phrase came to its node, for the stop flag.
const (
	plainNode = iota
	jointNode
	// The previous phrase could have gone on to here, so flexible parsing
	// would gain nothing by stopping.
	shadowedNode
	nodeKinds
)

// A walk is what both models know of the dictionary as they go down a phrase.
type walk struct {
	tree     tree
	previous int         // where the last phrase started
	shadow   *node       // the last phrase plus what there is of this one, if a phrase
	sums     [257]uint16 // of the uses of a node's first so many children
}

// Add puts phrase and its prefixes in the dictionary. Its bytes after the first
// known ones count as having been seen in the text.
func (w *walk) Add(phrase []byte, known int) { w.tree.add(phrase, known) }

// begin starts a phrase at pos.
func (w *walk) begin(text []byte, pos int) {
	w.shadow, w.previous = w.tree.find(text[w.previous:pos]), pos
}

// follow takes the shadow over the phrase's next byte.
func (w *walk) follow(b byte) {
	if w.shadow != nil {
		w.shadow = w.tree.child(w.shadow, b)
	}
}

func (w *walk) kindOf(n *node) uint32 {
	switch {
	case w.shadow != nil:
		return shadowedNode
	case n.stops&joint != 0:
		return jointNode
	}
	return plainNode
}

// halve splits children[low:high] at the highest place where their labels
// differ. settled is the bits above that, after a leading 1.
func halve(children []node, low, high int) (settled uint32, place uint, split int) {
	label := uint32(children[low].label)
	place = uint(bits.Len32(label^uint32(children[high-1].label))-1) & 7
	settled = (256 | label) >> (place + 1)
	if high-low == 2<<place {
		return settled, place, low + 1<<place
	}
	return settled, place, low + countBelow(children[low:high], byte((settled<<1|1)<<place))
}

// shares grades the uses on the two sides of a split.
func shares(zeros, ones int) (zeroLevel, oneLevel uint8) {
	scale := max(bits.Len(uint(zeros+ones))-7, 0) & 15
	return level((zeros + 1<<scale - 1) >> scale), level((ones + 1<<scale - 1) >> scale)
}
