package deflate

import "bytes"

// written returns the code lengths in the order in which h writes them.
func (h *header) written(space *codeLengths) []uint8 {
	return append(append(space[:0], h.lengths[:h.literals]...), h.lengths[firstDistance:][:h.distances]...)
}

// needed returns how many of lengths must be written, which is least or more.
func needed(lengths []uint8, least int) int { return max(len(bytes.TrimRight(lengths, "\x00")), least) }

func (h *header) neededPrecodes() int {
	n := precodeSymbols
	for n > minPrecodes && h.precode[precodeOrder[n-1]] == 0 {
		n--
	}
	return n
}

// greedyRun returns the run that covers the most of written[at:]. Unless the alphabets
// are joined, it sees only the one that it starts in.
func (h *header) greedyRun(written []uint8, at int, joined bool) run {
	start, end := 0, len(written)
	if !joined && at < h.literals {
		end = h.literals
	} else if !joined {
		start = h.literals
	}
	// RFC 1951 has runs of 3 to 10 zeros, of 11 to 138 zeros, and of 3 to 6 repeats.
	value, n := written[at], 1
	for at+n < end && n < 138 && written[at+n] == value {
		n++
	}
	switch {
	case value == 0 && n >= 11:
		return run{manyZeros, uint8(n - 11)}
	case value == 0 && n >= 3:
		return run{fewZeros, uint8(n - 3)}
	case n >= 3 && at > start && written[at-1] == value:
		return run{repeatLast, uint8(min(n, 6) - 3)}
	}
	return run{symbol: value}
}

func (h *header) predictPrecode(b builder) (precode [precodeSymbols]uint8) {
	var counts [precodeSymbols]uint32
	for _, r := range h.runs[:h.runCount] {
		counts[r.symbol]++
	}
	b.build(precode[:], counts[:], maxPrecodeBits)
	return precode
}

// predict makes h the header that a writer with this builder gives a block.
func (h *header) predict(b builder, counts *histogram) {
	*h = header{}
	b.build(h.lengths[:firstDistance], counts[:firstDistance], maxCodeBits)
	b.build(h.lengths[firstDistance:], counts[firstDistance:], maxCodeBits)
	h.literals, h.distances = needed(h.lengths[:firstDistance], firstLength), needed(h.lengths[firstDistance:], 1)
	var space codeLengths
	written := h.written(&space)
	for at := 0; at < len(written); at += h.runs[h.runCount-1].size() {
		h.addRun(h.greedyRun(written, at, b == mergeBuilder))
	}
	h.precode = h.predictPrecode(b)
	h.precodes = h.neededPrecodes()
}

// runs codes how the lengths are written, by where that is not the greedy way.
func (m *model) runs(h *header, joined bool) {
	var space codeLengths
	written := h.written(&space)
	h.runCount = 0
	for at := 0; at < len(written); at += h.runs[h.runCount-1].size() {
		actual, r := h.runs[h.runCount], h.greedyRun(written, at, joined)
		odd := m.flag(&m.oddRun[r.class()], actual != r)
		if odd {
			r = m.oddRunAt(written, at, actual, r.class())
		}
		h.addRun(r)
	}
}

// class is 0 for a single length, and 1 to 3 for the symbols that repeat.
func (r run) class() int { return max(int(r.symbol)-repeatLast+1, 0) }

// oddRunAt codes a run by its class, and by how much shorter it is than it could be.
func (m *model) oddRunAt(written []uint8, at int, actual run, guessClass int) run {
	single := run{symbol: written[at]}
	class := m.unary(m.runSymbol[guessClass][:], actual.class())
	if class == 0 {
		return single
	}
	r, value := run{symbol: uint8(repeatLast - 1 + class)}, uint8(0)
	if r.symbol == repeatLast && at > 0 {
		value = written[at-1]
	}
	n := len(written) - at - len(bytes.TrimLeft(written[at:], string(rune(value))))
	most := min(n-r.size(), 1<<runSpans[r.symbol].extra-1)
	if most < 0 || r.symbol == repeatLast && at == 0 {
		m.damaged = true
		return single
	}
	r.extra = uint8(most - m.number(&m.runShortfall, most-int(actual.extra), most))
	return r
}
