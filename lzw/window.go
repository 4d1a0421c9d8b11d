package lzw

import "bytes"

// windowRule is LZ77, or Triples. It has too many phrases for a trie, and finds them by
// chaining the positions that start with the same two bytes.
type windowRule struct {
	size    int
	bound   int     // on a match's length
	literal bool    // whether one ends each code
	earlier []int32 // by position: the previous one in its chain, plus one
	last    map[[2]byte]int32
}

func (*windowRule) read(*Dictionary) {}

// code is longest for a whole code, with its literal if it has one.
func (w *windowRule) code(text []byte, start, beyond, enough int) (end, distance int) {
	if !w.literal {
		return w.longest(text, start, beyond, enough)
	}
	if end, distance = w.longest(text, start, max(beyond-1, start), enough-1); distance > 0 {
		return end + 1, distance
	}
	if beyond <= start+1 && start+1 < enough {
		window := text[max(start-w.size, 0):start]
		if i := bytes.LastIndexByte(window, text[start]); i >= 0 {
			return start + 2, len(window) - i
		}
	}
	return max(beyond, start+1), 0
}

// longest returns the end of the longest match at start and its distance, if
// it ends after beyond; otherwise beyond and 0. It stops looking at enough.
func (w *windowRule) longest(text []byte, start, beyond, enough int) (end, distance int) {
	enough = min(enough, start+w.bound)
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
