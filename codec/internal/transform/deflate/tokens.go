package deflate

import "math/bits"

const (
	// calmStreak is how many right predictions in a row show that the model fits.
	calmStreak = 256
	// maxCandidates is how many matches are offered before a distance is spelled out.
	maxCandidates = 24

	lengthClasses   = 9
	distanceClasses = 4
)

type tokenCounters struct {
	calm      counter
	miss      [lengthClasses][distanceClasses][3][3]counter
	literal   [lengthClasses][distanceClasses]counter
	same      [2][lengthClasses]counter
	shorter   [lengthClasses]counter
	less      [lengthClasses]number
	more      [2]number
	candidate [4][2][2][2]counter
	distance  number
	longWay   counter
}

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
		if actual.length == maxMatch && m.longWays {
			taken.length += uint16(toInt(m.flag(&m.longWay, longWay)))
		}
		if m.Decoding() {
			if len(m.matches) == cap(m.matches) {
				m.matches = grown(m.matches, len(m.writer.text)/minMatch)
			}
			m.matches = append(m.matches, taken)
		}
		m.lastDistance = actual.distance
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
		recent := toInt(m.streak > 0) + toInt(m.streak > 15)
		n = &m.miss[lengthClass(p.here.length)][distanceClass(p.here.distance)][gain][recent]
	}
	m.progress.tokens++
	missed := m.flag(n, actual != expected)
	if !missed {
		m.streak++
		return expected
	}
	m.streak = 0
	m.progress.miss(m.at)
	if !p.literal {
		literal := m.flag(&m.literal[lengthClass(p.here.length)][distanceClass(p.here.distance)], actual.length == 0)
		if literal {
			return found{}
		}
	}
	longest := min(maxMatch, end-m.at)
	if longest < minMatch || m.at == 0 {
		m.damaged = true
		return found{}
	}
	length := m.matchLength(p, actual.length, longest)
	return found{length, m.matchDistance(length, actual.distance, expected)}
}

// matchLength codes a length by how it differs from that of the match found.
func (m *model) matchLength(p *prediction, length, longest int) int {
	guess, class := p.here.length, lengthClass(p.here.length)
	if guess == 0 {
		return minMatch + m.number(&m.more[0], length-minMatch, longest-minMatch)
	}
	same := m.flag(&m.same[toInt(p.literal)][class], length == guess)
	if same {
		return guess
	}
	shorter := guess == longest
	if guess > minMatch && guess < longest {
		shorter = m.flag(&m.shorter[class], length < guess)
	}
	if !shorter {
		return guess + 1 + m.number(&m.more[1], length-guess-1, longest-guess-1)
	}
	if guess == minMatch {
		m.damaged = true
		return guess
	}
	return guess - 1 - m.number(&m.less[class], guess-1-length, guess-1-minMatch)
}

// matchDistance offers the places where length bytes match, nearest first, except the
// match that was refused already.
func (m *model) matchDistance(length, distance int, refused found) int {
	f, at := &m.writer, m.at
	if length >= f.keyBytes {
		f.prepare(at)
		text, anchor := f.text, f.rarest(at, 0, 1, length)
		ahead := text[at:min(at+length+1, len(text))]
		for from, offered := at, 0; f.work > 0 && offered < maxCandidates; {
			gap := int(f.gaps[uint16(from+anchor)])
			from -= gap
			if gap == 0 || from < max(at-windowSize, 0) {
				break
			}
			common := commonPrefix(text[from:], ahead)
			f.work -= 1 + common/8
			if common < length || refused == (found{length, at - from}) {
				continue
			}
			n := &m.candidate[min(offered, 3)][toInt(common > length)][toInt(at-from == m.lastDistance)][toInt(length == maxMatch)]
			chosen := m.flag(n, at-from == distance)
			if chosen {
				return at - from
			}
			offered++
		}
	}
	return 1 + m.number(&m.distance, distance-1, min(at, windowSize)-1)
}
