package deflate

import "math"

// emptyBlock takes the place of the kind of a block without text, as a context.
const emptyBlock = dynamic + 1

type blockCounters struct {
	noMore, open [2]counter
	empty        [4]counter
	toEnd        counter
	inBytes      [4]counter
	sameSize     [2]counter
	round        counter
	size         [2]number
	kind         [3][2]counter
	final        [2][2]counter
	forget       counter
	padded       counter
}

// anotherBlock codes whether a block follows, which one must if any text is left.
func (m *model) anotherBlock(another, afterFinal bool) bool {
	return !m.flagIf(m.left() == 0, &m.noMore[toInt(afterFinal)], !another)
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
	empty := m.flagIf(left > 0, &m.empty[m.lastKind], x.size == 0)
	if empty || left == 0 {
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
		round := m.flagIf(left >= roundTokens, &m.round, x.size%roundTokens == 0)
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
	b.kind = uint8(m.unary(m.kind[toInt(x.size > 0)+toInt(x.size > 255)][:], int(b.kind))) // empty, short or long
	forget = m.flagIf(m.lastKind == emptyBlock && start > 0 && x.size > 0, &m.forget, forget)
	if forget {
		m.writer.floor = start + m.writer.unused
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
		m.lastKind = emptyBlock
	}
	atEnd := m.left() == 0
	b.final = m.flagIf(!b.resumed, &m.final[toInt(atEnd)][toInt(x.size == 0)], b.final)
	b.closed = !m.flagIf(atEnd, &m.open[toInt(b.final)], !b.closed)
}

// padding codes n bits that are nearly always zeros.
func (m *model) padding(n, value int) int {
	padded := m.flagIf(n > 0, &m.padded, value != 0)
	if !padded {
		return 0
	}
	return m.plain(n, value)
}
