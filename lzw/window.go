package lzw

// windowRule is LZ77. It has too many phrases for a trie, and finds them by
// chaining the positions that start with the same two bytes.
type windowRule struct {
	size    int
	earlier []int32 // by position: the previous one in its chain, plus one
	last    map[[2]byte]int32
}

func (*windowRule) read(*Dictionary) {}

// longest returns the end of the longest match at start and its distance, if
// it ends after beyond; otherwise beyond and 0. It stops looking at enough.
func (w *windowRule) longest(text []byte, start, beyond, enough int) (end, distance int) {
	if beyond >= min(enough, start+w.size) {
		return beyond, 0
	}
	w.chain(text, start)
	end = max(beyond, start+1)
	for from := int(w.earlier[start]) - 1; from >= max(start-w.size, 0) && end < enough; from = int(w.earlier[from]) - 1 {
		need := end - start
		if from+need >= start || text[from+need] != text[end] || string(text[from:from+need]) != string(text[start:end]) {
			continue
		}
		distance = start - from
		for end < enough && end-distance < start && text[end-distance] == text[end] {
			end++
		}
	}
	return end, distance
}

func (w *windowRule) chain(text []byte, through int) {
	if w.last == nil {
		w.last = map[[2]byte]int32{}
	}
	for pos := len(w.earlier); pos <= through; pos++ {
		pair := [2]byte{text[pos], text[min(pos+1, len(text)-1)]}
		w.earlier = append(w.earlier, w.last[pair])
		w.last[pair] = int32(pos + 1)
	}
}
