package transform

import "flexz/codec/internal/transform/piece"

// maxSourcePerText bounds a piece's own bytes by its text's, and so the memory to check it.
const maxSourcePerText = 2

// A cursor is how far the scan of one text has come.
type cursor struct {
	depth     int
	text      []byte
	recording bool // otherwise streams are only followed
	written   int  // the bytes before this are in the flat text or the directory
	pos       int  // the bytes before this belong to streams, or have been searched
}

// scan takes the streams in text[from:], starting with the one that is open at depth.
// If recording, it writes all of text to the flat text and the directory.
func (e *Encoder) scan(depth int, text []byte, from int, recording bool) {
	c := cursor{depth: depth, text: text, recording: recording, pos: from}
	if depth < MaxDepth {
		e.takeStreams(&c)
	}
	if recording && e.transformed() {
		e.writeFlat(&c, len(text))
		e.directory.end()
	}
}

func (e *Encoder) takeStreams(c *cursor) {
	l := &e.layers[c.depth]
	l.zip.reset()
	if l.open.Stream != nil {
		e.takeStream(c, candidate{row: l.open.row, header: c.pos, start: c.pos, resumed: true})
	}
	f := finder{
		text: c.text, options: e.options, allowance: &e.allowance,
		headed: candidate{header: -1}, searched: c.pos, denseUntil: c.pos + nearStart,
	}
	for l.open.Stream == nil && e.allowance.expansion > 0 {
		switch found := f.next(c.pos); {
		case found.row == nil:
			return
		case found.row.repeatsRecord:
			e.takeRecord(c, found)
		default:
			l.start(stream{Stream: found.stream, row: found.row.bare()})
			e.takeStream(c, found)
		}
	}
}

// takeStream takes pieces of the stream that is open at c.depth, until it or the text ends.
func (e *Encoder) takeStream(c *cursor, found candidate) {
	l, most := &e.layers[c.depth], e.options.pieceSize()
	before, first, mostSource := c.pos, found.start, maxSourcePerText*most
	if l.open.row.codesPiece {
		mostSource = len(c.text)
	}
	if c.depth == 0 {
		e.growth = 0
	}
	for at := found.start; at < len(c.text) && l.open.Stream != nil; found.resumed = true {
		p := l.open.Next(&l.buffer, c.text[at:at+min(len(c.text)-at, mostSource)], most)
		if len(p.Straddling) > 0 {
			l.skip(len(p.Straddling))
			e.scan(c.depth+1, p.Straddling, 0, false)
		}
		found.start = at
		goesOn := e.takePiece(c, found, p)
		at += p.Size
		if p.Last || !goesOn {
			e.closeFrom(c.depth)
		}
	}
	if c.depth == 0 && !c.recording && c.pos > first {
		e.spans = append(e.spans, newSpan(max(found.header, before), c.pos, e.growth))
	}
}

// takePiece records a piece or leaves it as it is, and either way follows the
// streams within it. It reports whether its own stream is worth following further.
func (e *Encoder) takePiece(c *cursor, found candidate, p piece.Piece) (goesOn bool) {
	l, own, ent := &e.layers[c.depth], p.Text[p.History:], e.entryOf(c.text, found, p)
	// Only a header that chance can make, with no fields to confirm it, leaves a stream in doubt.
	vouched := found.resumed || found.row.isChance == nil || ent.row == found.row
	small := p.Size < ent.row.bare().leastSize(p, vouched)
	if ent.row.keepsTable && found.resumed && !p.Last {
		small = false // the next piece would have to spell out the table
	}
	switch {
	case small && p.Last && !found.resumed, !vouched && found.row.isChance(c.text[found.start:], p):
		e.allowance.waste -= int64(startCost + p.Size + len(p.Text))
		return false
	case isBomb(p, c.text[found.start:][:p.Size]):
		c.pos = found.start + p.Size
		l.skip(len(own))
		e.closeFrom(c.depth + 1)
		return e.allowance.bomb(p)
	}
	fits := e.allowance.expand(len(p.Text))
	if !fits {
		return false
	}
	c.pos = found.start + p.Size
	if !ent.row.fieldsFirst {
		c.pos += ent.row.fieldsSize
	}
	if e.growth += len(own) - p.Size; ent.row.codesPiece {
		e.growth += 2*p.Size - p.Size/5 // so that newSpan guesses a little over a fifth
	}
	if c.recording && !small {
		recorded := e.record(c, ent, found.start, p)
		if recorded {
			return true
		}
	}
	l.skip(len(own))
	if !p.Last {
		e.scan(c.depth+1, own, 0, false)
	}
	return true
}

// writeFlat emits the text up to end.
func (e *Encoder) writeFlat(c *cursor, end int) {
	if c.depth == 0 {
		e.done = end
	}
	if c.written < end {
		wanted := e.emit(c.text[c.written:end], e.done)
		if !wanted {
			e.allowance.expansion = 0
		}
	}
	c.written = end
}
