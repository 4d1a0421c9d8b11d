package far

import (
	"iter"
	"slices"
)

// Sparing returns the link of a block of size bytes with no copy in any of some ranges,
// which come in order. They are streams, whose fresh bytes compress far better if none is
// missing. One that is mostly copied loses less by that than it would gain.
func (l Link) Sparing(ranges iter.Seq2[int, int], size int) Link {
	rest := slices.Collect(l.Copies())
	var kept []Copy
	keep := func(c Copy, start, end int) {
		if end-start >= ShortestCopy {
			kept = append(kept, Copy{start, end - start, c.Distance})
		}
	}
	for start, end := range ranges {
		for ; len(rest) > 0 && rest[0].end() <= start; rest = rest[1:] {
			keep(rest[0], rest[0].Start, rest[0].end())
		}
		within, copied := 0, 0
		for ; within < len(rest) && rest[within].Start < end; within++ {
			copied += min(rest[within].end(), end) - max(rest[within].Start, start)
		}
		if within == 0 || 2*copied >= end-start {
			continue
		}
		first, last := rest[0], rest[within-1]
		keep(first, first.Start, start)
		rest = rest[within-1:]
		rest[0] = Copy{end, max(last.end()-end, 0), last.Distance}
	}
	for _, c := range rest {
		keep(c, c.Start, c.end())
	}
	return newLink(l.Offset, size, kept, l.marks)
}
