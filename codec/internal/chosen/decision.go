package chosen

import "flexz/codec/internal/pathmodel"

// fixedInputs is how many counters a decision names itself.
const fixedInputs = 5

// A decision is one bit to code, and what the trie and the matches say of it.
type decision struct {
	indexes [fixedInputs]uint16 // in the tables of those inputs
	sets    [weightSets - 1]uint16
	sse     uint16
	// For the choice of a child: the bits of the byte above bitPos, after a
	// leading 1. For a stop flag, partial is 0 and bitPos the kind of node.
	partial, bitPos uint8
	bit             uint8 // for an encoder
	// A decision is easy if a long match all but decides it. The contexts, which
	// are slow to reach, are then not used.
	easy bool
}

// A position is what the decisions about one byte of the text share.
type position struct {
	hashes   [maxContexts]uint64 // of the contexts
	children byteSet             // of the node at which a stop flag is coded
	hashed   bool
	// For an encoder: the byte, its number of decisions, and whether its low half needs rows.
	b, decisions uint8
	low          bool
}

type byteSet [4]uint64

func (s *byteSet) has(b byte) uint32 { return uint32(s[b>>6] >> (b & 63) & 1) }

// predictedBit returns 0 if b lacks the partial bits, or else 1 plus its bit at bitPos.
func predictedBit(b, partial, bitPos uint8) uint32 {
	v := (256|uint32(b))>>(bitPos&7) - 2*uint32(partial)
	if v > 1 {
		return 0
	}
	return 1 + v
}

// The sizes of the tables that a decision's numbers lead into.
var (
	stopCounters  = [fixedInputs]int{pathmodel.NodeKinds * 4 * pathmodel.Quanta * pathmodel.Quanta, matchStates * 3 * pathmodel.NodeKinds * 4, 256 * pathmodel.NodeKinds * 8 * 8, 256 * 256, 4 * pathmodel.NodeKinds * 8}
	childCounters = [fixedInputs]int{4 * pathmodel.Quanta * pathmodel.Quanta, matchStates * 3 * 4, matchStates * 3 * 4, 256 * 256, 16 * 4 * 256}
	stopSets      = [weightSets]int{16 * 8, 3 * strengths * pathmodel.NodeKinds, 256, (maxContexts + 1) * (maxContexts + 1)}
	childSets     = [weightSets]int{8 * 8, 3 * 3 * strengths, 256, 1 << maxContexts}
)

const sseContexts = 256 * 3

// describeStop sets d to whether the phrase ends at n.
// hint says of a node's children what the latest match does: 0 if there is none,
// 2 if it expects one of them, and otherwise 1. uses is how often they were taken.
func (m *model) describeStop(d *decision, n *pathmodel.Node, children []pathmodel.Node, depth, hint uint32, uses int) {
	kind, r := m.KindOf(n), &m.matches.latest[0]
	width, only, last := uint32(min(pathmodel.Quantise(len(children)), 7)), uint32(0), uint32(byte(m.past.Recent))
	if len(children) == 1 {
		only = uint32(children[0].Label)
	}
	d.indexes[0] = uint16(((kind*4+min(depth/3, 3))*pathmodel.Quanta+uint32(pathmodel.Quantise(int(n.Stops()))))*pathmodel.Quanta) + uint16(pathmodel.Quantise(uses))
	d.indexes[1] = uint16(((r.state()*3+hint)*pathmodel.NodeKinds+kind)*4 + min(width-1, 3))
	d.indexes[2] = uint16(((last*pathmodel.NodeKinds+kind)*8+min(depth, 7))*8 + width)
	d.indexes[3] = uint16(last<<8 | only)
	d.indexes[4] = uint16((uint32(m.past.pos&3)*pathmodel.NodeKinds+kind)*8 + min(depth, 7))
	d.sets[0], d.sets[1], d.sets[2] = uint16(min(depth, 15)*8+width), uint16((hint*strengths+r.strength())*pathmodel.NodeKinds+kind), uint16(last)
	d.sse, d.partial, d.bitPos = uint16(last*3+hint), 0, uint8(kind)
}

func (m *model) describeBit(d *decision, partial, bitPos uint8, zeros, ones int, depth uint32) {
	var hints [2]uint32
	for i := range hints {
		r := &m.matches.latest[i]
		if r.source > 0 {
			hints[i] = predictedBit(m.past.text[r.source], partial, bitPos)
		}
		d.indexes[1+i] = uint16((r.state()*3+hints[i])*4 + min(depth, 3))
	}
	zeroLevel, oneLevel := pathmodel.QuantiseSplit(zeros, ones)
	d.indexes[0] = (uint16(min(depth, 3))*pathmodel.Quanta+uint16(zeroLevel))*pathmodel.Quanta + uint16(oneLevel)
	d.indexes[3] = uint16(m.past.Recent)<<8 | uint16(partial)
	d.indexes[4] = m.past.phase()<<8 | uint16(partial)
	d.sets[0], d.sets[2] = uint16(min(depth, 7))*8+uint16(bitPos), uint16(partial)
	d.sets[1] = uint16((hints[0]*3+hints[1])*strengths + m.matches.latest[0].strength())
	d.sse, d.partial, d.bitPos = uint16(partial)*3+uint16(hints[0]), partial, bitPos
}

// describeHit sets d to whether the next byte is the child that the latest match expects.
func (m *model) describeHit(d *decision, parent, child *pathmodel.Node, depth uint32) {
	first, second, agrees := &m.matches.latest[0], &m.matches.latest[1], uint32(0)
	if second.source > 0 {
		agrees = 1
		if m.past.text[second.source] == child.Label {
			agrees = 2
		}
	}
	d.indexes[0] = (uint16(min(depth, 3))*pathmodel.Quanta+uint16(pathmodel.Quantise(int(parent.Uses))))*pathmodel.Quanta + uint16(pathmodel.Quantise(int(child.Uses)))
	d.indexes[1] = uint16((first.state()*3+agrees)*4 + min(depth, 3))
	d.indexes[2] = uint16((second.state()*3+agrees)*4 + min(depth, 3))
	d.indexes[3] = uint16(m.past.Recent)<<8 | uint16(child.Label)
	d.indexes[4] = m.past.phase()<<8 | uint16(child.Label)
	d.sets[0], d.sets[1], d.sets[2] = uint16(min(depth, 7)), uint16(agrees*strengths+first.strength()), uint16(child.Label)
	d.sse, d.partial = uint16(child.Label)*3+uint16(agrees), 1
}
