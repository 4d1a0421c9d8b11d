package radix

import "flexz/codec/internal/transform/piece"

// LikelyBase64 is the quick test of whether src starts within base64.
func LikelyBase64(src []byte) bool { return probe(src, sign|mark|foreign)&^blank == upper|lower|figure }

// LikelyEscaped is LikelyBase64 for digits that may have escapes among them.
func LikelyEscaped(src []byte) bool {
	return probe(src, mark|foreign)&^(blank|sign) == upper|lower|figure
}

// FindBase64 returns the stream that text[at] lies in and where it starts, or nil. It reads
// nothing before floor, which may be in the middle of the stream.
func FindBase64(text []byte, floor, at int) (s piece.Stream, start int) {
	src, at := text[floor:], at-floor
	at += standard.blankSize(src[at:], at > 0 && src[at-1] == '\\')
	var room [phaseDigits]byte
	digits, a := standard.gather(room[:0:judgedDigits], src[at:]), standard
	if len(digits) < judgedDigits {
		digits, a = urlSafe.gather(room[:0:judgedDigits], src[at:]), urlSafe
	}
	if len(digits) < judgedDigits || !wellMixed(digits) {
		return nil, 0
	}
	start, width := a.extendBack(src, at)
	if digits = a.gather(room[:0], src[start:]); len(digits) < minDigits {
		return nil, 0
	}
	return newStream(a, width), floor + start + a.sizeOf(src[start:], a.bestPhase(digits, src[start:], width))
}

// wellMixed tells base64 from words, names in camel case, hexadecimal, base32 and sequences of genes.
// Random digits are 41% capitals, 41% small letters and 19% figures, change class 63% of the time,
// and have 16% pairs of capitals. The limits lie well below those shares. A is left out, since it is
// most of the digits where the text has many zeros.
func wellMixed(digits []byte) bool {
	const minDistinct = 24 // more than hexadecimal has in both cases
	var count [figure + 1]int
	changes, upperPairs, last := 0, 0, uint8(0)
	for _, c := range digits {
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
	return distinct(digits) >= minDistinct && 5*changes >= 2*all && 25*upperPairs >= all &&
		5*count[upper] >= all && 6*count[lower] >= all && 40*count[figure] >= all
}
