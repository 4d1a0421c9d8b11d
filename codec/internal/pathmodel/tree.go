package pathmodel

import (
	"math/bits"

	"flexz/internal/arena"
)

// A node is a phrase. Its children lie side by side, sorted by their last byte,
// so that choosing among them costs one cache miss.
type node struct {
	first uint32 // index of the first child; 0 for a leaf
	last  uint8  // number of children, less one
	label byte
	uses  uint8 // paths through or to it, halved with its siblings' on overflow
	stops uint8 // paths that ended here, and the joint bit
}

// joint marks a phrase that was added whole, not as a prefix of a longer one.
const joint = 0x80

// tree is the dictionary's trie, with the counts that the model learns from.
// Node 0 is the root, and nodes 1 to 256 are the single bytes.
type tree struct {
	nodes []node
	free  [8]uint32 // lists of vacated child arrays of size 1, 2, 4, ...
}

// nodesPerPhrase is the worst case, as child arrays double. Text touches about
// a third of it.
const nodesPerPhrase = 4

func treeMemory(phrases int) int64 { return (257 + nodesPerPhrase*int64(phrases)) * 8 }

func (t *tree) reset(phrases int) {
	t.nodes = arena.Sized(t.nodes, 257+nodesPerPhrase*phrases)[:257]
	t.nodes[0], t.free = node{first: 1, last: 255}, [8]uint32{}
	for b := range 256 {
		t.nodes[1+b] = node{label: byte(b)}
	}
}

func (t *tree) children(n *node) []node {
	if n.first == 0 {
		return nil
	}
	return t.nodes[n.first : n.first+uint32(n.last)+1]
}

// countBelow returns how many children have a label below the given one.
func countBelow(children []node, label byte) int {
	// Masks stand in for branches, which would be mispredicted half the time.
	i, size := 0, len(children)
	for ; size > 1; size -= size / 2 {
		i += size / 2 & ((int(children[i+size/2].label) - int(label)) >> 8)
	}
	if size == 1 {
		i -= (int(children[i].label) - int(label)) >> 8
	}
	return i
}

// search returns where label is or belongs among children.
func search(children []node, label byte) (i int, found bool) {
	i = countBelow(children, label)
	return i, i < len(children) && children[i].label == label
}

// child returns n plus label, or nil.
func (t *tree) child(n *node, label byte) *node {
	children := t.children(n)
	if i, found := search(children, label); found {
		return &children[i]
	}
	return nil
}

// find returns the node of a phrase, or nil if it is absent or empty.
func (t *tree) find(phrase []byte) *node {
	if len(phrase) == 0 {
		return nil
	}
	n := &t.nodes[1+int(phrase[0])]
	for i := 1; i < len(phrase) && n != nil; i++ {
		n = t.child(n, phrase[i])
	}
	return n
}

func (n *node) countStop() {
	if n.stops&^joint < joint-1 {
		n.stops++
	}
}

func use(siblings []node, i int) {
	if siblings[i].uses == 255 {
		for j := range siblings {
			s := &siblings[j]
			s.uses, s.stops = s.uses-s.uses/2, s.stops&joint|s.stops&^joint/2
		}
	}
	siblings[i].uses++
}

// add inserts phrase and its prefixes, and counts a use of each that is longer
// than known bytes.
func (t *tree) add(phrase []byte, known int) {
	at := 1 + uint32(phrase[0])
	for depth := 1; depth < len(phrase); depth++ {
		i, found := search(t.children(&t.nodes[at]), phrase[depth])
		if !found {
			t.insertChild(at, i, phrase[depth])
		}
		if depth >= known {
			use(t.children(&t.nodes[at]), i)
		}
		at = t.nodes[at].first + uint32(i)
	}
	t.nodes[at].stops |= joint
}

func (t *tree) insertChild(parent uint32, i int, label byte) {
	old, count := t.nodes[parent].first, len(t.children(&t.nodes[parent]))
	first := old
	if count&(count-1) == 0 {
		class := bits.Len(uint(count))
		first = t.allocate(class)
		if count > 0 {
			copy(t.nodes[first:], t.nodes[old:old+uint32(count)])
			t.nodes[old].first, t.free[class-1] = t.free[class-1], old
		}
	}
	children := t.nodes[first : first+uint32(count)+1]
	copy(children[i+1:], children[i:])
	children[i] = node{label: label}
	t.nodes[parent].first, t.nodes[parent].last = first, uint8(count)
}

// allocate returns room for 2^class children. An only child always goes at the
// end, so that a new chain lies in one piece.
func (t *tree) allocate(class int) uint32 {
	if class > 0 && class < len(t.free) && t.free[class] != 0 {
		first := t.free[class]
		t.free[class] = t.nodes[first].first
		return first
	}
	first := uint32(len(t.nodes))
	t.nodes = append(t.nodes, make([]node, 1<<class)...)
	return first
}
