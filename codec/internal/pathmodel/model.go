// Package pathmodel range-codes a phrase as its path down the dictionary's trie.
//
// At each node with children comes a flag, stop or go on, and then the choice
// of child, as one bit for each place where the children's bytes differ. Every
// bit is predicted by logistic mixing of the trie's own counts, of the bytes
// before it, and of the longest recent repeat. All arithmetic is in integers,
// and every constant here is part of the archive format.
//
// There are two models: Model, whose contexts are fixed (docs/model.md), and Chosen,
// whose contexts are picked for each text (docs/chosen.md). They share the trie.
package pathmodel

import (
	"math/bits"

	"flexz/codec/internal/rangecoder"
	"flexz/internal/arena"
	"flexz/internal/cpu"
)

// MaxContexts is the most text contexts that a model can mix.
const MaxContexts = 4

const (
	levels      = 16 // of a count, after level
	firstWeight = 3000
	// Deeper than this, looking for a repeat costs a cache miss and gains little.
	repeatDepth = 3
)

// A Model codes the phrases of one text. The zero value is ready for Start, and
// a Model keeps its memory from one text to the next.
type Model struct {
	walk
	history  history
	contexts contexts
	learned
	branch, stop mixer
}

// learned is the small tables. Their indexes are named in codeStop and codeChild.
type learned struct {
	childByUses  [4][levels][levels]counter
	childByHints [4][levels][2][4]counter
	childByPlace [8][8]cpu.Vector
	childByKnown [1 << MaxContexts][3]cpu.Vector
	childByBits  [256]cpu.Vector

	stopByUses  [nodeKinds][4][levels][levels]counter
	stopByHints [3][levels][8][nodeKinds]counter
	stopByShape [16][8]cpu.Vector
	stopByMatch [3][levels][nodeKinds]cpu.Vector
	stopByByte  [256]cpu.Vector
}

// Memory returns the most bytes that a model takes for a text of size bytes and
// a dictionary of so many phrases.
func Memory(size, phrases, contexts int) int64 {
	const fixed = 1 << 20
	return fixed + treeMemory(phrases) + int64(contextLines(size, contexts)+stopLines(size))*64 + int64(repeatSlots(size))*4
}

// Start readies the model for text, which a decoding coder fills, and for a
// dictionary of the single bytes that will grow by about so many phrases.
func (m *Model) Start(coder *rangecoder.Coder, text []byte, phrases, contexts int) {
	tablesOnce.Do(buildTables)
	m.history.reset(text)
	m.contexts.reset(len(text), contexts)
	m.learned = learned{}
	for i := range m.stopByShape {
		for j := range m.stopByShape[i] {
			for k := range m.stopByShape[i][j] {
				m.stopByShape[i][j][k], m.childByPlace[i%8][j][k] = firstWeight, firstWeight
			}
		}
	}
	m.branch = mixer{coder: coder, used: 2 + contexts, limit: 127}
	m.stop = mixer{coder: coder, used: max(2, contexts), limit: countMask}
	m.tree.reset(phrases)
	m.previous = 0
}

// Release gives the tables' memory back. The model is not to be used again.
func (m *Model) Release() {
	arena.Release(m.tree.nodes)
	arena.Release(m.history.seen)
	arena.Release(m.contexts.lines)
	arena.Release(m.contexts.stops)
}

// Forget empties the dictionary and keeps what was learned about the text.
func (m *Model) Forget() {
	m.tree.reset(0)
	m.previous = m.history.pos
}

// Skip passes over text up to end that was coded by other means.
func (m *Model) Skip(end int) {
	for m.history.pos < end {
		m.history.advance()
	}
	m.previous = end
}

// Phrase codes the next phrase and returns where it ends. An encoder says where
// that is, and the phrase must be in the dictionary.
func (m *Model) Phrase(end int) int {
	h, t := &m.history, &m.tree
	m.begin(h.text, h.pos)
	for n, depth := &t.nodes[0], 0; ; depth++ {
		children := t.children(n)
		if len(children) > 1 && depth < repeatDepth {
			h.findRepeat()
		}
		m.sumUses(children)
		if depth > 0 && (len(children) == 0 || h.pos == len(h.text) || m.codeStop(n, children, depth, h.pos == end)) {
			n.countStop()
			return h.pos
		}
		i := 0
		if len(children) > 1 {
			i = m.codeChild(children, depth)
		}
		use(children, i)
		n = &children[i]
		if m.branch.coder.Decoding() {
			h.text[h.pos] = n.label
		}
		h.advance()
		if !m.branch.coder.Decoding() {
			m.contexts.prefetchAhead(h)
		} else if n.last > 0 || n.first == 0 { // a choice is sure to follow
			m.contexts.prefetchNext(h)
		}
		m.follow(n.label)
	}
}

