package lzfg

import "encoding/binary"

// searchedAhead is how many positions are searched at once between phrases.
const searchedAhead = 4

// A match is a phrase that could be coded. The zero value is a single byte.
type match struct {
	length, gain int
	source       uint32 // a repeat, or repeats for a rank
	from         entry
}

// ranked returns the listed phrase that gains most at pos.
func (e *Encoder) ranked(pos int) match {
	if uint(pos-e.first) >= uint(e.count) {
		e.search(pos, searchedAhead)
	}
	best := e.best[(pos-e.first)%maxSearched]
	if best == 0 {
		return match{}
	}
	n := ^uint32(best)
	return match{int(e.lengths[n]), int(best >> 32), repeats, e.cuts[n]}
}

// choice returns the phrase that gains most at pos.
func (e *Encoder) choice(pos int, r *recent) match {
	m, text := e.ranked(pos), e.text
	if pos+shortest > len(text) {
		return m
	}
	two := binary.LittleEndian.Uint16(text[pos:])
	for i, distance := range r {
		if from := pos - int(distance); binary.LittleEndian.Uint16(text[from:]) == two {
			length := common(text, from, pos)
			if gain := length*e.bytePrice - repeatPrice - i*rankBitPrice; gain > m.gain {
				m = match{length, gain, uint32(i), entry(from)}
			}
		}
	}
	return m
}

// worth scores a cut that lies at offset, by the phrase after it.
func (m match) worth(offset, bytePrice int) int {
	// A byte of reach counts for less, as the next phrase would probably cover it.
	reachPrice := bytePrice * 2 / 3
	if m.length == 0 {
		return (offset+1)*reachPrice - 2*bytePrice
	}
	return (offset+m.length)*reachPrice + m.gain - m.length*bytePrice
}

// cutFlexibly is flexible parsing: among the prefixes of the best phrase at a
// cut, and the single byte there, it takes the one with the best phrase after it.
func (e *Encoder) cutFlexibly(pos int, effort Effort) {
	flexible, misses := effort.Cuts == Flexible, missCount(0)
	if !flexible {
		effort.Shorter = 0
	}
	for m := (match{}); pos < len(e.text); {
		if e.run >= longestRun {
			if withinLimit := e.flush(); !withinLimit {
				return
			}
		}
		e.reprice(pos)
		if m.length == 0 {
			e.literal(pos)
			pos = e.skipAhead(pos+1, &misses)
			m = e.choice(pos, &e.recent)
			continue
		}
		if flexible {
			if next := e.choice(pos+1, &e.recent); next.gain > m.gain {
				e.literal(pos)
				pos, m = pos+1, next
				continue
			}
		}
		least := max(m.length-effort.Shorter, shortest)
		// The last phrase is coded while the rows load.
		e.prefetch(pos+least, m.length-least+searchedAhead)
		if withinLimit := e.send(); !withinLimit {
			return
		}
		e.search(pos+least, m.length-least+2)
		after := e.recent.after(m.source, uint32(pos-m.from.position()))
		length, next := m.length, e.choice(pos+m.length, &after)
		for offset, worth := m.length-1, next.worth(m.length, e.bytePrice); offset >= least; offset-- {
			if other := e.ranked(pos + offset); offset+other.length > m.length && other.worth(offset, e.bytePrice) > worth {
				length, next, worth = offset, other, other.worth(offset, e.bytePrice)
			}
		}
		e.phrase(pos, length, m.source, m.from)
		pos, m, misses = pos+length, next, misses.after(length)
	}
}
