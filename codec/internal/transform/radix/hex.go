package radix

import "flexz/codec/internal/transform/piece"

// LikelyHex is the quick test of whether src starts within hexadecimal.
func LikelyHex(src []byte) bool {
	seen := probe(src, sign|mark|foreign) &^ blank
	return seen == figure|lower || seen == figure|upper
}

// FindHex is FindBase64 for hexadecimal. Any engine codes a digit of noise in four bits, so a stream
// is passed over unless its text is long and orderly, or hasHeader finds another stream at its front.
func FindHex(text []byte, floor, at int, hasHeader func(text []byte) bool) (piece.Stream, int) {
	src, at, a := text[floor:], at-floor, lowerHex
	if probe(src[at:], 0)&lower == 0 {
		a = upperHex
	}
	at += a.blankSize(src[at:], at > 0 && src[at-1] == '\\')
	var room [phaseDigits]byte
	if len(a.gather(room[:0:judgedDigits], src[at:])) < judgedDigits {
		return nil, 0
	}
	start, width := a.extendBack(src, at)
	digits := a.gather(room[:0], src[start:])
	if len(digits) < minDigits {
		return nil, 0
	}
	s := newStream(a, width)
	s.passedOver = true
	s.unless = func(text []byte) bool { return (width == 0 || width >= minWidth) && isOrderly(text) || hasHeader(text) }
	return s, floor + start + a.sizeOf(src[start:], a.bestPhase(digits, src[start:], width))
}

// isOrderly judges a sample from the middle of text. One that is shorter than that loses as often as it gains.
func isOrderly(text []byte) bool {
	const (
		sample = 8 << 10
		noise  = sample * sample / 2 / 256 // pairs. A sorted list of hashes has up to three times as many.
	)
	if len(text) < sample {
		return false
	}
	middle := text[(len(text)-sample)/2:][:sample]
	most := orderliness(middle)
	for _, pixelSize := range [...]int{3, 4} { // a photograph's order is in its differences
		var differences [sample]byte
		for i := range sample - pixelSize {
			differences[i] = middle[i+pixelSize] - middle[i]
		}
		most = max(most, orderliness(differences[:]))
	}
	return most >= 4*noise
}
