package salvage

import (
	"bytes"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
)

// A rescue is a block's job, and what could be made of its payload.
type rescue struct {
	*decode.Job
	// present is how many bytes of the payload the stream holds.
	present int
	// decoded is how many bytes at the front of Text have their fresh bytes in place.
	decoded int
	// unverified is set if no checksum proves those fresh bytes.
	unverified bool
	repaired   bool
}

// decode is a worker's part.
func (r *rescue) decode(src *tolerantReader) {
	sound := src.read(r.Payload[:r.present], r.PayloadAt())
	if r.present == len(r.Payload) {
		if container.Checksum(r.Payload) == r.PayloadSum {
			if r.Decode() == nil {
				r.decoded = len(r.Text)
			}
			return
		}
		blank, length := firstBlank(r.Payload[:sound])
		// A byte beside a blank may have the blank's value by chance.
		const neighbours = 3
		hasBadSector := sound < r.present || length >= sector && length%sector <= neighbours
		if r.correct(!hasBadSector) || blank == r.present {
			return
		}
		sound = blank
	}
	r.decoded, r.unverified = r.DecodeStart(sound), true
}

// correct looks for one changed byte, and reports whether the block then decodes. It
// takes a correction that the text's checksum cannot confirm only if mayGuess is set.
func (r *rescue) correct(mayGuess bool) bool {
	for _, c := range container.Corrections(r.Payload, r.PayloadSum) {
		r.Payload[c.At] ^= c.Flip
		if r.Decode() == nil {
			if isGuess := r.isVerbatim(c.At); mayGuess || !isGuess {
				r.decoded, r.repaired, r.unverified = len(r.Text), true, isGuess
				return true
			}
		}
		r.Payload[c.At] ^= c.Flip
	}
	return false
}

// isVerbatim reports whether a long stretch of the payload around an index is in the
// text as it is. Bytes that did not compress are. Both checksums are CRC-32C, so there
// a false correction passes the text's just as it passes the payload's.
func (r *rescue) isVerbatim(at int) bool {
	// A stretch that this misses has under 2*side bytes, and yields a false correction
	// once in 70,000 times. The adaptive coder's stretches have some 250.
	const side = 120
	return at+1 >= side && bytes.Contains(r.Text, r.Payload[at+1-side:at+1]) ||
		at+side <= len(r.Payload) && bytes.Contains(r.Text, r.Payload[at:at+side])
}

// firstBlank returns where a payload seems to have been wiped, or else its length. That
// is a run of zeros, or of the ones that erased flash memory reads as. Codes may have
// short runs of their own, so the first that fills a sector is preferred.
func firstBlank(payload []byte) (start, length int) {
	for _, least := range [...]int{sector, 32} {
		start = len(payload)
		for _, b := range [...]byte{0, 0xFF} {
			if at := bytes.Index(payload[:start], bytes.Repeat([]byte{b}, least)); at >= 0 {
				start = at
			}
		}
		for start+length < len(payload) && payload[start+length] == payload[start] {
			length++
		}
		if length > 0 {
			break
		}
	}
	return start, length
}
