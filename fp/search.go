package fp

import (
	"slices"

	"flexz/lzw"
	"flexz/trie"
)

// cutByCut returns a parser of stretches that needs no trie pair. choose returns the next
// cut, where the longest phrase at start ends, and how much of the text it has looked at.
func cutByCut(dict *lzw.Dictionary, observer Observer, choose func(start int) (cut, reach, seen int)) func(start int) {
	return func(start int) {
		for start < dict.End() {
			observer.cut(dict)
			dict.Prune(start)
			if dict.Cut(start); start == dict.End() {
				break
			}
			end, reach, seen := choose(start)
			observer.write(Phrase{start, end, dict.Encode(start, end, trie.Root)}, reach, seen)
			start = end
		}
	}
}

// searcher tries each candidate cut in turn. It serves dictionaries that the trie
// pair cannot: those that may lack prefixes, and those whose phrases are stretches
// of the text itself.
type searcher struct {
	parser Parser
	dict   *lzw.Dictionary
	cuts   []int
}

func (s *searcher) choose(start int) (best, reach, seen int) {
	s.cuts = s.cuts[:0]
	s.dict.Matches(start, func(end int) { s.cuts = append(s.cuts, end) })
	reach = s.cuts[len(s.cuts)-1]
	best, farthest := reach, reach
	if s.parser == Flexible && reach != s.dict.End() {
		for _, cut := range slices.Backward(s.cuts) {
			if end := s.dict.Reach(cut, farthest); end > farthest {
				best, farthest = cut, end
			}
		}
	}
	return best, reach, min(farthest+1, s.dict.End())
}
