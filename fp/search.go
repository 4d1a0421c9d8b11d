package fp

import (
	"slices"

	"flexz/lzw"
	"flexz/trie"
)

// searcher parses by trying each candidate cut in turn. It serves dictionaries
// that the trie pair cannot: those that may lack prefixes, and those whose
// phrases are stretches of the text itself.
type searcher struct {
	parser   Parser
	dict     *lzw.Dictionary
	observer Observer
	cuts     []int
}

func (s *searcher) parse(start int) {
	for start < s.dict.End() {
		s.observer.cut(s.dict)
		s.dict.Prune(start)
		s.dict.Cut(start)
		end, reach := s.choose(start)
		s.observer.write(Phrase{start, end, s.dict.Encode(start, end, trie.Root)}, s.cuts[len(s.cuts)-1], min(reach+1, s.dict.End()))
		start = end
	}
}

// choose returns a cut, and the end of the farthest phrase that it has seen.
func (s *searcher) choose(start int) (best, reach int) {
	s.cuts = s.cuts[:0]
	s.dict.Matches(start, func(end int) { s.cuts = append(s.cuts, end) })
	best = s.cuts[len(s.cuts)-1]
	if s.parser == Greedy || best == s.dict.End() {
		return best, best
	}
	reach = best
	for _, cut := range slices.Backward(s.cuts) {
		if r := s.dict.Reach(cut, reach); r > reach {
			best, reach = cut, r
		}
	}
	return best, reach
}
