package radix

import (
	"bytes"

	"flexz/codec/internal/transform/piece"
)

// EndOfASCII85 ends a stream in PDF and PostScript. It tells of those that are too short for a probe.
const EndOfASCII85 = "~>"

const shortestASCII85 = 64 // digits: enough for a short page in Deflate

// BlankASCII85 is a stream at its first byte.
var BlankASCII85 piece.Stream = newStream(ascii85, 0)

// LeastASCII85 is LeastSize for ASCII85.
func LeastASCII85(piece.Piece, bool) int { return shortestASCII85 }

// ASCII85Before returns the start of the stream whose end is marked at text[at], or -1.
func ASCII85Before(text []byte, at int) (start, searched int) {
	if !bytes.HasPrefix(text[at:], []byte(EndOfASCII85)) {
		return -1, 0
	}
	start = longLinesStart(trimBreak(text[:at]))
	if !startsAsASCII85(text[start:], shortestASCII85) {
		return -1, at - start
	}
	return firstGroup(text, start), at - start
}

// LikelyASCII85 is the quick test of whether src starts within ASCII85.
func LikelyASCII85(src []byte) bool {
	seen := probe(src, foreign)
	return seen&(upper|lower) == upper|lower && seen&(sign|mark) != 0
}

// FindASCII85 is FindBase64 for ASCII85.
func FindASCII85(text []byte, floor, at int) (s piece.Stream, start int) {
	at += ascii85.blankSize(text[at:], false)
	if !startsAsASCII85(text[at:], judgedDigits) {
		return nil, 0
	}
	at += ascii85.sizeOf(text[at:], judgedDigits-1) // the probe may lie in the words before a stream
	return BlankASCII85, firstGroup(text, floor+longLinesStart(text[floor:at]))
}

func trimBreak(src []byte) []byte {
	from := max(len(src)-maxBreak, 0)
	return src[:from+len(bytes.TrimRight(src[from:], " \t\r\n"))]
}

// longLinesStart returns where the digits at the end of src begin. Their lines may be ragged,
// since writers keep a group whole, or a % from the first column.
func longLinesStart(src []byte) int {
	for start := ascii85.lineStart(src); ; {
		end := len(trimBreak(src[:start]))
		before := ascii85.lineStart(src[:end])
		if before == end || before > 0 && end-before < minWidth {
			return start
		}
		start = before
	}
}

// startsAsASCII85 tells ASCII85 from code, formulas and uuencoding. Of 160 random digits, 72 are distinct,
// 31% are capitals, 25% small letters and 28% punctuation that base64 lacks. The limits lie well below that.
func startsAsASCII85(src []byte, leastDigits int) bool {
	digits := ascii85.gather(make([]byte, 0, judgedDigits), src)
	var count [foreign + 1]int
	for _, c := range digits {
		count[classes[c]]++
	}
	return len(digits) >= leastDigits && distinct(digits) >= min(50, len(digits)/2) &&
		10*min(count[upper], count[lower], count[sign]+count[mark]) >= len(digits)
}

// firstGroup returns where the longest run of groups near text[start] begins. Out of phase,
// one random group in 31 overflows.
func firstGroup(text []byte, start int) int {
	var decoded [maxGroupBytes * phaseDigits]byte
	digits := ascii85.gather(make([]byte, 0, phaseDigits), text[start:])
	skip, longest := 0, 0
	for phase := range ascii85.groupDigits {
		for at := phase; at+longest < len(digits); {
			_, read := decode85(decoded[:], digits[at:])
			if read > longest {
				skip, longest = at, read
			}
			at += read + ascii85.groupDigits
		}
	}
	if longest >= minDigits { // the digits of plain text may be valid in several phases
		skip += ascii85.bestPhase(digits[skip:], nil, 0)
	}
	return start + ascii85.sizeOf(text[start:], skip)
}
