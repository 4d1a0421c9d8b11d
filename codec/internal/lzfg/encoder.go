package lzfg

import (
	"slices"

	"flexz/codec/internal/codes"
	"flexz/codec/internal/longmatch"
)

// Cuts says how the parser chooses among the phrases that start at a cut.
type Cuts uint8

const (
	// Flexible looks one phrase ahead, and weighs reach against rough prices.
	Flexible Cuts = iota
	// Greedy takes the phrase that gains most, whatever follows.
	Greedy
	// Optimal parsing looks many phrases ahead, for the shortest path at the
	// adaptive coder's own prices. It needs that coder.
	Optimal
	// LiteralsOnly cuts after every byte, and needs no hash tables.
	LiteralsOnly
)

// An Effort is how hard an Encoder searches. A decoder need not know it.
type Effort struct {
	Tables []TableShape // shortest key first
	Cuts   Cuts
	// Shorter is how many bytes Flexible may take off a phrase, up to 6.
	Shorter int
}

// Options say how to encode one text.
type Options struct {
	Coding Coding
	Effort Effort
	// The parser keeps to lists of 2^ListBits cuts, or of all if that is 0. For the
	// Long matches they may have up to 2^MostListBits.
	ListBits, MostListBits int
	Long                   []longmatch.Match
	// The payload may be left unfinished once it has Limit bytes.
	Limit int
}

// EncoderMemory returns the most bytes that an Encoder takes for a text.
func (f Effort) EncoderMemory(size int) int64 {
	intervals := 3 * min(size, chunkText) * 4 * 2 // with the slack of a growing slice
	memory := int64(modelMemory(size) + intervals)
	for _, s := range f.Tables {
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
	matchFinder
	tableSpace [maxTables]hashTable
	recent     recent

	block     []byte // of which the match finder has the part that may be parsed
	pricedTo  int
	sink      sink
	batch     []sequence
	run       uint32 // of single bytes since the last phrase
	limit     int
	done      *codes.Progress
	adaptive  adaptiveWriter
	huffman   huffmanWriter
	shortest  int // of the phrases that the fast and the optimal parser look up
	fastState fastState
	path      *path
}

// Encode appends the payload for text, of 1 to MaxText bytes, to dst, and returns
// the bits of the lists that decode it. It adds the bytes that it has coded to done.
func (e *Encoder) Encode(dst, text []byte, options Options, done *codes.Progress) (payload []byte, listBits int) {
	e.done = done
	var s sink = &e.adaptive
	if options.Coding == Huffman {
		s = &e.huffman
	}
	s.start(append(dst, text[0]), text)
	listBits = e.parse(text, options, s)
	return s.finish(), listBits
}

func (e *Encoder) parse(text []byte, options Options, s sink) (listBits int) {
	e.block, e.text, e.counts, e.ranks = text, text, [256]uint32{}, capacityOf(options.ListBits)-maxSearched
	if options.Effort.Cuts == Optimal {
		e.ranks, e.shortest = e.ranks-pathLength, shortestRanked(text)
	}
	// The last table is the largest, so efforts with more and fewer tables share that one.
	e.tables = e.tableSpace[maxTables-len(options.Effort.Tables):]
	for i, shape := range options.Effort.Tables {
		e.tables[i].reset(shape, len(text))
	}
	e.recent, e.sink, e.limit, e.pricedTo = firstRecent, s, options.Limit, 0
	e.batch = slices.Grow(e.batch[:0], min(batchRoom, len(text)))
	listBits = e.cutAround(options)
	e.block, e.text = nil, nil
	return listBits
}

// cut parses and codes the bytes from pos to end, as if the text ended there. It
// reports whether the payload is still within limit.
func (e *Encoder) cut(pos, end int, effort Effort) bool {
	e.flush()
	e.text, e.count = e.block[:end], 0
	switch {
	case effort.Cuts == LiteralsOnly:
		e.cutLiterals(pos)
	case effort.Cuts == Optimal:
		e.cutOptimally(pos)
	case effort.Tables[0].Width == 1:
		e.cutFlexibly(e.cutFast(pos, effort.Cuts == Flexible), effort)
	default:
		e.cutFlexibly(pos, effort)
	}
	e.text = e.block
	return e.flush()
}

func (e *Encoder) cutLiterals(pos int) {
	for part := range slices.Chunk(e.text[pos-1:len(e.text)-1], longestRun) {
		for _, before := range part {
			e.counts[before]++
		}
		e.run += uint32(len(part))
		if withinLimit := e.flush(); !withinLimit {
			return
		}
	}
}

// reprice keeps bytePrice fit for the text from pos on.
func (e *Encoder) reprice(pos int) {
	if pos >= e.pricedTo {
		e.pricedTo = min(pos+1<<16, len(e.block))
		e.bytePrice = bytePriceOf(e.block[pos:e.pricedTo])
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
