package utf16

import (
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"

	"flexz/codec/internal/transform/piece"
)

const (
	probeSize   = 64   // bytes that the quick test reads
	cleanUnits  = 16   // units at the probe that must be common in text
	judgedUnits = 2048 // most units after the probe that choose a reading
	sampleUnits = 128  // units at the probe that must read as text
	maxStrays   = 8    // units in the sample that are rare, malformed or of another script
	minScore    = 64   // of the text ahead: as for 32 letters of ASCII
	minDistinct = 24   // characters of ASCII, in a sample without blanks
	// ASCII reads as well in the other order from the next byte. Even offsets are usual.
	oddPenalty = 3 * asciiScore
)

// LeastSize returns the fewest bytes for which a piece such as p is worth recording.
func LeastSize(p piece.Piece, _ bool) int {
	if len(p.Text) > p.Size {
		return 16 << 10 // longer UTF-8 helps running text at best, not tables of strings
	}
	return 512 // shorter pieces are labels
}

// Likely is the quick test of whether src starts within UTF-16. Every script has
// bytes below 9 there, in its letters or its punctuation, and 8-bit text has none.
func Likely(src []byte) bool {
	if len(src) <= 2*sampleUnits {
		return false
	}
	const ones = 0x0101010101010101
	var low uint64
	for i := 0; i < probeSize; i += 8 {
		v := binary.LittleEndian.Uint64(src[i:])
		low |= (v - 9*ones) &^ v // sets the top bit of a byte below 9
	}
	return low&(0x80*ones) != 0
}

// Find returns the stream that src[at] lies in and where it starts, or nil. It reads
// nothing before floor, and Likely must hold at src[at].
func Find(src []byte, floor, at int) (s piece.Stream, start int) {
	best := 0
	for _, from := range [...]int{at, at + 1} {
		for _, o := range [...]order{littleEndian, bigEndian} {
			if !isClean(src[from:], o) || !readsAsText(src[from:], o) || readsAsBytes(src[from:][:2*sampleUnits]) {
				continue
			}
			ahead := scoreAhead(src[from:min(len(src), from+2*judgedUnits)], o)
			if ahead < minScore {
				continue // before looking back, which only a find may spend long on
			}
			size, behind := extendBack(src[floor:from], o)
			if sum := ahead + behind - from%2*oddPenalty; sum > best {
				best, s, start = sum, &Stream{place: place{order: o}}, from-size
			}
		}
	}
	return s, start
}

func isClean(src []byte, o order) bool {
	for i := range cleanUnits {
		if classes[o.unit(src[2*i:])].isOdd() {
			return false
		}
	}
	return true
}

// readsAsText tells text from tables of numbers, which are smooth or periodic, or
// stray among scripts, or have neither blanks nor a wide choice of ASCII.
func readsAsText(src []byte, o order) bool {
	var seen [0x80]bool
	var last [2]uint16 // units
	var pages [2]byte  // high bytes of the last two scripts
	blanks, distinct, smooth, strays := 0, 0, 0, 0
	for i := range sampleUnits {
		u := o.unit(src[2*i:])
		switch c, page := classes[u], byte(u>>8); {
		case u == ' ' || u == '\n' || u == '\r' || u == '\t' || c == wideStop:
			blanks++
			continue
		case c.isOdd():
			strays++
		case c == letter && page != pages[0] && !utf16.IsSurrogate(rune(u)):
			if page != pages[1] {
				strays++
			}
			pages = [2]byte{page, pages[0]}
		case u < 0x80 && !seen[u]:
			seen[u] = true
			distinct++
		}
		if strays > maxStrays {
			return false
		}
		if u-last[0]+1 <= 2 || u-last[1]+1 <= 2 { // within 1 of either
			smooth++
		}
		last = [2]uint16{u, last[0]}
	}
	return 2*smooth < sampleUnits-blanks && (blanks > 0 || distinct >= minDistinct)
}

// readsAsBytes reports whether sample is much like UTF-8, as a table of C strings is.
func readsAsBytes(sample []byte) bool {
	controls, malformed := 0, 0
	for _, c := range string(sample) {
		switch {
		case c < ' ':
			controls++
		case c == utf8.RuneError:
			malformed++
		}
	}
	return 4*controls < len(sample) && malformed <= maxStrays
}

// scoreAhead returns the score of the text at the front of src.
func scoreAhead(src []byte, o order) int {
	var s score
	for ; len(src) >= 2 && s.sum >= s.best-maxDrop/4; src = src[2:] {
		s.add(o.unit(src))
	}
	return s.best
}

// extendBack returns the size and score of the text at the end of src.
func extendBack(src []byte, o order) (size, best int) {
	var s score
	for i := len(src) - 2; i >= 0 && !s.over(); i -= 2 {
		if atBest := s.add(o.unit(src[i:])); atBest {
			size = len(src) - i
		}
	}
	if s.sum >= s.best-s.word-cleanUnits {
		size = len(src) &^ 1 // the text fills src, but no separator vouches for its first word
	}
	return size, s.best
}
