package deflate

// The precode is the code in which a dynamic block's code lengths are written.
const (
	repeatLast     = 16
	fewZeros       = 17
	manyZeros      = 18
	precodeSymbols = 19
	maxPrecodeBits = 7
	minPrecodes    = 4
)

var (
	precodeOrder = [precodeSymbols]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	runSpans     = [precodeSymbols]span{repeatLast: {3, 2}, fewZeros: {3, 3}, manyZeros: {11, 7}}
)

// A run is a precode symbol and the value of its extra bits.
type run struct{ symbol, extra uint8 }

// size returns how many code lengths r stands for.
func (r run) size() int { return max(int(runSpans[r.symbol].base), 1) + int(r.extra) }

// A header is all that a dynamic block says before its tokens. What is not in use is
// zero, so headers can be compared.
type header struct {
	lengths                       codeLengths
	literals, distances, precodes int // how many lengths of each are written
	precode                       [precodeSymbols]uint8
	runs                          [symbols]run
	runCount                      int
}

func (h *header) addRun(r run) {
	h.runs[h.runCount] = r
	h.runCount++
}

// read follows section 3.2.7 of RFC 1951, and reports whether the runs are valid, unless r ran out.
func (h *header) read(r *bitReader, scratch *table) bool {
	*h = header{literals: firstLength + r.read(5), distances: 1 + r.read(5), precodes: minPrecodes + r.read(4)}
	for _, symbol := range precodeOrder[:h.precodes] {
		h.precode[symbol] = uint8(r.read(3))
	}
	ok := scratch.build(h.precode[:], maxPrecodeBits)
	if !ok {
		return false
	}
	var written codeLengths
	for at, total := 0, h.literals+h.distances; at < total; {
		r.refill()
		e := scratch.short[r.bits&(1<<maxPrecodeBits-1)]
		r.skip(e.length())
		next := run{uint8(e.symbol()), uint8(r.read(int(runSpans[e.symbol()].extra)))}
		if e == 0 || at+next.size() > total || at == 0 && next.symbol == repeatLast {
			return false
		}
		h.addRun(next)
		switch {
		case next.symbol < repeatLast:
			written[at] = next.symbol
		case next.symbol == repeatLast:
			for i := range next.size() {
				written[at+i] = written[at-1]
			}
		}
		at += next.size()
	}
	copy(h.lengths[:h.literals], written[:])
	copy(h.lengths[firstDistance:][:h.distances], written[h.literals:])
	return h.lengths[endOfBlock] != 0
}

// write reports whether the precode is a prefix code with every symbol that the runs need.
func (h *header) write(w *bitWriter) bool {
	w.write(uint32(h.literals-firstLength), 5)
	w.write(uint32(h.distances-1), 5)
	w.write(uint32(h.precodes-minPrecodes), 4)
	for _, symbol := range precodeOrder[:h.precodes] {
		w.write(uint32(h.precode[symbol]), 3)
	}
	var precode [precodeSymbols]code
	ok := assignCodes(precode[:], h.precode[:])
	for _, r := range h.runs[:h.runCount] {
		c := precode[r.symbol]
		ok = ok && c.length != 0
		w.write(uint32(c.bits)|uint32(r.extra)<<c.length, uint(c.length+runSpans[r.symbol].extra))
	}
	return ok
}
