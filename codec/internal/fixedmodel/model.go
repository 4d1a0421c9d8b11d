// Package fixedmodel is the path model of flexz 0.1, whose contexts are fixed.
// Archives only read it, as methods 6 to 8; the lab also writes it. So it is frozen:
// every constant here is part of the archive format, as docs/model.md has it.
package fixedmodel

import (
	"flexz/codec/internal/codes"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/internal/arena"
	"flexz/internal/cpu"
	"flexz/lzw"
)

// MaxContexts is the most text contexts that a model can mix.
const MaxContexts = 4

const (
	firstWeight = 3000
	// Deeper than this, looking for a match costs a cache miss and gains little.
	matchDepth = 3
)

// A Model codes the phrases of one text. The zero value is ready for Start, and
// a Model keeps its memory from one text to the next.
type Model struct {
	pathmodel.Trie
	history  history
	contexts contexts
	learned
	branch, stop mixer
}

// learned is the small tables. Their indexes are named in codeStop and codeChild.
type learned struct {
	childByUses   [4][pathmodel.Quanta][pathmodel.Quanta]pathmodel.Counter
	childByHints  [4][pathmodel.Quanta][2][4]pathmodel.Counter
	childByBitPos [8][8]cpu.Vector
	childByKnown  [1 << MaxContexts][3]cpu.Vector
	childByBits   [256]cpu.Vector

	stopByUses  [pathmodel.NodeKinds][4][pathmodel.Quanta][pathmodel.Quanta]pathmodel.Counter
	stopByHints [3][pathmodel.Quanta][8][pathmodel.NodeKinds]pathmodel.Counter
	stopByShape [16][8]cpu.Vector
	stopByMatch [3][pathmodel.Quanta][pathmodel.NodeKinds]cpu.Vector
	stopByByte  [256]cpu.Vector
}

// Memory returns the most bytes that a model takes for a text of size bytes and
// a dictionary of so many phrases.
func Memory(size, phrases, contexts int) int64 {
	const fixed = 1 << 20
	return fixed + pathmodel.TrieMemory(phrases) + int64(contextLines(size, contexts)+stopLines(size))*64 + int64(pathmodel.MatchSlots(size))*4
}

// Start readies the model for text, which a decoding coder fills, and for a
// dictionary of the single bytes that will grow by about so many phrases.
func (m *Model) Start(coder *rangecoder.Coder, text []byte, phrases, contexts int) {
	buildTables()
	m.history.reset(text)
	m.contexts.reset(len(text), contexts)
	m.learned = learned{}
	for i := range m.stopByShape {
		for j := range m.stopByShape[i] {
			for k := range m.stopByShape[i][j] {
				m.stopByShape[i][j][k], m.childByBitPos[i%8][j][k] = firstWeight, firstWeight
			}
		}
	}
	m.branch = mixer{coder: coder, used: 2 + contexts, limit: 127}
	m.stop = mixer{coder: coder, used: max(2, contexts), limit: pathmodel.CountMask}
	m.Reset(phrases, 0)
}

// Decode fills text from the payload of a method with so many contexts.
func (m *Model) Decode(text, payload []byte, config lzw.Config, contexts int, done *codes.Progress) (decided int, err error) {
	coder := rangecoder.NewDecoder(payload)
	m.Start(coder, text, fpap.MostPhrases(config, len(text)), contexts)
	return pathmodel.NewDriver(m, text, config).Decode(coder, done)
}

// Release gives the tables' memory back. The model is not to be used again.
func (m *Model) Release() {
	arena.Release(m.Nodes)
	arena.Release(m.history.seen)
	arena.Release(m.contexts.lines)
	arena.Release(m.contexts.stops)
}

// Forget empties the dictionary and keeps what was learned about the text.
func (m *Model) Forget() { m.Reset(0, m.history.pos) }

// Skip passes over text up to end that was coded by other means.
func (m *Model) Skip(end int) {
	for m.history.pos < end {
		m.history.advance()
	}
	m.Previous = end
}

// Phrase codes the next phrase and returns where it ends. An encoder says where
// that is, and the phrase must be in the dictionary.
func (m *Model) Phrase(end int) int {
	h := &m.history
	m.Begin(h.text, h.pos)
	for n, depth := &m.Nodes[0], 0; ; depth++ {
		children := m.Children(n)
		if len(children) > 1 && depth < matchDepth {
			h.findMatch()
		}
		m.sumUses(children)
		stops := depth > 0 && (len(children) == 0 || h.pos == len(h.text))
		if depth > 0 && !stops {
			stops = m.codeStop(n, children, depth, h.pos == end)
		}
		if stops {
			n.CountStop()
			return h.pos
		}
		i := 0
		if len(children) > 1 {
			i = m.codeChild(children, depth)
		}
		pathmodel.Use(children, i)
		n = &children[i]
		if m.branch.coder.Decoding() {
			h.text[h.pos] = n.Label
		}
		h.advance()
		if !m.branch.coder.Decoding() {
			m.contexts.prefetchAhead(h)
		} else if !n.HasOneChild() { // a choice is sure to follow
			m.contexts.prefetchNext(h)
		}
		m.Follow(n.Label)
	}
}

