package transform

import (
	"flexz/codec/internal/transform/deflate"
	"flexz/codec/internal/transform/piece"
)

// An Encoder keeps its buffers from one block to the next. The zero value is ready.
type Encoder struct {
	levels  [MaxDepth]level
	checker deflate.Decoder
	rebuilt []byte
	recipe  []byte

	// Of the block in hand.
	options    Options
	allowance  allowance
	directory  directoryWriter
	joined     []byte
	spans      []Span
	growth     int // by how much the texts since the last span are longer than their pieces
	emit       func(text []byte, done int) bool
	done       int
	passedOver int // see minShare
	result     Result
}

// A level is the state at one depth. Depth 0 is that of the block's own streams.
type level struct {
	open    stream
	deflate deflate.Encoder
	buffer  []byte // for the text of the other kinds
	history history
	zip     zipIndex
}

// A stream is a piece.Stream that has not ended. The zero value is none.
type stream struct {
	piece.Stream
	kind    kind
	counted bool // in Result.Streams, or left to the block where it began
}

// A buffered stream keeps its text in memory that the streams of a level take turns at.
type buffered interface{ SetBuffer(*[]byte) }

// start makes s the level's open stream.
func (l *level) start(s stream) {
	if b, ok := s.Stream.(buffered); ok {
		b.SetBuffer(&l.buffer)
	}
	l.open = s
}

// A Carry is the streams that are open at the end of a block. Nil and the zero value
// are none. It never changes, so it may go to any goroutine.
type Carry struct{ open []stream }

// A Span is the bytes of a stream and its header, from Start up to End.
type Span struct {
	Start, End int
	// Gain is a guess at how many of those bytes the transforms save.
	Gain int
}

// newSpan guesses that the transforms take half off a stream whose text is far longer
// than it is, and nothing off one that has not grown. Texts within it add to the growth.
func newSpan(start, end, growth int) Span {
	size, more := int64(end-start), int64(max(growth, 0))
	return Span{start, end, int(size * more / (size + more) / 2)}
}

// A Result is what Expand made of a block.
type Result struct {
	// Directory is nil if nothing was transformed. It is valid until the Encoder's next call.
	Directory []byte
	// Streams counts the Deflate streams that began in the block and were recompressed.
	Streams int
	// Deflate is set if any were, or if one went on from an earlier block.
	Deflate bool
	Needs
}

// Follow returns the streams that are open after block, given those before it, or nil.
// It is far quicker than Expand, so that the next block need not wait for that. It also
// returns where the block's streams are, which is valid until the next call.
func (e *Encoder) Follow(block []byte, from *Carry, o Options) (to *Carry, streams []Span) {
	e.begin(block, from, o)
	e.spans = e.spans[:0]
	e.scan(0, block, 0, false)
	var open []stream
	for depth := 0; depth < MaxDepth && e.levels[depth].open.Stream != nil; depth++ {
		s := e.levels[depth].open
		open = append(open, stream{Stream: s.Clone(), kind: s.kind, counted: true})
	}
	e.closeFrom(0)
	if open != nil {
		to = &Carry{open}
	}
	return to, e.spans
}

// Expand transforms a block of up to MaxBlock bytes, given what Follow returned for the
// one before. It passes the flat text to emit in parts that are valid during the call,
// with about how many bytes of the block are done. If nothing is transformed it never
// calls emit, and once that returns false it takes no more streams.
func (e *Encoder) Expand(block []byte, from *Carry, o Options, emit func(text []byte, done int) bool) Result {
	e.begin(block, from, o)
	e.directory.reset()
	e.emit, e.done, e.passedOver, e.result = emit, 0, 0, Result{}
	e.scan(0, block, 0, true)
	e.closeFrom(0)
	e.emit = nil
	if e.transformed() {
		e.joined = e.directory.appendTo(e.joined[:0])
		e.result.Directory = e.joined
		for depth := range e.levels {
			e.result.Buffers += e.levels[depth].history.largest
		}
	}
	return e.result
}

// Release gives back the Encoder's memory. It may be used again.
func (e *Encoder) Release() { *e = Encoder{} }

func (e *Encoder) begin(block []byte, from *Carry, o Options) {
	e.options, e.allowance = o, newAllowance(len(block), o)
	for depth := range e.levels {
		e.levels[depth].history.reset()
	}
	if from == nil {
		return
	}
	for depth, s := range from.open {
		if !o.Deflate && s.kind.needsRecompression() {
			return
		}
		l := &e.levels[depth]
		s.Stream = s.Clone()
		if s.kind.isDeflate() {
			l.deflate.Adopt(s.Stream)
		}
		l.start(s)
	}
}

// closeFrom forgets the open streams at depth and below it.
func (e *Encoder) closeFrom(depth int) {
	for ; depth < MaxDepth; depth++ {
		e.levels[depth].open = stream{}
	}
}

// transformed reports whether the directory has an entry.
func (e *Encoder) transformed() bool { return len(e.directory[gapColumn]) > 0 }
