package deflate

type headerCounters struct {
	builder      [builders - 1]counter
	inexact      counter
	lengths [2]lengthCounters
	spare        [3]number
	oddRun       [4]counter
	runSymbol    [4][3]counter
	runShortfall number
}

type lengthCounters struct {
repeated [6][3]counter
differs [3]counter
longer [2]counter
unused, change number
}

// written returns the code lengths in the order in which h writes them.
func (h *header) written(space *codeLengths) []uint8 {
	return append(append(space[:0], h.lengths[:h.literals]...), h.lengths[firstDistance:][:h.distances]...)
}

// needed returns how many of lengths must be written, which is least or more.
func needed(lengths []uint8, least int) int {
	n := len(lengths)
	for n > least && lengths[n-1] == 0 {
		n--
	}
	return n
}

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
		h.addRun(h.greedyRun(written, at, b == packagesFirstBuilder))
	}
	h.precode = h.predictPrecode(b)
	h.precodes = h.neededPrecodes()
}

// header codes h against m.predicted, which an encoder has made with b. Of a resumed
// block it codes only the lengths.
func (m *model) header(h *header, b builder, resumed bool) {
	b = builder(m.unary(m.builder[:], int(b)))
	if m.Decoding() {
		m.predicted.predict(b, &m.counts)
	}
	inexact := m.flag(&m.inexact, *h != m.predicted)
	if !inexact {
		*h = m.predicted
		return
	}
	m.codeLengths(h.lengths[:], m.predicted.lengths[:], maxCodeBits)
	if resumed {
		return
	}
	h.literals = m.spareCount(0, h.literals, needed(h.lengths[:firstDistance], firstLength), firstDistance)
	h.distances = m.spareCount(1, h.distances, needed(h.lengths[firstDistance:], 1), symbols-firstDistance)
	m.runs(h, b == packagesFirstBuilder)
	precode := h.predictPrecode(b)
	m.codeLengths(h.precode[:], precode[:], maxPrecodeBits)
	h.precodes = m.spareCount(2, h.precodes, h.neededPrecodes(), precodeSymbols)
}

func (m *model) spareCount(which, count, least, most int) int {
	return least + m.number(&m.spare[which], count-least, most-least)
}

// codeLengths codes each length by how it differs from its prediction. Some writers
// even out neighbours, to make runs, so the length before is offered too.
func (m *model) codeLengths(lengths, predicted []uint8, limit int) {
	n := &m.lengths[toInt(limit == maxPrecodeBits)]
	before, streak := 0, 0
	for i := range lengths {
		length, guess := int(lengths[i]), int(predicted[i])
		gap := min(max(guess-before, before-guess), 3)
		if guess == 0 && before != 0 {
			gap = 4
		} else if guess != 0 && before == 0 {
			gap = 5
		}
		repeated := m.flag(&n.repeated[gap][streak], length == before)
		if repeated {
			streak = min(streak+1, 2)
		} else {
			before, streak = m.newLength(n, length, guess, limit, guess == before), 0
		}
		lengths[i] = uint8(before)
	}
}

func (m *model) newLength(n *lengthCounters, length, guess, limit int, refused bool) int {
	differs := refused || m.flag(&n.differs[toInt(guess > 0)+toInt(guess > 7)], length != guess)
	if !differs {
		return guess
	}
	if guess == 0 {
		return limit - m.number(&n.unused, limit-length, limit-1)
	}
	longer := guess < limit && m.flag(&n.longer[toInt(guess > 7)], length > guess)
	if longer {
		return guess + 1 + m.number(&n.change, length-guess-1, limit-guess-1)
	}
	return guess - 1 - m.number(&n.change, guess-1-length, guess-1)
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
	n := 0
	for at+n < len(written) && written[at+n] == value {
		n++
	}
	most := min(n-r.size(), 1<<runSpans[r.symbol].extra-1)
	if most < 0 || r.symbol == repeatLast && at == 0 {
		m.damaged = true
		return single
	}
	r.extra = uint8(most - m.number(&m.runShortfall, most-int(actual.extra), most))
	return r
}
