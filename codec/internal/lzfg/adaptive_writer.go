package lzfg

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// The adaptive coder is Duda's rANS, whose encoder works backwards. So the codes go in
// chunks, each of which ends with the code that takes it to chunkText bytes.
// Two states are interleaved by symbol, so that a decoder need not wait for one.
const (
	chunkText  = 1 << 17
	stateFloor = 1 << 31
)

// An interval is the start and the size of a symbol's parts, or some raw bits and their width.
type interval uint32

const rawInterval = 1 << 31

type adaptiveWriter struct {
	model         model
	text          []byte
	pos, chunkEnd int
	history       history
	distance      uint32
	intervals     []interval
	out           []byte
}

func (w *adaptiveWriter) start(dst, text []byte) {
	*w = adaptiveWriter{model: w.model, text: text, pos: 1, chunkEnd: 1 + chunkText, distance: 1, intervals: w.intervals[:0], out: dst}
	w.model.reset(text)
}

// codeGo returns the interval for a symbol, and has the tables learn it.
func (p pair) codeGo(symbol uint32) interval {
	start := p.cumulative(symbol)
	size := p.cumulative(symbol+1) - start
	p.learn(symbol)
	return interval(start<<16 | size)
}

func (w *adaptiveWriter) symbol(p pair, symbol uint32) {
	w.intervals = append(w.intervals, p.code(symbol))
}

func (w *adaptiveWriter) raw(value uint32, width uint) {
	w.intervals = append(w.intervals, interval(rawInterval|uint32(width)<<24|value&(1<<width-1)))
}

// begin codes a code's kind, and returns its context.
func (w *adaptiveWriter) begin(kind uint32) context {
	if w.pos >= w.chunkEnd {
		w.flush()
	}
	c := contextAt(w.text, w.pos, w.history, w.distance)
	w.symbol(w.model.kind(c), kind)
	w.history = w.history.after(kind)
	return c
}

func (w *adaptiveWriter) write(sequences []sequence) {
	for i := range sequences {
		s := &sequences[i]
		for end := w.pos + int(s.literals); w.pos < end; {
			if end-w.pos >= noiseRun && looksRandom(w.text[w.pos:][:noiseRun]) {
				w.noise()
			} else {
				w.literals(min(end, w.pos+noiseRun))
			}
		}
		if s.length > 0 {
			w.phrase(s)
		}
	}
}

// looksRandom reports whether equal bytes are about as rare in run as in noise.
func looksRandom(run []byte) bool {
	var counts [256]uint16
	pairs := 0
	for _, b := range run {
		pairs += int(counts[b])
		counts[b]++
	}
	return pairs < len(run)*len(run)/512*5/4
}

func (w *adaptiveWriter) noise() {
	w.begin(kindNoise)
	for end := w.pos + noiseRun; w.pos < end; w.pos += 2 {
		w.raw(uint32(binary.LittleEndian.Uint16(w.text[w.pos:])), 16)
	}
}

func (w *adaptiveWriter) literals(end int) {
	for ; w.pos < end; w.pos++ {
		quick, slow := w.model.literal(w.begin(kindLiteral))
		high, low := uint32(w.text[w.pos]>>4), uint32(w.text[w.pos]&15)
		w.symbol(pair{&quick[0], &slow[0]}, high)
		w.symbol(pair{&quick[1+high], &slow[1+high]}, low)
	}
}

func (w *adaptiveWriter) phrase(s *sequence) {
	var c context
	kind := kindRepeat + s.source
	if s.source < repeats {
		c = w.begin(kind)
	} else {
		slot, width := slotOf(s.source-repeats, rankMantissa)
		kind = kindRank + slot>>4
		c = w.begin(kind)
		w.symbol(w.model.slot(c, kind), slot&15)
		w.raw(s.source-repeats, width)
	}
	first := lengthSymbol(s.length, s.hint)
	w.symbol(w.model.length(c, kind, s.hint), first)
	if first == lengthEscape {
		high, low, width := splitLong(s.length)
		w.symbol(w.model.high(kind, s.hint), high)
		w.symbol(w.model.low(high, s.hint), low)
		w.raw(s.length, width)
	}
	w.pos, w.distance = w.pos+int(s.length), s.distance
}

// splitLong returns the symbols after a lengthEscape, and how many raw bits follow.
func splitLong(length uint32) (high, low uint32, width uint) {
	if length < hugeFrom {
		return (length - longFrom) >> 4, (length - longFrom) & 15, 0
	}
	low = uint32(bits.Len32(length >> hugeBits))
	return lengthEscape, low, uint(hugeBits + low)
}

// flush codes a chunk's intervals, the last first. None makes more than one word,
// so the words take their place.
func (w *adaptiveWriter) flush() {
	intervals, first := w.intervals, len(w.intervals)
	state, other := uint64(stateFloor), uint64(stateFloor)
	for _, s := range slices.Backward(intervals) {
		scale, start, size := uint(chanceBits), uint64(s>>16), uint64(s&0xFFFF)
		if s >= rawInterval {
			scale, start, size = uint(s>>24&31), uint64(s&(1<<24-1)), 1
		} else {
			state, other = other, state
		}
		intervals[first-1] = interval(state)
		if state>>(63-scale) >= size {
			first, state = first-1, state>>32
		}
		state = state/size<<scale + state%size + start
	}
	w.out = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(w.out, state), other)
	for _, word := range intervals[first:] {
		w.out = binary.LittleEndian.AppendUint32(w.out, uint32(word))
	}
	w.intervals, w.chunkEnd = intervals[:0], w.pos+chunkText
}

func (w *adaptiveWriter) size() int { return len(w.out) }

func (w *adaptiveWriter) finish() []byte {
	if len(w.intervals) > 0 {
		w.flush()
	}
	out := w.out
	w.text, w.out = nil, nil
	return out
}
