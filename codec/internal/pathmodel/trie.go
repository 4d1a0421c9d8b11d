package pathmodel

import (
	"math/bits"

	"flexz/internal/arena"
)

// A Node is a phrase. Its children lie side by side, sorted by their last byte,
// so that choosing among them costs one cache miss.
type Node struct {
	first uint32 // index of the first child; 0 for a leaf
	last  uint8  // number of children, less one
	Label byte
	Uses  uint8 // paths through or to it, halved with its siblings' on overflow
	stops uint8 // paths that ended here, and the whole bit
}

// whole marks a phrase that was added whole, not as a prefix of a longer one.
const whole = 0x80

// A Trie is the dictionary, with the counts that a model learns from and what it
// knows as it goes down a phrase. Node 0 is the root, and 1 to 256 the single bytes.
type Trie struct {
	Nodes []Node
	free  [8]uint32 // lists of vacated child arrays of size 1, 2, 4, ...

	Previous int         // where the last phrase started
	Overlap  *Node       // the last phrase plus what there is of this one, if a phrase
	Sums     [257]uint16 // of the uses of a node's first so many children
}

// nodesPerPhrase is the worst case, as child arrays double. Text touches about
// a third of it.
const nodesPerPhrase = 4

// TrieMemory returns the most bytes that so many phrases take.
func TrieMemory(phrases int) int64 { return (257 + nodesPerPhrase*int64(phrases)) * 8 }

// Reset leaves the single bytes, with room for so many phrases more. The next
// phrase starts at pos, and has none before it.
func (t *Trie) Reset(phrases, pos int) {
	t.Nodes = arena.Sized(t.Nodes, 257+nodesPerPhrase*phrases)[:257]
	t.Nodes[0], t.free, t.Previous = Node{first: 1, last: 255}, [8]uint32{}, pos
	for b := range 256 {
		t.Nodes[1+b] = Node{Label: byte(b)}
	}
}

// Children returns n's, in order.
func (t *Trie) Children(n *Node) []Node {
	if n.first == 0 {
		return nil
	}
	return t.Nodes[n.first : n.first+uint32(n.last)+1]
}

// CountBelow returns how many children have a label below the given one.
func CountBelow(children []Node, label byte) int {
	// Masks stand in for branches, which would be mispredicted half the time.
	i, size := 0, len(children)
	for ; size > 1; size -= size / 2 {
		i += size / 2 & ((int(children[i+size/2].Label) - int(label)) >> 8)
	}
	if size == 1 {
		i -= (int(children[i].Label) - int(label)) >> 8
	}
	return i
}

// Search returns where label is or belongs among children.
func Search(children []Node, label byte) (i int, found bool) {
	i = CountBelow(children, label)
	return i, i < len(children) && children[i].Label == label
}

// Child returns n plus label, or nil.
func (t *Trie) Child(n *Node, label byte) *Node {
	children := t.Children(n)
	if i, found := Search(children, label); found {
		return &children[i]
	}
	return nil
}

// HasOneChild reports whether a path that goes on from n has no choice.
func (n *Node) HasOneChild() bool { return n.last == 0 && n.first != 0 }

// Stops returns how many paths ended at n.
func (n *Node) Stops() uint8 { return n.stops &^ whole }

// CountStop ends a path at n.
func (n *Node) CountStop() {
	if n.stops&^whole < whole-1 {
		n.stops++
	}
}

// Use counts a path through siblings[i].
func Use(siblings []Node, i int) {
	if siblings[i].Uses == 255 {
		for j := range siblings {
			s := &siblings[j]
			s.Uses, s.stops = s.Uses-s.Uses/2, s.stops&whole|s.stops&^whole/2
		}
	}
	siblings[i].Uses++
}

// Add inserts phrase and its prefixes, and counts a use of each that is longer
// than known bytes.
func (t *Trie) Add(phrase []byte, known int) {
	at := 1 + uint32(phrase[0])
	for depth := 1; depth < len(phrase); depth++ {
		i, found := Search(t.Children(&t.Nodes[at]), phrase[depth])
		if !found {
			t.insertChild(at, i, phrase[depth])
		}
		if depth >= known {
			Use(t.Children(&t.Nodes[at]), i)
		}
		at = t.Nodes[at].first + uint32(i)
	}
	t.Nodes[at].stops |= whole
}

func (t *Trie) insertChild(parent uint32, i int, label byte) {
	old, count := t.Nodes[parent].first, len(t.Children(&t.Nodes[parent]))
	first := old
	if count&(count-1) == 0 {
		class := bits.Len(uint(count))
		first = t.allocate(class)
		if count > 0 {
			copy(t.Nodes[first:], t.Nodes[old:old+uint32(count)])
			t.Nodes[old].first, t.free[class-1] = t.free[class-1], old
		}
	}
	children := t.Nodes[first : first+uint32(count)+1]
	copy(children[i+1:], children[i:])
	children[i] = Node{Label: label}
	t.Nodes[parent].first, t.Nodes[parent].last = first, uint8(count)
}

// allocate returns room for 2^class children. An only child always goes at the
// end, so that a new chain lies in one piece.
func (t *Trie) allocate(class int) uint32 {
	if class > 0 && class < len(t.free) && t.free[class] != 0 {
		first := t.free[class]
		t.free[class] = t.Nodes[first].first
		return first
	}
	first := uint32(len(t.Nodes))
	t.Nodes = append(t.Nodes, make([]Node, 1<<class)...)
	return first
}
