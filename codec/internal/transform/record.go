package transform

import (
	"bytes"
	"slices"

	"flexz/codec/internal/transform/piece"
)

// Streams that need no recompression are passed over until they make up 1/minShare of a
// block that is otherwise untouched. Less saves too little to pay for copying the block.
const minShare = 256

// likelySide returns a size of side information that is likely to cost less than its piece
// saves: a quarter of the piece, or a sixteenth if its text is hardly longer, since that saves
// nothing unless streams nest in it. Even the smallest piece may have 32 bytes.
func likelySide(p piece.Piece) int {
	return 32 + max(p.Size/16, min(p.Size/4, len(p.Text)-p.History-p.Size))
}

// entryOf returns the entry for a piece. That is of its wrapper's kind only if the piece is
// the whole stream and the wrapper's fields, which it leaves in e.fields, are right.
func (e *Encoder) entryOf(text []byte, found candidate, p piece.Piece) entry {
	ent := entry{row: found.row.bare(), size: p.Size, textSize: len(p.Text)}
	if ent.row == found.row || found.resumed || !p.Last || p.Broken {
		return ent
	}
	e.fields = found.row.appendFields(e.fields[:0], p.Text, p.Size)
	if bytes.HasPrefix(text[found.start+p.Size:], e.fields) {
		ent.row = found.row
	} else if found.row.hasRecord {
		ent.inLocalHeader(text, found, e.fields)
	}
	return ent
}

// record writes the piece at start to the directory and its text to the flat text,
// unless it does not pay or does not come back exactly.
func (e *Encoder) record(c *cursor, ent entry, start int, p piece.Piece) (recorded bool) {
	l, row := &e.layers[c.depth], ent.row
	if !row.recompression && !e.transformed() {
		e.passedOver += p.Size
		if e.passedOver < len(c.text)/minShare {
			return false
		}
	}
	src := c.text[start : start+p.Size]
	if row.codesPiece && (e.options.LeaveRepeats && e.repeats.mostly(src, true) || !e.allowance.code(p.Size)) {
		return false
	}
	e.side = l.open.AppendSide(e.side[:0])
	ent.side = e.side
	if !e.affords(ent, p, l.open.Stream) {
		return false
	}
	e.rebuilt = slices.Grow(e.rebuilt[:0], p.Size)[:p.Size]
	fits := e.checkers.of(row, c.depth)(e.rebuilt, p.Text, ent.side)
	if !fits || !bytes.Equal(e.rebuilt, src) {
		return false
	}

	first := start
	if row.fieldsFirst {
		first = start - ent.lead - row.fieldsSize
	}
	ent.gap = first - c.written
	if row.sharesText {
		ent.shared = max(p.History-l.skipped, 0)
	}
	codeBefore := len(e.directory.coded)
	e.directory.add(ent, len(c.text)-c.written)
	if len(e.directory.coded) > codeBefore && !e.options.LeaveRepeats && e.repeats.add(src) {
		e.result.Repeated += len(ent.side)
	}
	e.writeFlat(c, first)
	c.written = start - ent.lead
	e.writeFlat(c, start)
	c.written = first + ent.span()
	if row.hasRecord {
		l.zip.add(record(e.fields[len(e.fields)-recordSize:]))
	}
	e.result.Recompressed = e.result.Recompressed || row.bare().counted
	if row.bare().counted && !l.open.counted {
		l.open.counted = true
		e.result.Streams++
	}
	if row.keepsTable {
		l.open.Stream.(piece.Keeper).Recorded()
	}
	l.skipped = 0
	e.scan(c.depth+1, p.Text[ent.shared:], p.History-ent.shared, true)
	return true
}

// affords reports whether an entry's side information is small enough to pay, and to fit.
func (e *Encoder) affords(ent entry, p piece.Piece, s piece.Stream) bool {
	if ent.row.codesPiece {
		return len(ent.side) < min(p.Size, e.allowance.coded-len(e.directory.coded)) && e.hasRoom(0)
	}
	cost := len(ent.side)
	if ent.row.keepsTable && len(p.Text) >= e.options.pieceSize() {
		cost -= s.(piece.Keeper).TableSize() // which serves the pieces to come too
	}
	return e.hasRoom(len(ent.side)) && (cost <= likelySide(p) || e.paysByPrice(cost, p))
}

// paysByPrice compresses some of a piece's text, to see whether that saves more than its side information costs.
func (e *Encoder) paysByPrice(sideSize int, p piece.Piece) bool {
	const leastSize = 1 << 11 // which pays for setting up the engine
	own := p.Text[p.History:]
	return e.options.Price != nil && p.Size >= leastSize && sideSize < p.Size && len(own) > p.Size && sideSize+e.options.Price(own) < p.Size
}

// hasRoom reports whether the directory can take an entry with so much side information.
func (e *Encoder) hasRoom(sideSize int) bool {
	return e.directory.size()+maxEntry+sideSize <= e.allowance.directory
}
