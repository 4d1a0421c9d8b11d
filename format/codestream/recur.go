package codestream

import (
	"math/bits"

	"flexz/internal/prefix"
)

// gramSizes are the lengths by which positions are chained.
var gramSizes = [...]int{2, 3, 4, 6, 10}

// maxChainSteps bounds the work of one count.
const maxChainSteps = 48

// recurrences counts how often a string comes again, which is what a table
// entry for it is worth.
type recurrences struct {
	text []byte
	// By position: how many lie between it and the next whose gram hashes alike, or
	// the text's length if none does. So a run of one byte needs nothing written.
	gaps [len(gramSizes)][]int32
}

func newRecurrences(text []byte) *recurrences {
	r := &recurrences{text: text}
	hashBits := min(bits.Len(uint(len(text)))+1, 20)
	heads := make([]int32, 1<<hashBits)
	for g, size := range gramSizes {
		clear(heads)
		gaps := make([]int32, len(text))
		for pos := len(text) - size; pos >= 0; pos-- {
			var hash uint32
			for _, b := range text[pos : pos+size] {
				hash = (hash + uint32(b) + 1) * 0x9E3779B1
			}
			head := &heads[hash>>(32-hashBits)]
			if gaps[pos] = *head - int32(pos) - 1; *head == 0 {
				gaps[pos] = int32(len(text))
			}
			if gaps[pos] == 0 && prefix.Common(text[pos:pos+size], text[pos+1:]) == size {
				pos = runStart(text, pos)
			}
			*head = int32(pos)
		}
		r.gaps[g] = gaps
	}
	return r
}

// fewerThan reports whether text[start:end], of two bytes or more, seems to
// start again fewer than limit times before horizon.
func (r *recurrences) fewerThan(limit, start, end, horizon int) bool {
	const compared = 32 // longer strings go by their last bytes
	start = max(start, end-compared)
	g := len(gramSizes) - 1
	for gramSizes[g] > end-start {
		g--
	}
	gaps, want := r.gaps[g], r.text[start:end]
	horizon = min(horizon, len(r.text)-len(want)+1)
	for pos, steps := start+1+int(gaps[start]), 0; pos < horizon && steps < maxChainSteps && limit > 0; pos, steps = pos+1+int(gaps[pos]), steps+1 {
		if string(r.text[pos:pos+len(want)]) == string(want) {
			limit--
		}
	}
	return limit > 0
}
