package pathmodel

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
	hashes   [MaxChosen]uint64 // of the contexts
	children byteSet           // of the node at which a stop flag is asked for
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
	stopPlaces  = [fixedOpinions]int{nodeKinds * 4 * levels * levels, grades * 3 * nodeKinds * 4, 256 * nodeKinds * 8 * 8, 256 * 256, 4 * nodeKinds * 8}
	childPlaces = [fixedOpinions]int{4 * levels * levels, grades * 3 * 4, grades * 3 * 4, 256 * 256, 16 * 4 * 256}
	stopSets    = [weightSets]int{16 * 8, 3 * ratings * nodeKinds, 256, (MaxChosen + 1) * (MaxChosen + 1)}
	childSets   = [weightSets]int{8 * 8, 3 * 3 * ratings, 256, 1 << MaxChosen}
)

const curves = 256 * 3

// poseStop asks whether the phrase ends at n.
// hint says of a node's children what the latest repeat does: 0 if there is none,
// 2 if it expects one of them, and otherwise 1. uses is how often they were taken.
func (m *Chosen) poseStop(q *question, n *node, children []node, depth, hint uint32, uses int) {
	kind, r := m.kindOf(n), &m.repeats.latest[0]
	width, only, last := uint32(min(level(len(children)), 7)), uint32(0), uint32(byte(m.scene.recent))
	if len(children) == 1 {
		only = uint32(children[0].label)
	}
	q.places[0] = uint16(((kind*4+min(depth/3, 3))*levels+uint32(level(int(n.stops&^joint))))*levels) + uint16(level(uses))
	q.places[1] = uint16(((r.grade()*3+hint)*nodeKinds+kind)*4 + min(width-1, 3))
	q.places[2] = uint16(((last*nodeKinds+kind)*8+min(depth, 7))*8 + width)
	q.places[3] = uint16(last<<8 | only)
	q.places[4] = uint16((uint32(m.scene.pos&3)*nodeKinds+kind)*8 + min(depth, 7))
	q.sets[0], q.sets[1], q.sets[2] = uint16(min(depth, 15)*8+width), uint16((hint*ratings+r.rating())*nodeKinds+kind), uint16(last)
	q.curve, q.settled, q.place = uint16(last*3+hint), 0, uint8(kind)
}

func (m *Chosen) poseBit(q *question, settled, place uint8, zeros, ones int, depth uint32) {
	var hints [2]uint32
	for i := range hints {
		r := &m.repeats.latest[i]
		if r.source > 0 {
			hints[i] = says(m.scene.text[r.source], settled, place)
		}
		q.places[1+i] = uint16((r.grade()*3+hints[i])*4 + min(depth, 3))
	}
	zeroLevel, oneLevel := shares(zeros, ones)
	q.places[0] = (uint16(min(depth, 3))*levels+uint16(zeroLevel))*levels + uint16(oneLevel)
	q.places[3] = uint16(m.scene.recent)<<8 | uint16(settled)
	q.places[4] = m.scene.phase()<<8 | uint16(settled)
	q.sets[0], q.sets[2] = uint16(min(depth, 7))*8+uint16(place), uint16(settled)
	q.sets[1] = uint16((hints[0]*3+hints[1])*ratings + m.repeats.latest[0].rating())
	q.curve, q.settled, q.place = uint16(settled)*3+uint16(hints[0]), settled, place
}

// poseHit asks whether the next byte is the child that the latest repeat expects.
func (m *Chosen) poseHit(q *question, parent, child *node, depth uint32) {
	first, second, agrees := &m.repeats.latest[0], &m.repeats.latest[1], uint32(0)
	if second.source > 0 {
		if agrees = 1; m.scene.text[second.source] == child.label {
			agrees = 2
		}
	}
	q.places[0] = (uint16(min(depth, 3))*levels+uint16(level(int(parent.uses))))*levels + uint16(level(int(child.uses)))
	q.places[1] = uint16((first.grade()*3+agrees)*4 + min(depth, 3))
	q.places[2] = uint16((second.grade()*3+agrees)*4 + min(depth, 3))
	q.places[3] = uint16(m.scene.recent)<<8 | uint16(child.label)
	q.places[4] = m.scene.phase()<<8 | uint16(child.label)
	q.sets[0], q.sets[1], q.sets[2] = uint16(min(depth, 7)), uint16(agrees*ratings+first.rating()), uint16(child.label)
	q.curve, q.settled = uint16(child.label)*3+uint16(agrees), 1
}
