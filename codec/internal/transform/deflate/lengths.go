package deflate

type headerCounters struct {
	builder      counter
	inexact      counter
	lengths      [2]lengthCounters
	spare        [3]number
	oddRun       [4]counter
	runSymbol    [4][3]counter
	runShortfall number
}

type lengthCounters struct {
	repeated       [6][3]counter
	right          [3]counter
	longer         [2]counter
	unused, change number
}

// header codes h against m.predicted, which an encoder has made with b. Of a resumed
// block it codes only the lengths.
func (m *model) header(h *header, b builder, resumed bool) {
	b = builder(toInt(m.flag(&m.builder, b == mergeBuilder)))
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
	m.runs(h, b == mergeBuilder)
	precode := h.predictPrecode(b)
	m.codeLengths(h.precode[:], precode[:], maxPrecodeBits)
	h.precodes = m.spareCount(2, h.precodes, h.neededPrecodes(), precodeSymbols)
}

// spareCount codes how many lengths are written, by how many are not needed.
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
			gap = 4 // two more contexts, for when just one of them is 0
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

// newLength codes a length other than the one before. If refused, that one was the guess.
func (m *model) newLength(n *lengthCounters, length, guess, limit int, refused bool) int {
	right := m.flagIf(!refused, &n.right[toInt(guess > 0)+toInt(guess > 7)], length == guess)
	if right {
		return guess
	}
	if guess == 0 {
		return limit - m.number(&n.unused, limit-length, limit-1)
	}
	longer := m.flagIf(guess < limit, &n.longer[toInt(guess > 7)], length > guess)
	if longer {
		return guess + 1 + m.number(&n.change, length-guess-1, limit-guess-1)
	}
	return guess - 1 - m.number(&n.change, guess-1-length, guess-1)
}
