package chosen

import (
	"sync/atomic"
	"unsafe"

	"flexz/codec/internal/fpap"
	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/internal/cpu"
	"flexz/lzw"
)

// maxContexts is the most contexts that the model can mix.
const maxContexts = 6

// A Scale trades the model's time and memory against its bits.
type Scale struct {
	// Contexts is how many are mixed.
	Contexts int
	// A match that has held for easyFrom bytes is trusted at a node with one
	// child, and from trustedFrom bytes on it is trusted at any node.
	easyFrom, trustedFrom int
	mostBuckets           int
}

// Scales has the scale of each method, lightest first.
var Scales = [...]Scale{{2, 7, 8, 1 << 17}, {4, 7, 16, 1 << 20}, {maxContexts, 8, 32, 1 << 21}}

// A model is the path model whose contexts are chosen for each text.
// The zero value is ready for start, and it keeps its memory from text to text.
type model struct {
	pathmodel.Trie
	past     contextState
	matches  matchModel
	scale    Scale
	contexts []context
	decoding bool
	// roots sums the single bytes' uses as a binary tree, with the bytes from 256 on.
	roots [512]uint16

	position *position
	batch    *batch
	worker   worker

	_         [128]byte // the predictor may be another thread's
	predictor predictor
	coded     atomic.Int64 // the bytes that an encoder has so far, or fewer
}

// start readies the model for text, which a decoding coder fills. An encoder must
// be finished.
func (m *model) start(coder *rangecoder.Coder, text []byte, config lzw.Config, scale Scale, contexts []context) {
	buildTables()
	m.Reset(fpap.MostPhrases(config, len(text)), 0)
	m.past.reset(text)
	m.matches.reset(len(text))
	m.predictor.reset(coder, scale.buckets(len(text)), len(contexts))
	m.scale, m.contexts, m.decoding, m.roots = scale, contexts, coder.Decoding(), [512]uint16{}
	if m.batch == nil {
		m.batch = newBatch()
	}
	m.batch.positions = m.batch.positions[:0]
	m.coded.Store(0)
	m.nextPosition()
}

// Forget empties the dictionary and keeps what was learned about the text.
func (m *model) Forget() {
	m.Reset(0, m.past.pos)
	m.roots = [512]uint16{}
}

// nextPosition starts on the next byte. It joins the batch once that is known.
func (m *model) nextPosition() {
	b := m.batch
	v := &b.positions[:len(b.positions)+1][len(b.positions)]
	m.position, v.hashed, v.decisions, v.low = v, false, 0, false
}

func (m *model) hash() {
	v := m.position
	for i, c := range m.contexts {
		v.hashes[i] = m.past.hash(c, &m.matches.latest[0])
	}
	v.hashed = true
	if m.decoding {
		m.predictor.prefetch(v, 0)
	}
}

// advance takes in the next byte.
func (m *model) advance(b byte) {
	if m.decoding {
		m.past.text[m.past.pos] = b
		m.predictor.endByte(b)
	} else {
		m.position.b, m.batch.positions = b, m.batch.positions[:len(m.batch.positions)+1]
		if len(m.batch.positions) == batchPositions {
			m.send()
		}
	}
	m.past.advance()
	m.matches.advance(&m.past)
	m.nextPosition()
	if m.decoding && m.matches.latest[0].length < m.scale.easyFrom {
		m.hash() // early, as they are sure to be needed
	}
}

// nextDecision returns room for a decision, which must be decided before the next one.
func (m *model) nextDecision() *decision {
	b := m.batch
	return &b.decisions[:len(b.decisions)+1][len(b.decisions)]
}

// decide returns a decision's bit, which an encoder knows.
func (m *model) decide(d *decision, easy, bit bool) bool {
	d.easy, d.bit = easy, 0
	if bit {
		d.bit = 1
	}
	if !easy && !m.position.hashed {
		m.hash()
	}
	if m.decoding {
		return m.predictor.codeDecision(m.position, d) == 1
	}
	m.batch.decisions = m.batch.decisions[:len(m.batch.decisions)+1]
	m.position.decisions++
	m.position.low = d.partial >= 16
	return bit
}

