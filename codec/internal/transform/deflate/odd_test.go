package deflate

import (
	"bytes"
	"compress/flate"
	"io"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// An oddWriter makes valid streams by taking every freedom of RFC 1951 at random.
type oddWriter struct {
	*rand.Rand
	w          bitWriter
	text       []byte
	incomplete bool // codes may leave some bit strings unused
}

// An oddSymbol is a symbol with its extra bits.
type oddSymbol struct {
	symbol, extra int
	extraBits     uint8
}

func oddStream(seed uint64, blocks int, incomplete bool) (src, text []byte) {
	o := oddWriter{rand.New(rand.NewPCG(seed, 0)), bitWriter{dst: make([]byte, 1000*blocks)}, []byte{}, incomplete}
	for i := range blocks {
		kind := o.IntN(3)
		o.w.write(uint32(toInt(i == blocks-1)|kind<<1), 3)
		size := o.IntN(3) * o.IntN(30)
		switch kind {
		case stored:
			o.pad()
			o.w.write(uint32(size)|uint32(^size)<<16, 32)
			for range size {
				o.w.write(uint32(o.literal()), 8)
			}
		case fixed:
			o.write(o.tokens(size), fixedCodes[:])
		case dynamic:
			o.dynamicBlock(o.tokens(size))
		}
	}
	o.pad()
	o.w.flush()
	return o.w.dst[:o.w.next], o.text
}

func (o *oddWriter) pad() {
	n := -o.w.count & 7
	o.w.write(o.Uint32N(1<<n), n)
}

func (o *oddWriter) literal() int {
	o.text = append(o.text, byte(o.IntN(1+o.IntN(2)*255)))
	return int(o.text[len(o.text)-1])
}

func (o *oddWriter) tokens(count int) (list []oddSymbol) {
	for range count {
		if len(o.text) == 0 || o.IntN(2) == 0 {
			list = append(list, oddSymbol{symbol: o.literal()})
			continue
		}
		m := match{
			length:   uint16([]int{3, 4 + o.IntN(8), 3 + o.IntN(256), maxMatch + o.IntN(2)}[o.IntN(4)]),
			distance: uint16(min(len(o.text), []int{1, 1 + o.IntN(20), 1 + o.IntN(windowSize), windowSize}[o.IntN(4)])),
		}
		for range m.size() {
			o.text = append(o.text, o.text[len(o.text)-int(m.distance)])
		}
		l, d := int(lengthCodeOf[m.length]), distanceCodeOf(m.distance)
		list = append(list,
			oddSymbol{firstLength + l, m.size() - int(lengthSpans[l].base), lengthSpans[l].extra},
			oddSymbol{firstDistance + d, int(m.distance - distanceSpans[d].base), distanceSpans[d].extra})
	}
	return append(list, oddSymbol{symbol: endOfBlock})
}

func (o *oddWriter) write(list []oddSymbol, codes []code) {
	for _, s := range list {
		o.w.write(uint32(codes[s.symbol].bits), uint(codes[s.symbol].length))
		o.w.write(uint32(s.extra), uint(s.extraBits))
	}
}

// wasteful gives codes of arbitrary lengths to the symbols in use and to some others.
// The alphabet of lengths starts at symbol first.
func (o *oddWriter) wasteful(lengths []uint8, list []oddSymbol, first, limit int) {
	counts := make([]uint32, len(lengths))
	for symbol := range counts {
		if o.IntN(20) == 0 || slices.ContainsFunc(list, func(s oddSymbol) bool { return s.symbol == first+symbol }) {
			counts[symbol] = 1 << (o.IntN(2) * o.IntN(20))
		}
	}
	builder(o.IntN(2)).build(lengths, counts, limit)
	for symbol, n := range lengths {
		if o.incomplete && n > 0 && int(n) < limit && o.IntN(4) == 0 {
			lengths[symbol]++
		}
	}
}

func (o *oddWriter) atLeast(least, most int) int { return least + o.IntN(2)*o.IntN(most-least+1) }

func (o *oddWriter) dynamicBlock(tokens []oddSymbol) {
	var h header
	literals, distances := firstLength+lengthCodes, distanceCodes
	if o.incomplete {
		literals, distances = firstDistance, symbols-firstDistance
	}
	o.wasteful(h.lengths[:literals], tokens, 0, maxCodeBits)
	o.wasteful(h.lengths[firstDistance:][:distances], tokens, firstDistance, maxCodeBits)
	if !slices.ContainsFunc(tokens, func(s oddSymbol) bool { return s.symbol > endOfBlock }) {
		clear(h.lengths[firstDistance:])
	}
	h.literals = o.atLeast(needed(h.lengths[:literals], firstLength), literals)
	h.distances = o.atLeast(needed(h.lengths[firstDistance:], 1), distances)
	written := h.written(new(codeLengths))
	var used []oddSymbol
	for at := 0; at < len(written); at += h.runs[h.runCount-1].size() {
		h.addRun(o.run(written, at))
		used = append(used, oddSymbol{symbol: int(h.runs[h.runCount-1].symbol)})
	}
	o.wasteful(h.precode[:], used, 0, maxPrecodeBits)
	h.precodes = o.atLeast(h.neededPrecodes(), precodeSymbols)
	h.write(&o.w)
	var c codes
	c.assign(&h.lengths)
	o.write(tokens, c[:])
}

// run returns any run that fits at this place.
func (o *oddWriter) run(written []uint8, at int) run {
	for range 20 {
		r := run{symbol: uint8(repeatLast + o.IntN(3))}
		r.extra = uint8(o.IntN(1 << runSpans[r.symbol].extra))
		value := []byte{0}
		if r.symbol == repeatLast {
			value = written[max(at-1, 0):at]
		}
		if len(value) > 0 && bytes.HasPrefix(written[at:], bytes.Repeat(value, r.size())) {
			return r
		}
	}
	return run{symbol: written[at]}
}

func TestOddStreams(t *testing.T) {
	var h harness
	for seed := range uint64(100) {
		incomplete := seed%2 == 1
		src, text := oddStream(seed, 1<<(seed%7), incomplete)
		if !incomplete { // Go refuses those
			inflated, err := io.ReadAll(flate.NewReader(bytes.NewReader(src)))
			require.NoError(t, err, "seed %d", seed)
			require.Equal(t, text, inflated)
		}
		h.complete(t, src, text, 1<<20)
		h.complete(t, src, text, 1<<(4+bits.Len64(seed)), len(src)/2)
	}
}

func TestOddStreamsAtEverySplitPoint(t *testing.T) {
	var h harness
	for seed := range uint64(4) {
		src, text := oddStream(seed, 4, seed%2 == 1)
		h.everySplit(t, src, text)
	}
}
