package far

import "flexz/codec"

// Spare drops the copies that would cut a block's streams apart, and so keep them from
// being recompressed. A stream keeps its copies if they save more than recompression
// would. The streams come in order.
func (l *Link) Spare(streams []codec.Span) {
	if len(streams) == 0 {
		return
	}
	rest, edits := l.Copies, l.edits
	l.Copies, l.edits = nil, edits[:0]
	keep := func(c Copy, start, end int) { // but no part of an edit
		for ; len(edits) > 0 && edits[0].start() < start; edits = edits[1:] {
			start = max(start, edits[0].end())
		}
		within := 0
		for within < len(edits) && edits[within].end() <= end {
			within++
		}
		if within < len(edits) {
			end = min(end, edits[within].start())
		}
		if end-start >= ShortestCopy {
			l.Copies, l.edits = append(l.Copies, Copy{start, end - start, c.Distance}), append(l.edits, edits[:within]...)
			edits = edits[within:]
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
}
