package codestream

// farthest is a step of flexible parsing. Given the longest phrase at a cut, and next,
// the longest after that, it returns the longest phrase at the next cut. That is next
// unless another ends at least gain bytes farther. For each earlier cut it asks the filter
// whether a phrase from there ends beyond the best so far.
func (t *table) farthest(current, next match, gain int) match {
	text, filter, powers := t.text, t.filter, t.powers
better:
	for next.end+gain <= len(text) {
		hash, end := next.hash, next.end+gain
		for _, b := range text[next.end:end] {
			hash = t.appended(hash, b)
		}
		for start := next.start - 1; start > max(current.start, end-len(powers)); start-- {
			if hash += (uint64(text[start]) + 1) * powers[end-start]; !filter.mayHave(hash) {
				continue
			}
			if m := t.longest(start); m.end >= end {
				next, gain = m, 1
				continue better
			}
		}
		break
	}
	return next
}

// A filter is a Bloom filter of hashes, each of which sets two bits of one word. Its
// length is a power of two.
type filter []uint64

// place takes the top two fields of six bits for the mask, and the bits below them for the word.
func (f filter) place(hash uint64) (word *uint64, mask uint64) {
	return &f[uint(hash>>38)&uint(len(f)-1)], 1<<(hash>>58) | 1<<(hash>>52&63)
}

func (f filter) add(hash uint64) {
	word, mask := f.place(hash)
	*word |= mask
}

func (f filter) mayHave(hash uint64) bool {
	word, mask := f.place(hash)
	return *word&mask == mask
}