func (m *Model) sumUses(children []pathmodel.Node) {
	sums, sum := m.Sums[1:][:len(children)], uint16(0)
	for i := range children {
		sum += uint16(children[i].Uses)
		sums[i] = sum
	}
}

func (m *Model) codeStop(n *pathmodel.Node, children []pathmodel.Node, depth int, stop bool) bool {
	h := &m.history
	kind := int(m.KindOf(n))
	match := 0 // none, leaves the trie, or goes on in it
	if h.matched > 0 {
		match = 1
		if m.Child(n, h.expected()) != nil {
			match = 2
		}
	}
	width, length := min(pathmodel.Quantise(len(children)), 7), pathmodel.Quantise(h.matched)

	c := &m.stop.counters
	c[0] = &m.stopByUses[kind][min(depth/3, 3)][pathmodel.Quantise(int(n.Stops()))][pathmodel.Quantise(int(m.Sums[len(children)]))]
	c[1] = &m.stopByHints[match][length][width][kind]
	if m.stop.used > 2 {
		next := 8 + width
		if len(children) == 1 {
			next = (children[0].Label ^ children[0].Label>>3) % 9
		}
		two, three := m.contexts.stopLines(h.Tail)
		c[2], c[3] = &two[min(depth-1, 4)*pathmodel.NodeKinds+kind], &three[next]
	}
	var bit uint32
	if stop {
		bit = 1
	}
	return m.stop.code(bit, &m.stopByShape[min(depth, 15)][width], &m.stopByMatch[match][length][kind], &m.stopByByte[byte(h.Recent)]) == 1
}

// codeChild halves the children at each bit where their labels differ.
func (m *Model) codeChild(children []pathmodel.Node, depth int) int {
	h, c := &m.history, &m.branch.counters
	var overlapping []pathmodel.Node
	if m.Overlap != nil && depth > 0 {
		overlapping = m.Children(m.Overlap)
	}
	actual := uint32(h.text[h.pos])
	opened, known := noNibble, 0
	low, high := 0, len(children)
	for high-low > 1 {
		partial, bitPos, split := pathmodel.Halve(children, low, high)
		label, middle := uint32(children[low].Label), byte((partial<<1|1)<<bitPos)

		nibble, slot := highNibble, partial
		if bitPos < 4 {
			nibble, slot = lowNibble|label>>4, (16|label&15)>>(bitPos+1)
		}
		if nibble != opened {
			opened, known = nibble, m.contexts.open(h, nibble)
		}
		for i, l := range m.contexts.opened[:m.contexts.count] {
			c[2+i] = &l[slot%16]
		}

		zeros, ones := pathmodel.QuantiseSplit(int(m.Sums[split]-m.Sums[low]), int(m.Sums[high]-m.Sums[split]))
		c[0] = &m.childByUses[min(depth, 3)][zeros][ones]

		// The overlap's children under the partial bits, and on which sides.
		var halves [2][]pathmodel.Node
		sides := 0
		if len(overlapping) > 0 {
			below := pathmodel.CountBelow(overlapping, middle)
			halves = [2][]pathmodel.Node{overlapping[:below], overlapping[below:]}
			if below > 0 && (256|uint32(overlapping[below-1].Label))>>(bitPos+1) == partial {
				sides = 1
			}
			if below < len(overlapping) && (256|uint32(overlapping[below].Label))>>(bitPos+1) == partial {
				sides |= 2
			}
		}
		length, expected, strength := uint8(0), uint32(0), 0
		if h.matched > 0 {
			if b := 256 | uint32(h.expected()); b>>(bitPos+1) == partial {
				length, expected, strength = pathmodel.Quantise(h.matched), b>>bitPos&1, min(1+h.matched/16, 2)
			}
		}
		c[1] = &m.childByHints[sides][length][expected][min(depth, 3)]

		bit := m.branch.code(actual>>bitPos&1, &m.childByBitPos[min(depth, 7)][bitPos], &m.childByKnown[known][strength], &m.childByBits[byte(partial)])
		if bit == 1 {
			low, overlapping = split, halves[1]
		} else {
			high, overlapping = split, halves[0]
		}
	}
	return low
}
