package chosen

import (
	"math/bits"
	"unsafe"

	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/internal/arena"
	"flexz/internal/cpu"
)

// mostByteContexts fill the mixer, beside the fixed inputs.
const mostByteContexts = maxInputs - fixedInputs

// A byteModel predicts single bytes, with no dictionary. It codes both ways.
type byteModel struct {
	coder    *rangecoder.Coder
	past     contextState
	matches  matchModel
	contexts []context
	lines    []line
	counters []pathmodel.Counter
	bit      speller
	hit      submodel

	hashes [mostByteContexts]uint64 // of the contexts, for the present byte
}

const (
	hashedCounterBits = 14
	// missedStrength stands for the strength of a trusted match that has just failed.
	missedStrength = strengths
	// Lengths of a trusted match are told apart by their bit length, up to this.
	lengthClasses = 16
)

// The sizes of the submodels' tables.
var (
	bitCounters = [fixedInputs]int{3 * hintStride, 3 * hintStride, 256 * 256, 16 * 4 * 256, 256 * 256}
	bitSets     = [weightSets]int{(mostByteContexts + 1) * (deepest + 1), 16 * (strengths + 1), 256, 256}
	hitCounters = [fixedInputs]int{lengthClasses * matchStates * 3, 256 * 256, 1 << hashedCounterBits, 1 << hashedCounterBits, 1 << hashedCounterBits}
	hitSets     = [weightSets]int{1, 3 * lengthClasses, 256, 256}
)

// lineCount returns the size of the hash table for a text, given the header's bits. A third
// of a slot for each byte and context is enough, since most bytes meet contexts that are known.
func lineCount(size, contexts, tableBits int) int {
	if tableBits == 0 {
		tableBits = 24
	}
	return min(size*contexts/12+256, 1<<tableBits)
}

func (m *byteModel) start(coder *rangecoder.Coder, text []byte, contexts []context, tableBits int) {
	buildTables()
	m.coder, m.bit.coder, m.contexts = coder, coder, contexts
	m.past.reset(text)
	m.matches.reset(len(text))
	m.lines = arena.Zeroed(m.lines, lineCount(len(text), len(contexts), tableBits))
	m.counters = arena.Zeroed(m.counters, allCounters)
	m.hit.reset(m.bit.reset(m.counters, bitCounters, bitSets, len(contexts)), hitCounters, hitSets, 0)
}

// code codes the next byte, which an encoder finds in the text and a decoder puts there.
// A match that has held for trusted bytes is asked first, which spares the contexts.
func (m *byteModel) code(trusted int) {
	text, first := m.past.text, &m.matches.latest[0]
	b := text[m.past.pos]
	switch {
	case first.length < trusted:
		b = m.spell(b, first.state(), first.strength())
	case m.codeHit(b):
		b = text[first.source]
	default:
		b = m.spell(b, 0, missedStrength)
	}
	if m.coder.Decoding() {
		text[m.past.pos] = b
	}
	m.past.advance()
	m.matches.advance(&m.past)
}

// codeHit codes whether b is the byte that the first match expects.
func (m *byteModel) codeHit(b byte) bool {
	p, s, first, second := &m.hit, &m.past, &m.matches.latest[0], &m.matches.latest[1]
	expected, last := uint32(s.text[first.source]), uint32(byte(s.Recent))
	class := uint32(min(bits.Len(uint(first.length)), lengthClasses-1))
	hint := flag(second.source > 0) << flag(uint32(s.text[second.source]) == expected)
	hashed := func(context uint64) uint32 {
		return uint32(pathmodel.Hash(context+uint64(expected)) >> (64 - hashedCounterBits))
	}
	p.indexes[0] = p.starts[0] + (class*matchStates+second.state())*3 + hint
	p.indexes[1] = p.starts[1] + last<<8 + expected
	p.indexes[2] = p.starts[2] + hashed(s.Recent<<48)
	p.indexes[3] = p.starts[3] + hashed(s.Recent<<32)
	p.indexes[4] = p.starts[4] + hashed(s.Recent<<8)
	p.sets = [...]*vector{&p.weights[0][0], &p.weights[1][class*3+hint], &p.weights[2][expected], &p.weights[3][last]}
	return p.code(m.coder, flag(uint32(b) == expected), &p.sses[expected*3+hint]) == 1
}

