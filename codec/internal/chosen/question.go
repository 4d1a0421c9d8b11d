package chosen

import "flexz/codec/internal/pathmodel"

// fixedOpinions is how many counters a question names itself.
const fixedOpinions = 5

// A question is one bit to code, and what the trie and the repeats say of it.
type question struct {
	places [fixedOpinions]uint16 // in the tables of those opinions
	sets   [weightSets - 1]uint16
	curve  uint16
	// For the choice of a child: the bits of the byte above place, after a
	// leading 1. For a stop flag, settled is 0 and place the kind of node.
	settled, place uint8
	bit            uint8 // for an encoder
	// A question is easy if a long repeat all but answers it. The contexts, which
	// are slow to reach, are then not asked.
	easy bool
}

// A visit is one byte's place in the text.
type visit struct {
	hashes   [maxContexts]uint64 // of the contexts
	children byteSet             // of the node at which a stop flag is asked for
	hashed   bool
	// For an encoder: the byte, its number of questions, and whether its low half needs rows.
	b, questions uint8
	low          bool
}

type byteSet [4]uint64

func (s *byteSet) has(b byte) uint32 { return uint32(s[b>>6] >> (b & 63) & 1) }

// says returns 0 if b lacks the settled bits, or else 1 plus its bit at place.
func says(b, settled, place uint8) uint32 {
	v := (256|uint32(b))>>(place&7) - 2*uint32(settled)
	if v > 1 {
		return 0
	}
	return 1 + v
}

// The sizes of the tables that a question's numbers lead into.
var (
	stopPlaces  = [fixedOpinions]int{pathmodel.NodeKinds * 4 * pathmodel.Quanta * pathmodel.Quanta, grades * 3 * pathmodel.NodeKinds * 4, 256 * pathmodel.NodeKinds * 8 * 8, 256 * 256, 4 * pathmodel.NodeKinds * 8}
	childPlaces = [fixedOpinions]int{4 * pathmodel.Quanta * pathmodel.Quanta, grades * 3 * 4, grades * 3 * 4, 256 * 256, 16 * 4 * 256}
	stopSets    = [weightSets]int{16 * 8, 3 * ratings * pathmodel.NodeKinds, 256, (maxContexts + 1) * (maxContexts + 1)}
	childSets   = [weightSets]int{8 * 8, 3 * 3 * ratings, 256, 1 << maxContexts}
)

const curves = 256 * 3

// poseStop asks whether the phrase ends at n.
// hint says of a node's children what the latest repeat does: 0 if there is none,
// 2 if it expects one of them, and otherwise 1. uses is how often they were taken.
func (m *model) poseStop(q *question, n *pathmodel.Node, children []pathmodel.Node, depth, hint uint32, uses int) {
	kind, r := m.KindOf(n), &m.repeats.latest[0]
	width, only, last := uint32(min(pathmodel.Quantise(len(children)), 7)), uint32(0), uint32(byte(m.scene.Recent))
	if len(children) == 1 {
		only = uint32(children[0].Label)
	}
	q.places[0] = uint16(((kind*4+min(depth/3, 3))*pathmodel.Quanta+uint32(pathmodel.Quantise(int(n.Stops()))))*pathmodel.Quanta) + uint16(pathmodel.Quantise(uses))
	q.places[1] = uint16(((r.grade()*3+hint)*pathmodel.NodeKinds+kind)*4 + min(width-1, 3))
	q.places[2] = uint16(((last*pathmodel.NodeKinds+kind)*8+min(depth, 7))*8 + width)
	q.places[3] = uint16(last<<8 | only)
	q.places[4] = uint16((uint32(m.scene.pos&3)*pathmodel.NodeKinds+kind)*8 + min(depth, 7))
	q.sets[0], q.sets[1], q.sets[2] = uint16(min(depth, 15)*8+width), uint16((hint*ratings+r.rating())*pathmodel.NodeKinds+kind), uint16(last)
	q.curve, q.settled, q.place = uint16(last*3+hint), 0, uint8(kind)
}

func (m *model) poseBit(q *question, settled, place uint8, zeros, ones int, depth uint32) {
	var hints [2]uint32
	for i := range hints {
		r := &m.repeats.latest[i]
		if r.source > 0 {
			hints[i] = says(m.scene.text[r.source], settled, place)
		}
		q.places[1+i] = uint16((r.grade()*3+hints[i])*4 + min(depth, 3))
	}
	zeroLevel, oneLevel := pathmodel.QuantiseSplit(zeros, ones)
	q.places[0] = (uint16(min(depth, 3))*pathmodel.Quanta+uint16(zeroLevel))*pathmodel.Quanta + uint16(oneLevel)
	q.places[3] = uint16(m.scene.Recent)<<8 | uint16(settled)
	q.places[4] = m.scene.phase()<<8 | uint16(settled)
	q.sets[0], q.sets[2] = uint16(min(depth, 7))*8+uint16(place), uint16(settled)
	q.sets[1] = uint16((hints[0]*3+hints[1])*ratings + m.repeats.latest[0].rating())
	q.curve, q.settled, q.place = uint16(settled)*3+uint16(hints[0]), settled, place
}

// poseHit asks whether the next byte is the child that the latest repeat expects.
func (m *model) poseHit(q *question, parent, child *pathmodel.Node, depth uint32) {
	first, second, agrees := &m.repeats.latest[0], &m.repeats.latest[1], uint32(0)
	if second.source > 0 {
		if agrees = 1; m.scene.text[second.source] == child.Label {
			agrees = 2
		}
	}
	q.places[0] = (uint16(min(depth, 3))*pathmodel.Quanta+uint16(pathmodel.Quantise(int(parent.Uses))))*pathmodel.Quanta + uint16(pathmodel.Quantise(int(child.Uses)))
	q.places[1] = uint16((first.grade()*3+agrees)*4 + min(depth, 3))
	q.places[2] = uint16((second.grade()*3+agrees)*4 + min(depth, 3))
	q.places[3] = uint16(m.scene.Recent)<<8 | uint16(child.Label)
	q.places[4] = m.scene.phase()<<8 | uint16(child.Label)
	q.sets[0], q.sets[1], q.sets[2] = uint16(min(depth, 7)), uint16(agrees*ratings+first.rating()), uint16(child.Label)
	q.curve, q.settled = uint16(child.Label)*3+uint16(agrees), 1
}
