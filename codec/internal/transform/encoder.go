package transform

import "flexz/codec/internal/transform/piece"

// An Encoder keeps its buffers from one block to the next. The zero value is ready.
type Encoder struct {
	layers   [MaxDepth]layer
	checkers rebuilders
	repeats  repeatFinder
	// Of the piece in hand.
	rebuilt, side, fields []byte

	// Of the block in hand.
	options    Options
	allowance  allowance
	directory  directoryWriter
	joined     []byte
	spans      []Span
	growth     int // by how much the texts since the last span are longer than their pieces
	emit       func(text []byte, done int) bool
	done       int // bytes of the block that have been emitted
	passedOver int // see minShare
	result     Result
}

// A layer is the state at one depth. Depth 0 is that of the block's own streams.
type layer struct {
	open   stream
	spares [maxKinds]piece.Stream // the last stream of each kind, whose memory the next takes
	buffer []byte                 // for Stream.Next
	zip    zipIndex
	// skipped is the bytes of text since the last recorded piece, whose text the decoder keeps.
	// So the decoder has all of a piece's History but that many bytes.
	skipped int
}

func (l *layer) skip(n int) { l.skipped = min(l.skipped+n, piece.MaxHistory) }

// A stream is a piece.Stream that has not ended. The zero value is none.
type stream struct {
	piece.Stream
	row     *descriptor // never a wrapper's
	counted bool        // in Result.Streams, or left to the block where it began
}

// start makes a clone of s the open stream.
func (l *layer) start(s stream) {
	s.Stream = s.Clone(l.spares[s.row.kind])
	l.open, l.spares[s.row.kind] = s, s.Stream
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

// newSpan guesses that the transforms take half off a stream whose text is far longer than
// the stream, and nothing off one that has not grown. Nested texts add to the growth.
func newSpan(start, end, growth int) Span {
	size, more := int64(end-start), int64(max(growth, 0))
	return Span{start, end, int(size * more / (size + more) / 2)}
}

// A Result is what Expand made of a block.
type Result struct {
	// Directory is nil if nothing was transformed. It is valid until the Encoder's next call.
	Directory []byte
	// Coded is the pieces that transforms coded themselves, to be stored as they are. It is valid as long as Directory.
	Coded []byte
	// Streams counts the compressed streams that began in the block and were recompressed.
	Streams int
	// Recompressed is set if any were, or if one went on from an earlier block.
	Recompressed bool
	// Repeated is the bytes of Coded for pieces that mostly repeat others. See Options.LeaveRepeats.
	Repeated int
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
	for depth := 0; depth < MaxDepth && e.layers[depth].open.Stream != nil; depth++ {
		s := e.layers[depth].open
		open = append(open, stream{Stream: s.Clone(nil), row: s.row, counted: true})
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
	e.checkers.startBlock()
	if !o.LeaveRepeats {
		e.repeats.reset()
	}
	e.emit, e.done, e.passedOver, e.result = emit, 0, 0, Result{}
	e.scan(0, block, 0, true)
	e.closeFrom(0)
	e.emit = nil
	if e.transformed() {
		e.joined = e.directory.appendTo(e.joined[:0])
		e.result.Directory, e.result.Coded = e.joined, e.directory.coded
		e.result.Needs, _ = Measure(len(block), e.joined) // the allowance has kept it within the limits
	}
	return e.result
}

func (e *Encoder) begin(block []byte, from *Carry, o Options) {
	e.options, e.allowance = o, newAllowance(len(block), o)
	for depth := range e.layers {
		e.layers[depth].skipped = piece.MaxHistory
	}
	if from == nil {
		return
	}
	for depth, s := range from.open {
		if !o.seeks(s.row) {
			return
		}
		e.layers[depth].start(s)
	}
}

// closeFrom forgets the open streams at depth and deeper.
func (e *Encoder) closeFrom(depth int) {
	for ; depth < MaxDepth; depth++ {
		e.layers[depth].open = stream{}
	}
}

// transformed reports whether the directory has an entry.
func (e *Encoder) transformed() bool { return len(e.directory.columns[gapColumn]) > 0 }
