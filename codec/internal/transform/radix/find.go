package radix

import (
	"bytes"
	"slices"

	"flexz/codec/internal/transform/piece"
)

const (
	probeSize    = 32   // bytes that the quick test reads
	judgedDigits = 160  // digits that must look like the encoding
	minDigits    = 400  // fewer are a token, such as a hash or a signature
	phaseDigits  = 1024 // most digits that choose where groups start
	maxWidth     = 4096 // a longer line is taken to be the stream's only one
	minWidth     = 32   // shorter lines of ASCII85 or hexadecimal are rather words or numbers
)

// The classes of bytes, as bits.
const (
	upper = 1 << iota
	lower
	figure // the digits of base64 that are not letters
	blank  // may be in a line break
	sign   // may be in an escape
	mark   // the other digits of ASCII85
	foreign
)

var classes = func() (classes [256]uint8) {
	for c := range classes {
		switch {
		case 'A' <= c && c <= 'Z':
			classes[c] = upper
		case 'a' <= c && c <= 'z':
			classes[c] = lower
		case standard.has(byte(c)) || urlSafe.has(byte(c)):
			classes[c] = figure
		case c == '\n' || c == '\r' || c == '\\':
			classes[c] = blank
		case c == '%' || c == '&' || c == '#' || c == ';':
			classes[c] = sign
		case ascii85.has(byte(c)):
			classes[c] = mark
		default:
			classes[c] = foreign
		}
	}
	return classes
}()

// probe returns the classes of the bytes at the front of src, or none if one is unwanted.
func probe(src []byte, unwanted uint8) uint8 {
	if len(src) < probeSize {
		return 0
	}
	seen := classesOf(src) | classesOf(src[8:])
	if seen&unwanted == 0 {
		seen |= classesOf(src[16:]) | classesOf(src[24:])
	}
	if seen&unwanted != 0 {
		return 0
	}
	return seen
}

func classesOf(src []byte) uint8 {
	b := (*[8]byte)(src)
	return classes[b[0]] | classes[b[1]] | classes[b[2]] | classes[b[3]] |
		classes[b[4]] | classes[b[5]] | classes[b[6]] | classes[b[7]]
}

// LeastSize returns the fewest bytes of a piece that pay. Shorter ones are tokens and labels.
func LeastSize(piece.Piece, bool) int { return 512 }

// gather fills dst to its capacity with the digits at the front of src.
func (a *alphabet) gather(dst, src []byte) []byte {
	for len(dst) < cap(dst) {
		n := a.lineSize(src[:min(len(src), cap(dst)-len(dst))])
		if n == 0 {
			break
		}
		dst = append(dst, src[:n]...)
		src = src[n+a.blankSize(src[n:], false):]
	}
	return dst
}

func distinct(digits []byte) (n int) {
	var seen [256]bool
	for _, c := range digits {
		if !seen[c] {
			seen[c] = true
			n++
		}
	}
	return n
}

// sizeOf returns how many bytes at the front of src come before so many digits are over.
func (a *alphabet) sizeOf(src []byte, digits int) (size int) {
	for range digits {
		size++
		size += a.blankSize(src[size:], false)
	}
	return size
}

// lineSize counts the digits at the front of src, as far as a line may have them.
func (a *alphabet) lineSize(src []byte) (n int) {
	for n < min(len(src), maxWidth+1) && a.has(src[n]) {
		n++
	}
	return n
}

// lineStart returns where the digits at the end of src begin.
func (a *alphabet) lineStart(src []byte) int {
	i := len(src)
	for i > 0 && a.has(src[i-1]) {
		i--
	}
	if 0 < i && i < len(src) && src[i-1] == '\\' {
		i++ // the letter of an escape
	}
	return i
}

// extendBack returns the first digit of the regular lines around src[at], and their width.
func (a *alphabet) extendBack(src []byte, at int) (start, width int) {
	start = a.lineStart(src[:at])
	end := at + a.lineSize(src[at:])
	lineBreak := src[end : end+a.blankSize(src[end:], false)]
	if len(lineBreak) == 0 || end-start > maxWidth {
		return start, 0
	}
	// This line may be a short first one, or the next a short last one.
	width = max(end-start, a.lineSize(src[end+len(lineBreak):]))
	if width > maxWidth {
		return start, 0
	}
	for end-start == width && bytes.HasSuffix(src[:start], lineBreak) {
		end = start - len(lineBreak)
		before := a.lineStart(src[:end])
		if before == end || end-before > width || before > 0 && 2*(end-before) < width {
			break
		}
		start = before
	}
	return start, width
}

// bestPhase returns how many of the digits of src come before the first whole group. Lines are
// expected to end with a group, unless another choice decodes to bytes that are half as orderly again.
func (a *alphabet) bestPhase(digits, src []byte, width int) int {
	expected := 0
	if width > 0 && width%a.groupDigits == 0 {
		expected = a.lineSize(src) % a.groupDigits
	}
	var text [phaseDigits]byte
	from := func(phase int) int {
		size, _ := a.decode(text[:], digits[phase:])
		return orderliness(text[:size])
	}
	best, most := expected, from(expected)*3/2
	for phase := range a.groupDigits {
		if pairs := from(phase); pairs > most {
			best, most = phase, pairs
		}
	}
	return best
}

// orderliness counts the pairs of equal bytes in text, and twice if all are ASCII.
func orderliness(text []byte) (pairs int) {
	var count [256]int
	for _, c := range text {
		pairs += count[c]
		count[c]++
	}
	if slices.Max(count[0x80:]) == 0 {
		return 2 * pairs
	}
	return pairs
}
