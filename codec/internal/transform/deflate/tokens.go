package deflate

import "math/bits"

const (
	// calmStreak is how many right predictions in a row show that the model fits.
	calmStreak = 256

	lengthClasses   = 9
	distanceClasses = 4
)

type tokenCounters struct {
	calm      counter
	miss      [lengthClasses][distanceClasses][3]counter
	literal   [lengthClasses][distanceClasses]counter
	same      [2][lengthClasses]counter
	shorter   [lengthClasses]counter
	less      [lengthClasses]number
	more      [2]number
	candidate [4][2]counter
	distance  number
	longWay   counter
}

// lengthClass is a context: one class for each length below 8, and then for each power of two.
func lengthClass(length int) int {
	if length < 8 {
		return max(length-2, 0)
	}
	return min(bits.Len(uint(length))+2, lengthClasses-1)
}

func distanceClass(distance int) int {
	return toInt(distance > 256) + toInt(distance > 2048) + toInt(distance > 8192)
}

// tokens codes the parse from m.at, until end or for count tokens. An encoder gives
// the block's matches, and a decoder finds them in m.matches afterwards.
func (m *model) tokens(end, count int, matches []match) {
	var p prediction
	m.writer.beginTokens(m.at)
	for ; m.at < end && count > 0 && !m.stopped(); count-- {
		var actual found
		longWay := false
		if len(matches) > 0 && int(matches[0].at) == m.at {
			actual, longWay = found{matches[0].size(), int(matches[0].distance)}, matches[0].length == longMaxMatch
			matches = matches[1:]
		}
		m.writer.predict(&p, m.at, end)
		actual = m.token(&p, actual, end)
		if actual.length == 0 {
			m.writer.passLiteral(&p, m.at)
			m.at++
			continue
		}
		taken := match{int32(m.at), uint16(actual.length), uint16(actual.distance)}
		longWay = m.flagIf(m.longWays && actual.length == maxMatch, &m.longWay, longWay)
		if longWay {
			taken.length = longMaxMatch
		}
		if m.Decoding() {
			if len(m.matches) == cap(m.matches) {
				m.matches = grown(m.matches, len(m.writer.text)/minMatch)
			}
			m.matches = append(m.matches, taken)
		}
		m.writer.passMatch(m.at, actual.length)
		m.at += actual.length
	}
}

// token codes a match, or the zero value for a literal.
func (m *model) token(p *prediction, actual found, end int) found {
	expected := p.here
	if p.literal {
		expected = found{}
	}
	n := &m.calm
	if m.streak < calmStreak {
		gain := min(max(p.next.length-p.here.length, 0), 2)
		n = &m.miss[lengthClass(p.here.length)][distanceClass(p.here.distance)][gain]
	}
	m.progress.tokens++
	missed := m.flag(n, actual != expected)
	if !missed {
		m.streak++
		return expected
	}
	m.streak = 0
	m.progress.miss(m.at)
	literal := m.flagIf(!p.literal, &m.literal[lengthClass(p.here.length)][distanceClass(p.here.distance)], actual.length == 0)
	if literal {
		return found{}
	}
	longest := min(maxMatch, end-m.at)
	if longest < minMatch || m.at == 0 {
		m.damaged = true
		return found{}
	}
	length := m.matchLength(p, actual.length, longest)
	return found{length, m.matchDistance(length, actual.distance, expected)}
}
