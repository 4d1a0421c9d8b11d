package codestream

import "math/bits"

// gramSizes are the lengths by which positions are chained.
var gramSizes = [...]int{2, 3, 4, 6, 10}

// maxChainSteps bounds the work of one count.
const maxChainSteps = 48

// recurrences counts how often a string comes again, which is what a table
// entry for it is worth.
type recurrences struct {
	text []byte
	next [len(gramSizes)][]int32 // the next position whose gram hashes alike, or 0
}

func newRecurrences(text []byte) *recurrences {
	r := &recurrences{text: text}
	hashBits := min(bits.Len(uint(len(text)))+1, 20)
	heads := make([]int32, 1<<hashBits)
	for g, size := range gramSizes {
		clear(heads)
		r.next[g] = make([]int32, len(text))
		for pos := len(text) - size; pos >= 0; pos-- {
			var hash uint32
			for _, b := range text[pos : pos+size] {
				hash = (hash + uint32(b) + 1) * 0x9E3779B1
			}
			head := &heads[hash>>(32-hashBits)]
			r.next[g][pos], *head = *head, int32(pos)
		}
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
	next, want := r.next[g], r.text[start:end]
	horizon = min(horizon, len(r.text)-len(want)+1)
	for pos, steps := int(next[start]), 0; pos != 0 && pos < horizon && steps < maxChainSteps && limit > 0; pos, steps = int(next[pos]), steps+1 {
		if string(r.text[pos:pos+len(want)]) == string(want) {
			limit--
		}
	}
	return limit > 0
}
