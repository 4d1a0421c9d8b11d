package base64

import (
	"bytes"
	"slices"

	"flexz/codec/internal/transform/piece"
)

const (
	probeSize    = 32   // bytes that the quick test reads
	judgedDigits = 160  // digits that must look like base64
	minDigits    = 400  // fewer are a token, such as a hash or a signature
	phaseDigits  = 1024 // most digits that choose where groups start
	maxWidth     = 4096 // a longer line is taken to be the stream's only one
	minDistinct  = 24   // more than hexadecimal has in both cases
)

// The classes of bytes, as bits.
const (
	upper = 1 << iota
	lower
	figure // the digits that are not letters
	blank  // may be in a line break
	foreign
)

var classes = func() (classes [256]uint8) {
	for c := range classes {
		switch {
		case 'A' <= c && c <= 'Z':
			classes[c] = upper
		case 'a' <= c && c <= 'z':
			classes[c] = lower
		case values[standard][c]&values[urlSafe][c] != notDigit:
			classes[c] = figure
		case c == '\n' || c == '\r' || c == '\\':
			classes[c] = blank
		default:
			classes[c] = foreign
		}
	}
	return classes
}()

// Likely is the quick test of whether src starts within base64.
func Likely(src []byte) bool {
	if len(src) < probeSize {
		return false
	}
	seen := classesOf(src) | classesOf(src[8:])
	if seen&foreign != 0 {
		return false
	}
	return (seen|classesOf(src[16:])|classesOf(src[24:]))&^blank == upper|lower|figure
}

func classesOf(src []byte) uint8 {
	b := (*[8]byte)(src)
	return classes[b[0]] | classes[b[1]] | classes[b[2]] | classes[b[3]] |
		classes[b[4]] | classes[b[5]] | classes[b[6]] | classes[b[7]]
}

// LeastSize returns the fewest bytes of a piece that pay. Shorter ones are tokens and labels.
func LeastSize(piece.Piece, bool) int { return 512 }

// Find returns the stream that text[at] lies in and where it starts, or nil. It reads
// nothing before floor, which may be in the middle of the stream.
func Find(text []byte, floor, at int) (s piece.Stream, start int) {
	src, at := text[floor:], at-floor
	at += blankSize(src[at:], at > 0 && src[at-1] == '\\')
	var room [judgedDigits]byte
	digits, a := gather(room[:0], src[at:], standard), standard
	if len(digits) < judgedDigits {
		digits, a = gather(room[:0], src[at:], urlSafe), urlSafe
	}
	if len(digits) < judgedDigits || !wellMixed(digits) {
		return nil, 0
	}
	start, width := extendBack(src, at, a)
	skip := 0
	if width > 0 && width%groupDigits == 0 {
		skip = lineSize(src[start:], a) % groupDigits
	}
	var front [phaseDigits]byte
	digits = gather(front[:0], src[start:], a)
	if len(digits) < minDigits {
		return nil, 0
	}
	for range bestPhase(digits, a, skip) {
		start++
		start += breakSize(src[start:])
	}
	return &Stream{place: place{alphabet: a, lines: lines{width: int64(width)}}}, floor + start
}

// gather fills dst to its capacity with the digits at the front of src.
func gather(dst, src []byte, a alphabet) []byte {
	for len(dst) < cap(dst) {
		n := lineSize(src[:min(len(src), cap(dst)-len(dst))], a)
		if n == 0 {
			break
		}
		dst = append(dst, src[:n]...)
		src = src[n+breakSize(src[n:]):]
	}
	return dst
}

// wellMixed tells base64 from words, names in camel case, hexadecimal, base32 and sequences of genes.
// Random digits are 41% capitals, 41% small letters and 19% figures, change class 63% of the time,
// and have 16% pairs of capitals. The limits lie well below those shares. A is left out, since it is
// most of the digits where the text has many zeros.
func wellMixed(digits []byte) bool {
	var seen [256]bool
	var count [figure + 1]int
	distinct, changes, upperPairs, last := 0, 0, 0, uint8(0)
	for _, c := range digits {
		if !seen[c] {
			seen[c] = true
			distinct++
		}
		if c != 'A' {
			count[classes[c]]++
			if classes[c] != last {
				changes++
			} else if last == upper {
				upperPairs++
			}
			last = classes[c]
		}
	}
	all := count[upper] + count[lower] + count[figure]
	return distinct >= minDistinct && 5*changes >= 2*all && 25*upperPairs >= all &&
		5*count[upper] >= all && 6*count[lower] >= all && 40*count[figure] >= all
}

// lineSize counts the digits at the front of src, as far as a line may have them.
func lineSize(src []byte, a alphabet) (n int) {
	for n < min(len(src), maxWidth+1) && values[a][src[n]] != notDigit {
		n++
	}
	return n
}

// lineStart returns where the digits at the end of src begin.
func lineStart(src []byte, a alphabet) int {
	i := len(src)
	for i > 0 && values[a][src[i-1]] != notDigit {
		i--
	}
	if 0 < i && i < len(src) && src[i-1] == '\\' {
		i++ // the letter of an escape
	}
	return i
}

// extendBack returns the first digit of the regular lines around src[at], and their width.
func extendBack(src []byte, at int, a alphabet) (start, width int) {
	start = lineStart(src[:at], a)
	end := at + lineSize(src[at:], a)
	lineBreak := src[end : end+breakSize(src[end:])]
	if len(lineBreak) == 0 || end-start > maxWidth {
		return start, 0
	}
	// This line may be a short first one, or the next a short last one.
	width = max(end-start, lineSize(src[end+len(lineBreak):], a))
	if width > maxWidth {
		return start, 0
	}
	for end-start == width && bytes.HasSuffix(src[:start], lineBreak) {
		end = start - len(lineBreak)
		before := lineStart(src[:end], a)
		if before == end || end-before > width || before > 0 && 2*(end-before) < width {
			break
		}
		start = before
	}
	return start, width
}

// bestPhase returns how many digits come before the first whole group. That is
// expected, unless another choice decodes to bytes that are half as orderly again.
func bestPhase(digits []byte, a alphabet, expected int) int {
	best, most := expected, orderliness(digits[expected:], a)*3/2
	for phase := range groupDigits {
		if pairs := orderliness(digits[phase:], a); pairs > most {
			best, most = phase, pairs
		}
	}
	return best
}

// orderliness counts the pairs of equal bytes that digits decode to, and twice if all are ASCII.
func orderliness(digits []byte, a alphabet) (pairs int) {
	var text [phaseDigits]byte
	var count [256]int
	groups := decodeGroups(text[:], digits, &values[a])
	for _, c := range text[:groups*groupBytes] {
		pairs += count[c]
		count[c]++
	}
	if slices.Max(count[0x80:]) == 0 {
		return 2 * pairs
	}
	return pairs
}
