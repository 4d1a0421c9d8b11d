package lzfg

import "encoding/binary"

const (
	hastyShortest = 4
	// After 2^hastySkip single bytes in a row only every second cut is shelved and
	// searched at, then every third, and so on.
	hastySkip = 6
	// No phrase starts nearer the end of a text than hastyMargin.
	hastyMargin = 40
)

// haste is where the Hasty parser is: at a cut, with the phrase that it found
// there. The length is 0 if it found none. A repeat's entry is a bare position.
type haste struct {
	pos, length int
	from        entry
}

// cutHastily is flexible parsing cut to the bone: one cut in each row of one
// shelf, one recent distance, and one shorter phrase tried. It leaves the last
// bytes of the text, from pos on, to cutFlexibly.
func (e *Encoder) cutHastily(start int, flexible bool) (pos int) {
	e.haste = haste{pos: start}
	for last := len(e.text) - hastyMargin; e.haste.pos < last; {
		e.reprice(e.haste.pos)
		if e.shortest = hastyShortest; e.bytePrice < usualBytePrice*2/3 {
			e.shortest *= 3
		}
		e.hurry(min(e.haste.pos+hastyStride, last), flexible)
		if !e.flush() {
			return len(e.text)
		}
	}
	return e.haste.pos
}

// hastyStride is so many bytes that their phrases are sure to fit one batch.
const hastyStride = (hastyShortest - 1) * (batchRoom - 2)

// hurryGo cuts on until it has come to end.
func (e *Encoder) hurryGo(end int, flexible bool) {
	h, text := &e.haste, e.text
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
		for skipped := min(pos+int(e.run>>hastySkip), end); pos < skipped; pos++ {
			e.counts[text[pos-1]]++
			e.run++
		}
		if from := pos - int(e.recent[0]); binary.LittleEndian.Uint32(text[from:]) == binary.LittleEndian.Uint32(text[pos:]) {
			*h = haste{pos, common(text, from, pos), entry(from)}
		} else {
			*h = e.probe(pos)
		}
	}
}

// probe returns the phrase that the cut in pos's row gives, if any.
func (e *Encoder) probe(pos int) haste {
	if pos <= len(e.text)-hastyMargin {
		row, tag := e.shelves[0].row(e.key(pos))
		if from := row[0]; (from^tag)>>tagShift == 0 && e.rank(pos, from) < e.ranks {
			if length := common(e.text, from.position()-1, pos-1) - 1; length >= e.shortest {
				return haste{pos, length, from}
			}
		}
	}
	return haste{pos: pos}
}
