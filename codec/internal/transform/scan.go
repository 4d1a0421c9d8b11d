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
	pos       int  // those before this belong to streams, or have been searched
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
	l := &e.levels[c.depth]
	l.zip.reset()
	if l.open.Stream != nil {
		e.takeStream(c, candidate{header: c.pos, start: c.pos, resumed: true})
	}
	f := newFinder(c.text, c.pos, e.options.Deflate, &e.allowance)
	for l.open.Stream == nil && !e.allowance.spent() {
		found := f.next(c.pos)
		switch {
		case found.kind == kindEnd:
			return
		case found.kind == kindZipRecord:
			e.takeRecord(c, found.start)
			continue
		case found.kind.isDeflate():
			found.stream = l.deflate.Open()
		}
		l.start(stream{Stream: found.stream, kind: found.kind})
		e.takeStream(c, found)
	}
}

// takeStream takes pieces of the level's open stream until it or the text ends.
func (e *Encoder) takeStream(c *cursor, found candidate) {
	l, most := &e.levels[c.depth], e.options.pieceSize()
	before, first := c.pos, found.start
	if c.depth == 0 {
		e.growth = 0
	}
	for at := found.start; at < len(c.text) && l.open.Stream != nil; found.resumed = true {
		p := l.open.Next(c.text[at:at+min(len(c.text)-at, maxSourcePerText*most)], most)
		if len(p.Straddling) > 0 {
			l.history.skip(len(p.Straddling))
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
	l, own := &e.levels[c.depth], p.Text[p.History:]
	ent := entry{kind: l.open.kind, size: p.Size, textSize: len(p.Text)}
	if ent.kind.isDeflate() {
		ent.kind, ent.lead = wrapperOf(c.text, found, p)
	}
	small := p.Size < minSize(ent.kind, found, p)
	switch {
	case small && p.Last && !found.resumed, isChance(c.text, found, ent.kind, p):
		e.allowance.falseStart(p)
		return false
	case isBomb(p, c.text[found.start:][:p.Size]):
		c.pos = found.start + p.Size
		l.history.skip(len(own))
		e.closeFrom(c.depth + 1)
		return e.allowance.bomb(p)
	}
	fits := e.allowance.expand(len(p.Text))
	if !fits {
		return false
	}
	c.pos = found.start + p.Size + trailerSize[ent.kind]
	e.growth += len(own) - p.Size
	if c.recording && !small {
		recorded := e.record(c, ent, found.start, p)
		if recorded {
			return true
		}
	}
	l.history.skip(len(own))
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
		e.result.TextSize += end - c.written
	}
	c.written = end
}
