package deflate

import (
	"bytes"
	"math"

	"flexz/codec/internal/transform/piece"
)

// An Encoder holds the tables and buffers that streams use, one stream at a time: the
// next to be read ends the one before, though not its clones. The zero value is ready.
// It is not for concurrent use.
type Encoder struct {
	inflater
	owner  *stream // whose place and window the inflater holds
	layout layout
	model  model
	trial  []byte // a recipe, while settings are compared
	// precodeTable reads headers again, as the inflater still needs its own tables.
	precodeTable table
}

type stream struct {
	e *Encoder
	// saved is where a clone stands until it is first read.
	saved *snapshot
	// pending holds the start of a unit that the last piece cut, from bit skip on.
	pending []byte
	skip    int64
	broken  bool
}

// A snapshot never changes, so clones may share it.
type snapshot struct {
	place
	window []byte
}

// Open returns a stream that is at its first byte. The src of its Next must stay as it
// is until AppendRecipe. Text[History:] passes most by at most 1,032 bytes.
func (e *Encoder) Open() piece.Stream { return &stream{e: e} }

// Adopt makes s, a Clone of a stream of any Encoder, use e from now on.
func (e *Encoder) Adopt(s piece.Stream) { s.(*stream).e = e }

func (s *stream) Clone() piece.Stream {
	clone := &stream{saved: s.saved, pending: bytes.Clone(s.pending), skip: s.skip, broken: s.broken}
	if s.e != nil && s.e.owner == s {
		clone.saved = &snapshot{s.e.place, bytes.Clone(window(s.e.text))}
	}
	return clone
}

func window(text []byte) []byte { return text[max(len(text)-windowSize, 0):] }

// load leaves the inflater at the stream's place, with only the window as its text.
func (s *stream) load() {
	if s.e == nil {
		s.e = new(Encoder)
	}
	e := s.e
	switch {
	case e.owner == s:
		e.text = append(e.text[:0], window(e.text)...)
	case s.saved == nil:
		e.place, e.text = place{}, e.text[:0]
	default:
		e.place, e.text = s.saved.place, append(e.text[:0], s.saved.window...)
		e.tables.build(&e.lengths)
	}
	e.owner, s.saved = s, nil
}

func (s *stream) Next(src []byte, most int) piece.Piece {
	s.load()
	e, l := s.e, &s.e.layout
	most = min(max(most, 0), maxText/2)
	e.mostText = windowSize + maxMatch + most + overshoot + 2*textMargin
	e.matches, l.blocks, l.tooMany = e.matches[:0], l.blocks[:0], false

	before := len(e.text)
	result := whole
	l.lead = 0
	if s.broken {
		result = invalid
	} else if len(s.pending) > 0 {
		l.lead, result = s.finishPending(src)
	}
	start := len(e.text)
	l.history = min(start, windowSize)
	l.tail, e.matches = l.lead, e.matches[:0]
	if result == whole {
		e.r = readerAt(src, l.lead)
		result = e.readUnits(start+most, maxBlocks(most))
		l.tail, src = e.r.position(), e.r.src
		if result == cut {
			s.pending, s.skip = append(s.pending[:0], src[l.tail>>3:]...), l.tail&7
		}
	}
	if result != cut {
		src = src[:(l.tail+7)>>3]
	}
	s.broken = result == invalid
	l.src, l.matches = src, e.matches
	l.setText(e.text, start-l.history)
	return piece.Piece{
		Size: len(src), Text: l.text, History: l.history, Straddling: e.text[before:start],
		Last: result != cut, Broken: s.broken,
	}
}

// finishPending reads the unit that straddles into src, and returns how many bits of
// src belong to it.
func (s *stream) finishPending(src []byte) (int64, status) {
	e, before := s.e, int64(len(s.pending))*8
	s.pending = append(s.pending, src[:min(len(src), maxUnitBytes)]...)
	e.r = readerAt(s.pending, s.skip)
	result := e.advance(len(e.text) + 1)
	switch result {
	case cut:
		return int64(len(src)) * 8, cut
	case invalid:
		return 0, invalid
	}
	s.pending = s.pending[:0]
	return e.r.position() - before, whole
}

// readUnits lists blocks until the stream ends or a unit fails. Once the text passes
// most, it shortens the source to the byte that it is in.
func (e *Encoder) readUnits(most, mostBlocks int) status {
	l := &e.layout
	if e.inBlock {
		l.leadLengths = e.lengths
		l.blocks = append(l.blocks, block{end: int32(len(e.text)), kind: e.kind, resumed: true})
	}
	for limit := most + 1; !e.ended(); {
		at, atHeader := e.r.position(), !e.inBlock
		if len(e.text) >= limit {
			e.r, limit = readerAt(e.r.src[:(at+7)>>3], at), math.MaxInt
		}
		result := e.advance(limit)
		if atHeader && result != whole {
			return result
		}
		if atHeader {
			if len(l.blocks) >= mostBlocks {
				l.blocks, l.tooMany = l.blocks[:0], true
			}
			l.blocks = append(l.blocks, block{headerAt: at, kind: e.kind, final: e.final})
		}
		b := &l.blocks[len(l.blocks)-1]
		b.end, b.matches, b.closed = int32(len(e.text)), int32(len(e.matches)), !e.inBlock
		if result != whole {
			return result
		}
	}
	return whole
}
