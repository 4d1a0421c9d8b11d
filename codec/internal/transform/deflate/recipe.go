package deflate

import (
	"slices"

	"flexz/codec/internal/rangecoder"
)

func (s *stream) AppendRecipe(dst []byte) ([]byte, bool) {
	if s.e == nil || s.e.owner != s || s.e.layout.tooMany {
		return dst, false
	}
	return s.e.appendBest(dst), true
}

// appendRecipe describes the last piece with these settings. The result is of use only
// for its length if p makes the model give up.
func (e *Encoder) appendRecipe(dst []byte, s settings, p progress) []byte {
	m, l := &e.model, &e.layout
	m.coder, m.progress = coder{Coder: *rangecoder.NewEncoder(dst)}, p
	m.begin(l.text, preamble{
		history: l.history, lead: int(l.lead), settings: s,
		resumed:  len(l.blocks) > 0 && l.blocks[0].resumed,
		longWays: slices.ContainsFunc(l.matches, func(m match) bool { return m.length == longMaxMatch }),
	})
	e.spell(0, l.lead, m.plain)
	last, choice := block{closed: true}, heapBuilder
	for i, b := range l.blocks {
		m.anotherBlock(true, last.final)
		start, matches := m.at, l.matches[last.matches:b.matches]
		m.body(&b, l.extent(i), m.lastKind == 3 && l.forgets(i), matches)
		if m.stopped() {
			return m.Finish()
		}
		switch {
		case b.kind == dynamic:
			m.counts.count(l.text[:b.end], start, matches)
			choice = e.describeHeader(b, choice)
		case b.kind == stored && !b.resumed:
			r := readerAt(l.src, b.headerAt+3)
			n := r.count & 7
			m.padding(n, r.read(n))
			if !b.closed {
				m.plain(16, r.read(16))
			}
		}
		last = b
	}
	if last.closed {
		m.anotherBlock(false, last.final)
	}
	e.spell(l.tail, int64(len(l.src))*8, m.padding)
	return m.Finish()
}

// spell codes bits of the source as they are, eight at a time.
func (e *Encoder) spell(from, to int64, code func(n, value int) int) {
	r := readerAt(e.layout.src, from)
	for ; from < to; from += 8 {
		n := int(min(to-from, 8))
		code(n, r.read(n))
	}
}

// describeHeader codes a dynamic block's header with the builder that comes closest,
// and returns it. It tries first before the others.
func (e *Encoder) describeHeader(b block, first builder) builder {
	m, h := &e.model, &e.header
	if b.resumed {
		*h = header{lengths: e.layout.leadLengths}
	} else {
		r := readerAt(e.layout.src, b.headerAt+3)
		h.read(&r, &e.precodeTable)
	}
	best, fewest := first, symbols+2
	for i := builder(0); i < builders && fewest > 0; i++ {
		var predicted header
		predicted.predict((first+i)%builders, &m.counts)
		differences := toInt(predicted != *h)
		for symbol, length := range h.lengths {
			differences += toInt(length != predicted.lengths[symbol])
		}
		if differences < fewest {
			best, fewest, m.predicted = (first+i)%builders, differences, predicted
		}
	}
	m.header(h, best, b.resumed)
	return best
}

// bounds returns where block i begins and ends in the text, and its matches.
func (l *layout) bounds(i int) (start, end int, matches []match) {
	before := block{end: int32(l.history)}
	if i > 0 {
		before = l.blocks[i-1]
	}
	return int(before.end), int(l.blocks[i].end), l.matches[before.matches:l.blocks[i].matches]
}

func (l *layout) size(i int) int {
	start, end, _ := l.bounds(i)
	return end - start
}

func (l *layout) tokenCount(i int) int {
	start, end, matches := l.bounds(i)
	count := end - start
	for _, m := range matches {
		count -= m.size() - 1
	}
	return count
}

// extent counts block i in bytes if a flush follows or the writer seems to count them.
func (l *layout) extent(i int) extent {
	size := l.size(i)
	if l.blocks[i].kind == stored || size == 0 || int(l.blocks[i].end) == len(l.text) ||
		l.size(i+1) == 0 || l.size(i+1) == size || i > 0 && l.size(i-1) == size {
		return extent{size, true}
	}
	return extent{size: l.tokenCount(i)}
}

// forgets reports whether no match reaches back before block i, until the next flush.
func (l *layout) forgets(i int) bool {
	start, _, _ := l.bounds(i)
	seen := false
	for ; i < len(l.blocks) && l.size(i) > 0; i++ {
		_, _, matches := l.bounds(i)
		for _, m := range matches {
			if int(m.at)-int(m.distance) < start {
				return false
			}
			if int(m.at) > start+windowSize {
				return true
			}
			seen = true
		}
	}
	return seen
}
