package deflate

import (
	"slices"

	"flexz/codec/internal/rangecoder"
)

// appendSide describes the last piece with these settings. The result is of use only
// for its length if p makes the model give up.
func (e *Stream) appendSide(dst []byte, s settings, p progress) []byte {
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
		m.body(&b, l.extent(i), m.lastKind == emptyBlock && l.forgets(i), matches)
		if m.stopped() {
			return m.Finish()
		}
		switch {
		case b.kind == dynamic:
			m.counts.count(l.text[:b.end], start, matches)
			choice = e.describeHeader(b, choice)
		case b.kind == stored && !b.resumed:
			r := readerAt(l.src, b.headerAt+3) // past BFINAL and BTYPE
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
func (e *Stream) spell(from, to int64, code func(n, value int) int) {
	r := readerAt(e.layout.src, from)
	for ; from < to; from += 8 {
		n := int(min(to-from, 8))
		code(n, r.read(n))
	}
}

// describeHeader codes a dynamic block's header with the builder that comes closest,
// and returns that builder. The builder first wins a tie.
func (e *Stream) describeHeader(b block, first builder) builder {
	m, h := &e.model, &e.header
	if b.resumed {
		*h = header{lengths: e.layout.leadLengths}
	} else {
		r := readerAt(e.layout.src, b.headerAt+3) // past BFINAL and BTYPE
		h.read(&r, new(table))                    // the inflater still needs its own tables
	}
	best, fewest := first, symbols+2 // more than can differ
	for _, b := range [...]builder{first, first ^ 1} {
		var predicted header
		predicted.predict(b, &m.counts)
		differences := toInt(predicted != *h)
		for symbol, length := range h.lengths {
			differences += toInt(length != predicted.lengths[symbol])
		}
		if differences < fewest {
			best, fewest, m.predicted = b, differences, predicted
		}
		if differences == 0 {
			break
		}
	}
	m.header(h, best, b.resumed)
	return best
}