// Phrase codes the next phrase and returns where it ends. An encoder says where
// that is, and the phrase must be in the dictionary.
func (m *model) Phrase(end int) int {
	s := &m.past
	m.Begin(s.text, s.pos)
	n := m.firstByte()
	for depth := uint32(1); ; depth++ {
		children := m.Children(n)
		if len(children) > 0 {
			first, last := unsafe.Pointer(&children[0]), unsafe.Pointer(&children[len(children)-1])
			cpu.PrefetchEach(first, last, last, last)
		}
		m.advance(n.Label)
		m.Follow(n.Label)
		i := -1
		if len(children) > 0 && s.pos < len(s.text) {
			i = m.step(n, children, depth, s.pos == end)
		}
		if i < 0 {
			n.CountStop()
			return s.pos
		}
		pathmodel.Use(children, i)
		n = &children[i]
	}
}

// step codes the stop flag at n and then the choice of a child, whose index it
// returns, or -1 if the phrase stops.
func (m *model) step(n *pathmodel.Node, children []pathmodel.Node, depth uint32, stop bool) int {
	r, d := &m.matches.latest[0], m.nextDecision()
	if r.length >= m.scale.trustedFrom || r.length >= m.scale.easyFrom && len(children) == 1 {
		i, expected := pathmodel.Search(children, m.past.text[r.source])
		hint := uint32(1)
		if expected {
			hint = 2
		}
		m.describeStop(d, n, children, depth, hint, int(n.Uses))
		if stops := m.decide(d, true, stop); stops {
			return -1
		}
		if len(children) == 1 {
			return 0
		}
		if expected {
			if hit := m.codeHit(n, &children[i], depth); hit {
				return i
			}
		}
		m.sumChildren(children)
		return m.chooseChild(children, depth)
	}
	m.sumChildren(children)
	hint := uint32(0)
	if r.source > 0 {
		hint = 1 + m.position.children.has(m.past.text[r.source])
	}
	m.describeStop(d, n, children, depth, hint, int(m.Sums[len(children)]))
	if stops := m.decide(d, false, stop); stops {
		return -1
	}
	return m.chooseChild(children, depth)
}

func (m *model) codeHit(parent, child *pathmodel.Node, depth uint32) bool {
	d := m.nextDecision()
	m.describeHit(d, parent, child, depth)
	return m.decide(d, true, m.past.text[m.past.pos] == child.Label)
}

// sumChildren sums the children's uses and gathers their labels.
func (m *model) sumChildren(children []pathmodel.Node) {
	set, sums, sum := &m.position.children, m.Sums[1:][:len(children)], uint16(0)
	*set = byteSet{}
	// The labels rise, so each word of the set is built in a register and never read back.
	word, index := uint64(0), byte(0)
	for i := range children {
		label := children[i].Label
		if label>>6 != index {
			word = 0
		}
		word, index, sum = word|1<<(label&63), label>>6, sum+uint16(children[i].Uses)
		set[index], sums[i] = word, sum
	}
}

func (m *model) chooseChild(children []pathmodel.Node, depth uint32) int {
	actual, low, high := m.past.text[m.past.pos], 0, len(children)
	for high-low > 1 {
		partial, bitPos, split := pathmodel.Halve(children, low, high)
		d := m.nextDecision()
		m.describeBit(d, uint8(partial), uint8(bitPos), int(m.Sums[split]-m.Sums[low]), int(m.Sums[high]-m.Sums[split]), depth)
		if one := m.decide(d, false, actual>>bitPos&1 == 1); one {
			low = split
		} else {
			high = split
		}
	}
	return low
}

// firstByte is chooseChild at the root, whose sums are kept from phrase to phrase.
func (m *model) firstByte() *pathmodel.Node {
	singles, r := m.Nodes[1:257], &m.matches.latest[0]
	at := 256 + uint32(m.past.text[r.source])
	hit := false
	if r.length >= m.scale.trustedFrom {
		hit = m.codeHit(&m.Nodes[0], &singles[at-256], 0)
	}
	if !hit {
		actual := m.past.text[m.past.pos]
		at = 1
		for bitPos := uint8(7); at < 256; bitPos-- {
			d := m.nextDecision()
			m.describeBit(d, uint8(at), bitPos, int(m.roots[2*at]), int(m.roots[2*at+1]), 0)
			at *= 2
			if one := m.decide(d, false, actual>>bitPos&1 == 1); one {
				at++
			}
		}
	}
	halved := singles[at-256].Uses == 255
	pathmodel.Use(singles, int(at-256))
	for i := at; i > 0; i /= 2 {
		m.roots[i]++
	}
	if halved {
		for i := range singles {
			m.roots[256+i] = uint16(singles[i].Uses)
		}
		for i := 255; i > 0; i-- {
			m.roots[i] = m.roots[2*i] + m.roots[2*i+1]
		}
	}
	return &singles[at-256]
}
