package deflate

import (
	"math"
	"slices"

	"flexz/codec/internal/transform/piece"
)

// A Stream is a piece.Stream of Deflate. The zero value is at the first byte of one. The src
// of Next must stay as it is until AppendSide. Text[History:] passes most by at most overshoot.
type Stream struct {
	inflater
	// pending holds the start of a unit that the last piece cut, from bit skip on.
	pending []byte
	skip    int64

	layout layout
	model  model
	trial  []byte // side information, while settings are compared
}

// Clone implements piece.Stream.
func (e *Stream) Clone(spare piece.Stream) piece.Stream {
	c, ok := spare.(*Stream)
	if !ok {
		c = new(Stream)
	}
	c.place, c.text = e.place, append(c.text[:0], window(e.text)...)
	c.pending, c.skip = append(c.pending[:0], e.pending...), e.skip
	if c.kind == dynamic {
		c.tables.build(&c.lengths)
	}
	return c
}

func window(text []byte) []byte { return text[max(len(text)-windowSize, 0):] }

// Next implements piece.Stream. It has a buffer of its own, since the next piece needs the window.
func (e *Stream) Next(_ *[]byte, src []byte, most int) piece.Piece {
	l := &e.layout
	e.text = append(e.text[:0], window(e.text)...)
	e.mostText = windowSize + maxMatch + most + overshoot + 2*textMargin
	e.matches, l.blocks, l.tooMany, l.lead = e.matches[:0], l.blocks[:0], false, 0

	before := len(e.text)
	result := whole
	if len(e.pending) > 0 {
		l.lead, result = e.finishPending(src)
	}
	straddling := len(e.text) - before
	e.text = append(e.text[:0], window(e.text)...)
	l.history = len(e.text)
	l.tail, e.matches = l.lead, e.matches[:0]
	if result == whole {
		e.r = readerAt(src, l.lead)
		result = e.readUnits(l.history+most, maxBlocks(most))
		l.tail, src = e.r.position(), e.r.src
		if result == cut {
			e.pending, e.skip = append(e.pending[:0], src[l.tail>>3:]...), l.tail&7
		}
	}
	if result != cut {
		src = src[:(l.tail+7)>>3]
	}
	l.src, l.text, l.matches = src, slices.Clip(e.text), e.matches
	return piece.Piece{
		Size: len(src), Text: l.text, History: l.history, Straddling: e.text[l.history-straddling : l.history],
		Last: result != cut, Broken: result == invalid,
	}
}

// finishPending reads the unit that straddles into src, and returns how many bits of
// src belong to it.
func (e *Stream) finishPending(src []byte) (int64, status) {
	before := int64(len(e.pending)) * 8
	e.pending = append(e.pending, src[:min(len(src), maxUnitBytes)]...)
	e.r = readerAt(e.pending, e.skip)
	result := e.advance(len(e.text) + 1)
	switch result {
	case cut:
		return int64(len(src)) * 8, cut
	case invalid:
		return 0, invalid
	}
	e.pending = e.pending[:0]
	return e.r.position() - before, whole
}

// readUnits lists blocks until the stream ends or a unit fails. Once the text passes
// most, the source is cut after the byte that is being read.
func (e *Stream) readUnits(most, mostBlocks int) status {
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
