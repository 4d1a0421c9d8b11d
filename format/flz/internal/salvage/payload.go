package salvage

import (
	"bytes"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
	"flexz/format/flz/internal/resync"
)

// A rescue is a block's job, and what could be made of its payload.
type rescue struct {
	*decode.Job
	part resync.Part
	// decoded is how many bytes at the front of Text have their fresh bytes in place.
	decoded int
	// unverified is set if no checksum proves those fresh bytes.
	unverified bool
	repaired   bool
	// hopeful has a payload decoded even past damage, or where that may lie anywhere.
	hopeful bool
	// corrections are those that have not been ruled out. If repaired is set, Payload has the first.
	corrections []container.Correction
}

// isGuess reports whether the payload has a correction that may be false.
func (r *rescue) isGuess() bool { return r.repaired && r.unverified }

// decode is a worker's part.
func (r *rescue) decode(src *tolerantReader) {
	sound := src.read(r.Payload[:r.part.Present], r.PayloadAt())
	if r.part.Present == len(r.Payload) {
		if container.Checksum(r.Payload) == r.PayloadSum {
			if r.Decode() == nil {
				r.decoded = len(r.Text)
			}
			return
		}
		blank, length := firstBlank(r.Payload[:sound])
		// A byte beside a blank may have the blank's value by chance.
		const neighbours = 3
		hasBadSector := sound < len(r.Payload) || length >= sector && length%sector <= neighbours
		r.corrections = container.Corrections(r.Payload, r.PayloadSum)
		r.correct(!hasBadSector)
		if r.part.Broken { // the next record is lost too, perhaps to a blank that starts here
			blank = len(bytes.TrimRight(r.Payload[:blank], "\x00"))
		}
		if r.repaired || blank == len(r.Payload) && !r.hopeful {
			return
		}
		if !r.hopeful {
			sound = blank
		}
	}
	r.decoded, r.unverified = r.DecodeStart(sound), true
}

// correct moves on to the next of the corrections with which the block decodes, if any.
// It takes one that the text's checksum cannot confirm only if mayGuess is set.
func (r *rescue) correct(mayGuess bool) {
	flip := func() { r.Payload[r.corrections[0].At] ^= r.corrections[0].Flip }
	if r.repaired {
		flip()
		r.corrections = r.corrections[1:]
	}
	for ; len(r.corrections) > 0; r.corrections = r.corrections[1:] {
		flip()
		if r.Decode() == nil {
			if isGuess := r.isVerbatim(r.corrections[0].At); mayGuess || !isGuess {
				r.decoded, r.repaired, r.unverified = len(r.Text), true, isGuess
				return
			}
		}
		flip()
	}
	r.decoded, r.repaired, r.unverified = 0, false, false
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
