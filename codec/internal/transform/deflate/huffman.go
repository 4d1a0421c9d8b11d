package deflate

import "slices"

// A builder is a way to choose code lengths from counts. The two differ in how they
// break ties and keep to the greatest length.
type builder int

const (
	heapBuilder  builder = iota // zlib and its kin
	mergeBuilder                // Go
)

// A node is a weight, a height and a symbol or an inner node's number, from the high
// bits down. Nodes sort by these as numbers.
type node uint64

const (
	idBits     = 10
	heightBits = 10
)

func makeNode(weight uint64, height, id int) node {
	return node(weight<<(heightBits+idBits)) | node(height<<idBits|id)
}

func (n node) weight() uint64 { return uint64(n >> (heightBits + idBits)) }
func (n node) height() int    { return int(n >> idBits & (1<<heightBits - 1)) }
func (n node) id() int        { return int(n & (1<<idBits - 1)) }

// noHeavier compares weights, and then heights.
func (n node) noHeavier(other node) bool { return n>>idBits <= other>>idBits }

// build fills lengths, with none above limit.
func (b builder) build(lengths []uint8, counts []uint32, limit int) {
	var space [firstDistance]node
	leaves := space[:0]
	for symbol, count := range counts {
		if count != 0 {
			leaves = append(leaves, makeNode(uint64(count), 0, symbol))
		}
	}
	clear(lengths)
	switch {
	case len(leaves) < 2:
		only := space[0].id() // symbol 0 if there is none
		lengths[only] = 1
		if b == heapBuilder {
			lengths[(only+1)*toInt(only < 2)] = 1 // completes the code
		}
	case b == heapBuilder:
		huffman(lengths, leaves, limit)
	default:
		packageMerge(lengths, leaves, limit)
	}
}

func siftDown(heap []node, at int) {
	moving := heap[at]
	for child := 2*at + 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1].noHeavier(heap[child]) {
			child++
		}
		if moving.noHeavier(heap[child]) {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at] = moving
}

// huffman joins the two lightest nodes of a binary heap until one is left.
func huffman(lengths []uint8, heap []node, limit int) {
	for at := len(heap)/2 - 1; at >= 0; at-- {
		siftDown(heap, at)
	}
	// Inner node firstDistance+i has the children taken[2i] and taken[2i+1].
	var space [2 * firstDistance]uint16
	taken := space[:0]
	for len(heap) > 1 {
		a := heap[0]
		heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
		siftDown(heap, 0)
		b := heap[0]
		heap[0] = makeNode(a.weight()+b.weight(), max(a.height(), b.height())+1, firstDistance+len(taken)/2)
		siftDown(heap, 0)
		taken = append(taken, uint16(a.id()), uint16(b.id()))
	}
	var depths [2 * firstDistance]uint8
	var count perLength
	excess := -1 << limit // of the Kraft sum, in codes of the greatest length
	for i, id := range slices.Backward(taken) {
		depths[id] = min(depths[firstDistance+i/2]+1, uint8(limit))
		if id < firstDistance {
			lengths[id] = depths[id]
			count[depths[id]]++
			excess += 1 << (limit - int(depths[id]))
		}
	}
	if excess > 0 {
		shorten(lengths, taken, count, limit, excess)
	}
}

// shorten mends a code whose deepest leaves were lifted to limit.
func shorten(lengths []uint8, taken []uint16, count perLength, limit, excess int) {
	for range excess {
		n := limit - 1
		for count[n] == 0 {
			n--
		}
		count[n]--
		count[n+1] += 2
		count[limit]--
	}
	n := limit
	for _, id := range taken {
		if id < firstDistance {
			for count[n] == 0 {
				n--
			}
			lengths[id] = uint8(n)
			count[n]--
		}
	}
}

// packageMerge is the algorithm of Larmore and Hirschberg. A package goes before a
// leaf of the same weight.
func packageMerge(lengths []uint8, leaves []node, limit int) {
	slices.Sort(leaves)
	var isLeaf [maxCodeBits][2 * firstDistance]bool
	var lists [2][2 * firstDistance]uint64
	var below []uint64
	for round := range limit {
		list, rest := lists[round&1][:0], leaves
		for len(rest) > 0 || len(below) > 1 {
			if len(below) < 2 || len(rest) > 0 && rest[0].weight() < below[0]+below[1] {
				isLeaf[round][len(list)] = true
				list, rest = append(list, rest[0].weight()), rest[1:]
			} else {
				list, below = append(list, below[0]+below[1]), below[2:]
			}
		}
		below = list
	}
	for round, items := limit-1, 2*len(leaves)-2; round >= 0; round-- {
		used := 0
		for _, leaf := range isLeaf[round][:items] {
			used += toInt(leaf)
		}
		for _, leaf := range leaves[:used] {
			lengths[leaf.id()]++
		}
		items = 2 * (items - used)
	}
}
