package fp

import (
	"slices"

	"flexz/lzw"
	"flexz/trie"
)

// searcher parses by trying each candidate cut in turn. It serves dictionaries
// that the trie pair cannot: those that may lack prefixes, and LZ77 and LZFG.
type searcher struct {
	parser Parser
	dict   *lzw.Dictionary
	emit   func(Phrase)
	cuts   []int
}

func (s *searcher) parse(start int) {
	for start < s.dict.End() {
		s.dict.Cut(start)
		end := s.choose(start)
		s.emit(Phrase{start, end, s.dict.Encode(start, end, trie.Root)})
		start = end
	}
}

func (s *searcher) choose(start int) int {
	s.cuts = s.cuts[:0]
	s.dict.Matches(start, func(end int) { s.cuts = append(s.cuts, end) })
	best := s.cuts[len(s.cuts)-1]
	if s.parser == Greedy || best == s.dict.End() {
		return best
	}
	reach := best
	for _, cut := range slices.Backward(s.cuts) {
		if r := s.dict.Reach(cut, reach); r > reach {
			best, reach = cut, r
		}
	}
	return best
}