// prefetch starts to load the lines for some hashes, at a node that opens slots.
func (m *byteModel) prefetch(hashes []uint64, node uint32) {
	var lines [mostByteContexts]unsafe.Pointer
	for i, hash := range hashes {
		lines[i] = unsafe.Pointer(&m.lines[pathmodel.Index(nodeHash(hash, node), len(m.lines))])
	}
	cpu.PrefetchAll(lines[:len(hashes)])
}

func nodeHash(hash uint64, node uint32) uint64 { return hash + uint64(node)*pathmodel.HashFactor }

// open finds each context's slot for the speller's node.
func (m *byteModel) open() {
	p, hashes, known := &m.bit, m.hashes[:len(m.contexts)], uint32(0)
	for i, hash := range hashes {
		hash = nodeHash(hash, p.node)
		p.slots[i] = m.lines[pathmodel.Index(hash, len(m.lines))].open(hash)
		known += flag(p.slots[i].histories[firstColumn] != 0)
	}
	p.byDepth = known * (deepest + 1)
}

// lookAhead starts to load the lines that are needed next if the present byte is b. Waiting
// for lines would otherwise take half of the time. It changes no prediction.
func (m *byteModel) lookAhead(b byte) {
	if node := m.bit.tree.opensLast[b]; node > 0 {
		m.prefetch(m.hashes[:len(m.contexts)], uint32(node))
	}
	var hashes [mostByteContexts]uint64
	if next := m.past.hashesAfter(hashes[:0], b, m.contexts); len(next) > 0 {
		m.prefetch(next, 0)
	}
}

// spell codes b by its path in the tree, given the first match's state and strength.
func (m *byteModel) spell(b byte, state, strength uint32) byte {
	p, s, hashes := &m.bit, &m.past, m.hashes[:len(m.contexts)]
	first, second := &m.matches.latest[0], &m.matches.latest[1]
	for i, c := range m.contexts {
		hashes[i] = s.hash(c, first)
	}
	m.prefetch(hashes, 0)
	if !m.coder.Decoding() {
		m.lookAhead(b)
	}
	last := uint32(byte(s.Recent))
	p.node, p.b, p.byHints, p.byLast = 0, uint32(b), 16*strength, last
	p.guesses[0], p.bases[0] = uint16(s.text[first.source]), p.starts[0]+state
	p.guesses[1], p.bases[1] = uint16(s.text[second.source]), p.starts[1]+second.state()
	fits := 3*flag(first.source > 0) | 12*flag(second.source > 0)
	p.bases[2], p.bases[3] = p.starts[2]+last<<8, p.starts[3]+(last>>4<<2+uint32(s.pos&3))<<8
	p.bases[4] = p.starts[4] + uint32(s.Recent)&0xFF00

	m.open()
	roots := p.slots
	// The likeliest guess has the longest run. Among equals it is the match's, or the first context's.
	likeliest := min(uint32(first.length), maxRun)<<16 | maxInputs<<8 | uint32(p.guesses[0])
	for i, root := range roots[:len(hashes)] {
		lane, run := fixedInputs+i, uint32(root.head&maxRun)
		p.guesses[lane], fits = uint16(root.histories[lastByte]), fits|3*min(run, 1)<<(2*lane&31)
		p.bases[lane] = p.starts[fixedInputs] + uint32(i)*contextCounters + run<<8
		likeliest = max(likeliest, run<<16|uint32(len(hashes)-i)<<8|uint32(p.guesses[lane]))
	}
	p.fits = fits
	if m.coder.Decoding() {
		m.lookAhead(byte(likeliest))
	}
	for p.node = p.tree.root; p.node < leaf; p.walk() {
		if p.node > 0 && p.tree.nodes[p.node].column == firstColumn {
			m.prefetch(hashes, p.node)
			m.open()
		}
	}
	b = byte(p.node)
	for _, root := range roots[:len(hashes)] {
		run := min(root.head&maxRun+1, maxRun)
		if byte(root.histories[lastByte]) != b {
			run = 1
		}
		root.head, root.histories[lastByte] = root.head&^maxRun|run, bitHistory(b)
	}
	return b
}
