package lzfg

import (
	"slices"
	"sync/atomic"
)

// Cuts says how the parser chooses among the phrases that start at a cut.
type Cuts uint8

const (
	// Flexible looks one phrase ahead, and weighs reach against rough prices.
	Flexible Cuts = iota
	// Greedy takes the phrase that gains most, whatever follows.
	Greedy
	// Cheapest looks many phrases ahead, for the path that is shortest at the
	// adaptive coder's own prices. It needs that coder.
	Cheapest
)

// An Effort is how hard an Encoder searches. A decoder need not know it.
type Effort struct {
	Shelves []Shelf // shortest key first
	Cuts    Cuts
	// Shorter is how many bytes Flexible may take off a phrase, up to 6.
	Shorter int
}

// EncoderMemory returns the most bytes that an Encoder takes for a text.
func (f Effort) EncoderMemory(size int) int64 {
	steps := 3 * min(size, chunkText) * 4 * 2 // with the slack of a growing slice
	memory := int64(modelMemory + steps)
	for _, s := range f.Shelves {
		memory += 8 * int64(s.entries(size))
	}
	return memory
}

const (
	batchRoom = 2048
	// longestRun keeps a batch within the Huffman coder's streamLimit.
	longestRun = 1 << 14
)

// An Encoder keeps its tables from one text to the next. The zero value is ready.
type Encoder struct {
	index
	shelfSpace [maxShelves]shelf
	recent     recent

	pricedTo int
	sink     sink
	batch    []sequence
	run      uint32 // of single bytes since the last phrase
	limit    int
	done     *atomic.Int64
	adaptive adaptiveWriter
	huffman  huffmanWriter
	shortest int // of the phrases that the hasty parser looks up
	haste    haste
	path     *path
}

// Encode appends the payload for text, of 1 to MaxText bytes, to dst. It may
// leave the payload unfinished once that has limit bytes. It adds the bytes that
// it has coded to done.
func (e *Encoder) Encode(dst, text []byte, coding Coding, listBits int, effort Effort, limit int, done *atomic.Int64) []byte {
	e.done = done
	var s sink = &e.adaptive
	if coding == Huffman {
		s = &e.huffman
	}
	s.start(append(dst, text[0]), text)
	e.parse(text, listBits, effort, s, limit)
	return s.finish()
}

func (e *Encoder) parse(text []byte, listBits int, effort Effort, s sink, limit int) {
	e.text, e.counts, e.ranks, e.count = text, [256]uint32{}, capacityOf(listBits)-maxSearched, 0
	e.shelves = e.shelfSpace[:len(effort.Shelves)]
	for i, shape := range effort.Shelves {
		e.shelves[i].reset(shape, len(text))
	}
	e.recent, e.sink, e.limit, e.pricedTo = firstRecent, s, limit, 0
	e.batch = slices.Grow(e.batch[:0], min(batchRoom, len(text)))
	switch {
	case effort.Cuts == Cheapest:
		e.cutCheapest()
	case effort.Shelves[0].Width == 1:
		e.cutFlexibly(e.cutHastily(effort.Cuts == Flexible), effort)
	default:
		e.cutFlexibly(1, effort)
	}
	e.flush()
	e.text = nil
}

// reprice keeps bytePrice fit for the text from pos on.
func (e *Encoder) reprice(pos int) {
	if pos >= e.pricedTo {
		e.pricedTo = min(pos+1<<16, len(e.text))
		e.bytePrice = bytePriceOf(e.text[pos:e.pricedTo])
	}
}

// literal cuts after the single byte at pos.
func (e *Encoder) literal(pos int) {
	e.add(pos, 1)
	e.run++
}

// phrase cuts after a copy of length bytes at pos.
func (e *Encoder) phrase(pos, length int, source uint32, from entry) {
	if source >= repeats {
		source = repeats + e.rank(pos, from)
	}
	distance := uint32(pos - from.position())
	e.recent = e.recent.after(source, distance)
	e.batch = append(e.batch, sequence{e.run, uint32(length), source, from.hint(), distance})
	e.run = 0
	e.add(pos, length)
}

// send codes the batch, and reports whether the payload is still within limit.
func (e *Encoder) send() bool {
	e.sink.write(e.batch)
	var length int64
	for _, s := range e.batch {
		length += int64(s.literals + s.length)
	}
	e.done.Add(length)
	e.batch = e.batch[:0]
	return e.sink.size() < e.limit
}

// flush is send with the single bytes since the last phrase.
func (e *Encoder) flush() bool {
	if e.run > 0 {
		e.batch, e.run = append(e.batch, sequence{literals: e.run}), 0
	}
	return e.send()
}