func (m *Model) sumUses(children []node) {
	sums, sum := m.sums[1:][:len(children)], uint16(0)
	for i := range children {
		sum += uint16(children[i].uses)
		sums[i] = sum
	}
}

var levelOf = func() (table [256]uint8) {
	for n := range table {
		table[n] = uint8(n)
		if size := bits.Len(uint(n)); n >= 6 {
			table[n] = uint8(min(2*size-1+n>>(size-2)&1, levels-1))
		}
	}
	return table
}()

// level grades a count: exactly up to 6, then in half octaves.
func level(n int) uint8 { return levelOf[min(n, 255)] % levels }

func (m *Model) codeStop(n *node, children []node, depth int, stop bool) bool {
	h := &m.history
	kind := int(m.kindOf(n))
	repeat := 0 // none, leaves the trie, or goes on in it
	if h.repeated > 0 {
		if repeat = 1; m.tree.child(n, h.expected()) != nil {
			repeat = 2
		}
	}
	width, length := min(level(len(children)), 7), level(h.repeated)

	c := &m.stop.counters
	c[0] = &m.stopByUses[kind][min(depth/3, 3)][level(int(n.stops&^joint))][level(int(m.sums[len(children)]))]
	c[1] = &m.stopByHints[repeat][length][width][kind]
	if m.stop.used > 2 {
		next := 8 + width
		if len(children) == 1 {
			next = (children[0].label ^ children[0].label>>3) % 9
		}
		two, three := m.contexts.stopLines(h.tail)
		c[2], c[3] = &two[min(depth-1, 4)*nodeKinds+kind], &three[next]
	}
	var bit uint32
	if stop {
		bit = 1
	}
	return m.stop.code(bit, &m.stopByShape[min(depth, 15)][width], &m.stopByMatch[repeat][length][kind], &m.stopByByte[byte(h.recent)]) == 1
}

// codeChild halves the children at each bit where their labels differ.
func (m *Model) codeChild(children []node, depth int) int {
	h, c := &m.history, &m.branch.counters
	var shadowed []node
	if m.shadow != nil && depth > 0 {
		shadowed = m.tree.children(m.shadow)
	}
	actual := uint32(h.text[h.pos])
	opened, known := noNibble, 0
	low, high := 0, len(children)
	for high-low > 1 {
		settled, place, split := halve(children, low, high)
		label, middle := uint32(children[low].label), byte((settled<<1|1)<<place)

		nibble, slot := highNibble, settled
		if place < 4 {
			nibble, slot = lowNibble|label>>4, (16|label&15)>>(place+1)
		}
		if nibble != opened {
			opened, known = nibble, m.contexts.open(h, nibble)
		}
		for i, l := range m.contexts.opened[:m.contexts.count] {
			c[2+i] = &l[slot%16]
		}

		zeros, ones := shares(int(m.sums[split]-m.sums[low]), int(m.sums[high]-m.sums[split]))
		c[0] = &m.childByUses[min(depth, 3)][zeros][ones]

		// The shadow's children under the settled bits, and on which sides.
		var halves [2][]node
		sides := 0
		if len(shadowed) > 0 {
			below := countBelow(shadowed, middle)
			halves = [2][]node{shadowed[:below], shadowed[below:]}
			if below > 0 && (256|uint32(shadowed[below-1].label))>>(place+1) == settled {
				sides = 1
			}
			if below < len(shadowed) && (256|uint32(shadowed[below].label))>>(place+1) == settled {
				sides |= 2
			}
		}
		length, expected, strength := uint8(0), uint32(0), 0
		if h.repeated > 0 {
			if b := 256 | uint32(h.expected()); b>>(place+1) == settled {
				length, expected, strength = level(h.repeated), b>>place&1, min(1+h.repeated/16, 2)
			}
		}
		c[1] = &m.childByHints[sides][length][expected][min(depth, 3)]

		if m.branch.code(actual>>place&1, &m.childByPlace[min(depth, 7)][place], &m.childByKnown[known][strength], &m.childByBits[byte(settled)]) == 1 {
			low, shadowed = split, halves[1]
		} else {
			high, shadowed = split, halves[0]
		}
	}
	return low
}
