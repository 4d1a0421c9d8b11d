package lzfg

import "encoding/binary"

const (
	fastShortest = 4
	// Skip acceleration: after 2^fastSkip single bytes in a row only every second cut
	// is inserted and searched at, then every third, and so on.
	fastSkip = 6
	// No phrase starts nearer the end of a text than fastMargin.
	fastMargin = 40
)

// fastState is where the fast parser is: at a cut, with the phrase that it found
// there. The length is 0 if it found none. A repeat's entry is a bare position.
type fastState struct {
	pos, length int
	from        entry
}

// cutFast is flexible parsing at its least: one cut in each row of one hash
// table, one recent distance, and one shorter phrase tried. It leaves the last
// bytes of the text, from pos on, to cutFlexibly.
func (e *Encoder) cutFast(start int, flexible bool) (pos int) {
	e.fastState = fastState{pos: start}
	for last := len(e.text) - fastMargin; e.fastState.pos < last; {
		e.reprice(e.fastState.pos)
		e.shortest = fastShortest
		if e.bytePrice < usualBytePrice*2/3 {
			e.shortest *= 3
		}
		e.cutFastTo(min(e.fastState.pos+fastStride, last), flexible)
		if withinLimit := e.flush(); !withinLimit {
			return len(e.text)
		}
	}
	return e.fastState.pos
}

// fastStride is so many bytes that their phrases are sure to fit one batch.
const fastStride = (fastShortest - 1) * (batchRoom - 2)

// cutFastToGo cuts on until it has come to end.
func (e *Encoder) cutFastToGo(end int, flexible bool) {
	h, text := &e.fastState, e.text
	for h.pos < end {
		if h.length > 0 {
			length := h.length
			next := e.probe(h.pos + length)
			if flexible {
				if other := e.probe(h.pos + length - 1); other.length-1 > next.length {
					length, next = length-1, other
				}
			}
			e.phrase(h.pos, length, repeats*uint32(min(h.from>>tagShift, 1)), h.from)
			*h = next
			continue
		}
		e.literal(h.pos)
		pos := h.pos + 1
		for skipped := min(pos+int(e.run>>fastSkip), end); pos < skipped; pos++ {
			e.counts[text[pos-1]]++
			e.run++
		}
		if from := pos - int(e.recent[0]); binary.LittleEndian.Uint32(text[from:]) == binary.LittleEndian.Uint32(text[pos:]) {
			*h = fastState{pos, common(text, from, pos), entry(from)}
		} else {
			*h = e.probe(pos)
		}
	}
}

// probe returns the phrase that the cut in pos's row gives, if any.
func (e *Encoder) probe(pos int) fastState {
	if pos <= len(e.text)-fastMargin {
		row, tag := e.tables[0].row(e.key(pos))
		if from := row[0]; (from^tag)>>tagShift == 0 && e.rank(pos, from) < e.ranks {
			if length := common(e.text, from.position()-1, pos-1) - 1; length >= e.shortest {
				return fastState{pos, length, from}
			}
		}
	}
	return fastState{pos: pos}
}
