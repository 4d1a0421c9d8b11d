package transform

import (
	"bytes"
	"slices"

	"flexz/codec/internal/transform/piece"
)

// The fewest bytes of a piece that pay for its entry.
const (
	minVouched = 32  // of Deflate that ends well, with a checksum or a long signature
	minDeflate = 256 // of any other: chance makes short ones
	minPNG     = 64
	minEncoded = 512 // of base64 and UTF-16, below which they are tokens and labels
	// Of UTF-16 that is longer in UTF-8. That helps running text at best, not tables of strings.
	minWidened = 16 << 10
)

// Base64 and UTF-16 are passed over until they make up 1/minShare of a block that is
// otherwise untouched. Less saves too little to pay for copying the block.
const minShare = 256

// minSize returns the least size for a piece of kind k that follows such a header.
func minSize(k kind, found candidate, p piece.Piece) int {
	switch {
	case k == kindUTF16 && len(p.Text) > p.Size:
		return minWidened
	case k == kindBase64 || k == kindUTF16:
		return minEncoded
	case k == kindPNG:
		return minPNG
	case k != kindDeflate, p.Last && !p.Broken && (found.resumed || found.kind != kindZlib):
		return minVouched
	}
	return minDeflate
}

// isChance reports whether a first piece is probably of no stream. Two bytes make a zlib
// header, so without a checksum it takes more: chance makes stored blocks in programs,
// and much text is valid in the fixed code.
func isChance(text []byte, found candidate, k kind, p piece.Piece) bool {
	if found.resumed || found.kind != kindZlib || k != kindDeflate {
		return false
	}
	switch blockType(text[found.start:]) {
	case storedBlock:
		return p.Last
	case fixedBlock:
		return p.Last || p.Size >= minDeflate && len(p.Text) < p.Size+p.Size/16
	}
	return false
}

// maxRecipe returns the size past which a recipe costs more than its piece is likely
// to save. Text that Deflate could not shrink saves nothing, unless streams nest in it.
func maxRecipe(p piece.Piece) int {
	return 32 + max(p.Size/16, min(p.Size/4, len(p.Text)-p.History-p.Size))
}

// wrapperOf returns the kind for a piece of Deflate: that of its wrapper, if the piece is
// the whole stream and the wrapper's fields are right. It returns the entry's lead too.
func wrapperOf(text []byte, found candidate, p piece.Piece) (k kind, lead int) {
	if found.resumed || !p.Last || p.Broken {
		return kindDeflate, 0
	}
	var room [maxFields]byte
	fields, after := found.kind.appendFields(room[:0], p.Text, p.Size), text[found.start+p.Size:]
	switch {
	case bytes.HasPrefix(after, fields):
		return found.kind, 0
	case found.kind.isZip() && bytes.HasPrefix(text[found.record:], fields[len(descriptorSignature):]):
		return kindZipHeader, found.start - found.record - recordSize
	}
	return kindDeflate, 0
}

// record writes the piece at start to the directory and its text to the flat text,
// unless it does not pay or does not come back exactly.
func (e *Encoder) record(c *cursor, ent entry, start int, p piece.Piece) (recorded bool) {
	l := &e.levels[c.depth]
	if !ent.kind.needsRecompression() && !e.transformed() {
		e.passedOver += p.Size
		if e.passedOver < len(c.text)/minShare {
			return false
		}
	}
	var worthIt bool
	e.recipe, worthIt = l.open.AppendRecipe(e.recipe[:0])
	ent.recipe = e.recipe
	if !worthIt || len(ent.recipe) > maxRecipe(p) || !e.hasRoom(len(ent.recipe)) {
		return false
	}
	e.rebuilt = slices.Grow(e.rebuilt[:0], p.Size)[:p.Size]
	err := ent.kind.rebuild(&e.checker, e.rebuilt, p.Text, ent.recipe)
	if err != nil || !bytes.Equal(e.rebuilt, c.text[start:start+p.Size]) {
		return false
	}

	end := start + p.Size + trailerSize[ent.kind]
	first := end - ent.span()
	ent.gap, ent.shared = first-c.written, l.history.shared(p)
	e.directory.add(ent, len(c.text)-c.written)
	e.writeFlat(c, first)
	switch ent.kind {
	case kindZipHeader:
		l.zip.add(record(c.text[first:]))
		c.written += recordSize
		e.writeFlat(c, start)
	case kindZipDescriptor:
		l.zip.add(record(c.text[end-recordSize:]))
	}
	c.written = end
	e.result.Deflate = e.result.Deflate || ent.kind.isDeflate()
	if ent.kind.isDeflate() && !l.open.counted {
		l.open.counted = true
		e.result.Streams++
	}
	l.history.keep(p, ent.kind == kindDeflate && !p.Last)
	e.scan(c.depth+1, p.Text[ent.shared:], p.History-ent.shared, true)
	return true
}

// takeRecord records the fields of a central directory header at start, if they are
// those of an entry that was recorded.
func (e *Encoder) takeRecord(c *cursor, start int) {
	zip := &e.levels[c.depth].zip
	index, known := zip.find(record(c.text[start:]))
	if !known || !e.hasRoom(0) {
		return
	}
	if fits := e.allowance.expand(0); !fits {
		return
	}
	e.directory.add(entry{kind: kindZipRecord, gap: start - c.written, skip: index - zip.expected}, len(c.text)-c.written)
	e.writeFlat(c, start)
	c.written, c.pos, zip.expected = start+recordSize, start+recordSize, index+1
}

// hasRoom reports whether the directory can take an entry with a recipe of this size.
func (e *Encoder) hasRoom(recipeSize int) bool {
	return e.directory.size()+maxEntry+recipeSize <= e.allowance.directory
}
