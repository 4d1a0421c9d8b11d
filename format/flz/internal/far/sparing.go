package far

import (
	"slices"

	"flexz/codec"
)

// Sparing returns the link of a block of size bytes, without the copies that would cut
// its streams apart and so keep them from being recompressed. A stream keeps its copies
// if they save more than recompression would. The streams come in order.
func (l Link) Sparing(streams []codec.Span, size int) Link {
	rest := slices.Collect(l.Copies())
	var kept []Copy
	keep := func(c Copy, start, end int) {
		if end-start >= ShortestCopy {
			kept = append(kept, Copy{start, end - start, c.Distance})
		}
	}
	for _, stream := range streams {
		start, end := stream.Start, stream.End
		for ; len(rest) > 0 && rest[0].end() <= start; rest = rest[1:] {
			keep(rest[0], rest[0].Start, rest[0].end())
		}
		within, copied := 0, 0
		for ; within < len(rest) && rest[within].Start < end; within++ {
			copied += min(rest[within].end(), end) - max(rest[within].Start, start)
		}
		if within == 0 || copied >= stream.Gain {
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
