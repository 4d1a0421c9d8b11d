package deflate

import "flexz/internal/prefix"

// maxCandidates is how many matches are offered before a distance is spelled out.
const maxCandidates = 24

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
	shorter := m.flagIf(guess > minMatch && guess < longest, &m.shorter[class], length < guess)
	if !shorter && guess < longest {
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
			common := prefix.Common(text[from:], ahead)
			f.work -= 1 + common/8 // a step, and the comparisons
			if common < length || refused == (found{length, at - from}) {
				continue
			}
			n := &m.candidate[min(offered, 3)][toInt(common > length)]
			chosen := m.flag(n, at-from == distance)
			if chosen {
				return at - from
			}
			offered++
		}
	}
	return 1 + m.number(&m.distance, distance-1, min(at, windowSize)-1)
}
