package chosen

import (
	"math/bits"

	"flexz/codec/internal/rangecoder"
)

// A byteTree spells each byte of a text as a path of binary decisions. It is an alphabetic
// code: each node parts the lower bytes from the higher. Common bytes get short paths, which
// saves the model's time, as Huffman's decomposition of an alphabet does.
type byteTree struct {
	nodes [255]treeNode
	root  uint32
	// opensLast has, for each byte, the last node on its path that opens slots.
	opensLast [256]uint8
}

// A treeNode's children are the numbers of nodes, or leaf plus a byte.
type treeNode struct {
	children    [2]uint32
	split       uint32    // the lowest byte on the side of 1
	depth       uint32    // up to deepest
	column      uint32    // of its bit history in a slot; firstColumn if it opens another slot
	matchOffset uint32    // among a match's counters, for the depth
	_           [2]uint32 // to a power of two
}

const (
	leaf    = 256
	deepest = 7
	// The matches' counters tell so many depths apart, which fills most of a hintStride.
	matchDepths = 3
)

// code sends or receives the tree. An encoder gives the counts of the bytes, if the tree is to
// follow them. Otherwise it is that of the bits themselves.
func (t *byteTree) code(coder *rangecoder.Coder, counts [256]int) {
	isShaped := coder.Code(flag(counts != [256]int{}), 1<<15) == 1
	// below[i] is how often the letters before letters[i] occur.
	letters, below := make([]byte, 0, 256), make([]int, 1, 257)
	var occurs [2]rangecoder.Bit
	for b, was := 0, uint32(1); b < 256; b++ {
		if isShaped { // 0 is always a letter, so that there is one
			was = coder.Adaptive(&occurs[was], flag(counts[b] > 0))
		}
		if was == 1 || b == 0 {
			letters, below = append(letters, byte(b)), append(below, below[len(letters)]+counts[b])
		}
	}
	// Nodes are numbered breadth first, and each has the letters from one index up to another.
	ranges := make([][2]int, 0, len(t.nodes))
	child := func(from, to int) uint32 {
		if to-from == 1 {
			return leaf + uint32(letters[from])
		}
		ranges = append(ranges, [2]int{from, to})
		return uint32(len(ranges) - 1)
	}
	*t = byteTree{root: child(0, len(letters))}
	for n := 0; n < len(ranges); n++ {
		from, to := ranges[n][0], ranges[n][1]
		split := (from + to) / 2
		if isShaped {
			split = from + 1 + codeBelow(coder, bestSplit(letters, below, from, to)-from-1, to-from-1)
		}
		t.nodes[n].split, t.nodes[n].children = uint32(letters[split]), [2]uint32{child(from, split), child(split, to)}
	}
	t.assignColumns(len(ranges))
}

// bestSplit returns the index that parts some letters most evenly. It leans towards the
// round bytes, since the bits of numbers and opcodes have a meaning of their own.
func bestSplit(letters []byte, below []int, from, to int) (best int) {
	all, least := below[to]-below[from], 0
	for split := from + 1; split < to; split++ {
		imbalance := 2*below[split] - below[from] - below[to]
		roundness := bits.Len8(letters[split-1] ^ letters[split])
		// One bit of roundness is worth a 32nd of imbalance.
		if score := 64*max(imbalance, -imbalance)/max(all, 1) - 2*roundness; best == 0 || score < least {
			best, least = split, score
		}
	}
	return best
}

// codeBelow codes a value below limit, by halving the range.
func codeBelow(coder *rangecoder.Coder, value, limit int) (low int) {
	for limit-low > 1 {
		if middle := (low + limit) / 2; coder.Code(flag(value >= middle), 1<<15) == 1 {
			low = middle
		} else {
			limit = middle
		}
	}
	return low
}

// assignColumns gives each slot the nodes nearest to the one that opens it, and sets the depths.
func (t *byteTree) assignColumns(count int) {
	var opener [len(t.nodes)]uint32 // of the slot of each node's parent, and then of its own
	var used [len(t.nodes)]uint32   // columns, by opener
	for n := range uint32(count) {
		node, room := &t.nodes[n], uint32(len(slot{}.histories))
		if opener[n] == 0 {
			room-- // the root's slot also keeps a byte
		}
		if used[opener[n]] == room {
			opener[n] = n
		}
		node.column = used[opener[n]]
		used[opener[n]]++
		node.matchOffset = min(node.depth, matchDepths-1) * matchStates
		for _, c := range node.children {
			if c < leaf {
				opener[c], t.nodes[c].depth = opener[n], min(node.depth+1, deepest)
			} else {
				t.opensLast[c-leaf] = uint8(opener[n])
			}
		}
	}
}

func flag(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}
