package deflate

import "math"

// A model codes the fields of a recipe, in either direction.
type model struct {
	coder
	counters
	writer predictor
	state
	progress  progress
	matches   []match // of the block that a decoder is in
	counts    histogram
	predicted header
}

type counters struct {
	blockCounters
	tokenCounters
	headerCounters
}

type state struct {
	at           int // in the text
	longWays     bool
	streak       int // tokens since the last miss
	lastDistance int
	lastKind     int    // of the block before: 0 to 2, or 3 if it was empty
	lastSize     [2]int // the last extent in each unit
}

type blockCounters struct {
	another, open [2]counter
	empty         [4]counter
	toEnd         counter
	inBytes       [4]counter
	sameSize      [2]counter
	round         counter
	size          [2]number
	kind          [3][2]counter
	final         [2][2]counter
	forget        counter
	padded        counter
}

// priors make the recipe of a small stream that is predicted well a byte or two.
var priors = counters{
	blockCounters: blockCounters{
		another: [2]counter{{set: 1}, {clear: 15}},
		open:    [2]counter{{clear: 1}, {clear: 15}},
		empty:   [4]counter{{clear: 7}, {clear: 7}, {clear: 7}, {clear: 15}},
		toEnd:   counter{set: 3},
		kind:    [3][2]counter{{}, {{set: 3}}, {{set: 7}, {set: 7}}},
		final:   [2][2]counter{{{clear: 15}, {clear: 15}}, {{set: 2}, {set: 2}}},
		padded:  counter{clear: 15},
	},
	tokenCounters:  tokenCounters{calm: counter{clear: 2000}},
	headerCounters: headerCounters{builder: [builders - 1]counter{{clear: 2}}, inexact: counter{clear: 3}},
}

// A preamble is what a recipe says first.
type preamble struct {
	history  int
	lead     int // bits before the first whole unit
	resumed  bool
	longWays bool // some length of 258 is written the long way
	settings settings
}

// begin codes the preamble of a recipe for text, and resets the model.
func (m *model) begin(text []byte, p preamble) preamble {
	var result preamble
	unusual := m.rare(p.history > 0 || p.lead > 0 || p.resumed || p.longWays)
	if unusual {
		result.history = windowSize - m.number(&number{}, windowSize-p.history, windowSize)
		result.history = m.within(result.history, 0, len(text))
		result.lead = m.number(&number{}, p.lead, 8*maxUnitBytes)
		result.resumed = m.plain(1, toInt(p.resumed)) == 1
		result.longWays = m.plain(1, toInt(p.longWays)) == 1
	}
	result.settings = m.settings(p.settings)
	m.counters = priors
	m.state = state{at: result.history, longWays: result.longWays, streak: calmStreak, lastKind: 3}
	m.writer.reset(text, result.settings.rules())
	return result
}

func (m *model) stopped() bool { return m.damaged || m.progress.abandoned }

func (m *model) left() int { return len(m.writer.text) - m.at }

// anotherBlock codes whether a block follows. It must if any text is left.
func (m *model) anotherBlock(another, afterFinal bool) bool {
	return m.left() > 0 || m.flag(&m.another[toInt(afterFinal)], another)
}

// An extent says where a block ends. Most writers count tokens. After a flush the count
// is of bytes, and no match was looked for beyond them.
type extent struct {
	size    int
	inBytes bool
}

// roundTokens is how often GNU gzip considers ending a block.
const roundTokens = 4096

func (m *model) extent(x extent) extent {
	left := m.left()
	empty := left == 0 || m.flag(&m.empty[m.lastKind], x.size == 0)
	if empty {
		return extent{0, true}
	}
	all := extent{left, true}
	toEnd := m.flag(&m.toEnd, x == all)
	if toEnd {
		return all
	}
	x.inBytes = m.flag(&m.inBytes[m.lastKind], x.inBytes)
	unit := toInt(x.inBytes)
	same := m.flag(&m.sameSize[unit], x.size == m.lastSize[unit])
	if !same {
		round := left >= roundTokens && m.flag(&m.round, x.size%roundTokens == 0)
		step := max(roundTokens*toInt(round), 1)
		m.lastSize[unit] = step * (1 + m.number(&m.size[toInt(round)], x.size/step-1, left/step-1))
	}
	return extent{m.within(m.lastSize[unit], 1, left), x.inBytes}
}

// body codes a block's extent, kind and tokens, and whether it is final and closed.
// If the writer forgot the text before it, as in a full flush, forget is set.
func (m *model) body(b *block, x extent, forget bool, matches []match) {
	start := m.at
	x = m.extent(x)
	b.kind = uint8(m.unary(m.kind[toInt(x.size > 0)+toInt(x.size > 255)][:], int(b.kind)))
	if m.lastKind == 3 && start > 0 && x.size > 0 {
		forget = m.flag(&m.forget, forget)
		if forget {
			m.writer.floor = start + m.writer.unused
		}
	}
	m.matches = m.matches[:0]
	switch {
	case b.kind == stored:
		m.at += x.size
	case x.inBytes:
		m.tokens(start+x.size, math.MaxInt, matches)
	default:
		m.tokens(len(m.writer.text), x.size, matches)
	}
	b.end, m.lastKind = int32(m.at), int(b.kind)
	if x.size == 0 {
		m.lastKind = 3
	}
	atEnd := m.left() == 0
	if !b.resumed {
		b.final = m.flag(&m.final[toInt(atEnd)][toInt(x.size == 0)], b.final)
	}
	open := atEnd && m.flag(&m.open[toInt(b.final)], !b.closed)
	b.closed = !open
}

// padding codes n bits that are nearly always zeros.
func (m *model) padding(n, value int) int {
	padded := n > 0 && m.flag(&m.padded, value != 0)
	if !padded {
		return 0
	}
	return m.plain(n, value)
}
