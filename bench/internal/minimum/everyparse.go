package minimum

import "slices"

// EveryParse returns the cuts of a shortest parse under fpa, fpap or lzfg, where
// each parse builds a dictionary of its own. It tries them all, which takes time
// exponential in the length of text. known is the cuts of some parse.
func EveryParse(text []byte, spec Spec, known []int) []int {
	s := search{text: string(text), spec: spec, best: known, cuts: make([]int, 0, len(text))}
	s.reach = s.reachByRebuilding
	if spec.Dict == "lzfg" || spec.Bits == 0 || 1<<spec.Bits > spec.Letters+len(text)+1 {
		s.reach, s.entries = s.reachWithRoom, make([]entry, len(text)+1)
	}
	s.from(0)
	return s.best
}

type search struct {
	text       string
	spec       Spec
	cuts, best []int
	// reach returns the end of the longest phrase at the last cut.
	reach   func(at int) int
	entries []entry // by cut
}

// An entry stands for text[start:end] and all its prefixes.
type entry struct{ start, end int }

func (s *search) from(at int) {
	if at == len(s.text) {
		s.best = slices.Clone(s.cuts)
		return
	}
	for end := s.reach(at); end > at && len(s.cuts)+1+min(len(s.text)-end, 1) < len(s.best); end-- {
		s.cuts = append(s.cuts, end)
		s.from(end)
		s.cuts = s.cuts[:len(s.cuts)-1]
	}
}

func (s *search) reachByRebuilding(at int) int {
	spec := s.spec
	spec.Cuts = s.cuts
	t := build(s.text, nil, 0, spec)
	for t.end <= at {
		t = build(s.text, nil, t.end, spec)
	}
	return min(t.miss(at), t.end)
}

// cut returns the cut so many before the last one.
func (s *search) cut(back int) int {
	if i := len(s.cuts) - 1 - back; i >= 0 {
		return s.cuts[i]
	}
	return 0
}

// reachWithRoom is far quicker, for a dictionary that refuses no phrase. It also
// notes the entry that this cut makes.
func (s *search) reachWithRoom(at int) int {
	n := len(s.cuts)
	usable := s.entries[:n]
	switch p, q := s.cut(2), s.cut(1); {
	case s.spec.Dict == "fpap":
		if s.entries[n], usable = (entry{p, at}), s.entries[:n+1]; n < 2 {
			s.entries[n] = entry{}
		} else if q-p <= 2*s.spec.Growth {
			s.entries[n].end = min(at, q+s.spec.Growth)
		}
	case s.spec.Dict == "lzfg" && s.spec.Bits > 0:
		usable = usable[max(n-1<<s.spec.Bits, 0):]
	}
	reach := at + 1
	for _, e := range usable {
		end := at
		for ; end < len(s.text) && e.start < e.end && s.text[e.start] == s.text[end]; e.start++ {
			end++
		}
		reach = max(reach, end)
	}
	switch s.spec.Dict {
	case "fpa":
		s.entries[n] = entry{at, min(reach+1, len(s.text))}
	case "lzfg":
		s.entries[n] = entry{at, len(s.text)}
	}
	return reach
}
