package transform

import (
	"encoding/binary"
	"slices"

	"flexz/internal/fields"
)

// An entry is a stretch of a text that is not in the flat text. That is, in order: for
// the kinds with a zip header's record, that record and then lead bytes that are in the
// flat text after all; size bytes that the piece's text and recipe give; any trailer.
type entry struct {
	kind     kind
	gap      int // bytes since the entry before
	lead     int
	size     int
	textSize int
	shared   int // bytes at the front of the text that repeat the end of the last one at its depth
	recipe   []byte
	skip     int // for kindZipRecord: how far its zip entry is past the expected one
}

// span returns how many bytes the entry covers after its gap.
func (e *entry) span() int {
	if e.kind == kindZipHeader || e.kind == kindZipRecord {
		return recordSize + e.lead + e.size
	}
	return e.size + trailerSize[e.kind]
}

// The directory is in columns, since like fields compress best together.
const (
	kindColumn = iota
	gapColumn
	sizeColumn
	textColumn
	recipeColumn
	columns
)

// maxEntry is more than the bytes of an entry and its end, less its recipe.
const maxEntry = 32

// A directoryWriter collects entries, each followed by those within its text and an end.
type directoryWriter [columns][]byte

func (w *directoryWriter) put(column, v int) { w[column] = fields.AppendInt(w[column], v) }

// add appends an entry that has room bytes from its gap's start to the end of the text.
func (w *directoryWriter) add(e entry, room int) {
	w.put(kindColumn, int(e.kind))
	w.put(gapColumn, e.gap)
	switch e.kind {
	case kindZipRecord:
		w[kindColumn] = binary.AppendVarint(w[kindColumn], int64(e.skip))
		return
	case kindZipHeader:
		w.put(gapColumn, e.lead)
	case kindDeflate:
		w.put(textColumn, e.shared)
	}
	if e.gap+e.span() == room {
		w.put(sizeColumn, 0)
	} else {
		w.put(sizeColumn, e.size)
	}
	if e.kind == kindPNG {
		w.put(textColumn, e.size-e.textSize)
	} else {
		w.put(textColumn, e.textSize)
	}
	w[recipeColumn] = fields.AppendSection(w[recipeColumn], e.recipe)
}

func (w *directoryWriter) end() { w.put(kindColumn, int(kindEnd)) }

func (w *directoryWriter) reset() {
	for c := range w {
		w[c] = w[c][:0]
	}
}

// size returns a bound on the directory's size, once every text is ended.
func (w *directoryWriter) size() int {
	size := columns*binary.MaxVarintLen32 + MaxDepth + 1
	for _, column := range w {
		size += len(column)
	}
	return size
}

func (w *directoryWriter) appendTo(dst []byte) []byte {
	dst = slices.Grow(dst, w.size())
	for _, column := range w {
		dst = fields.AppendSection(dst, column)
	}
	return dst
}

// A directoryReader hands out entries that lie within their texts.
type directoryReader [columns]fields.Reader

func openDirectory(directory []byte) (r directoryReader, ok bool) {
	all := fields.Reader{Rest: directory}
	for c := range r {
		r[c].Rest = all.Section(len(directory))
	}
	return r, !all.Failed && len(all.Rest) == 0
}

// next reads an entry, given the bytes that are left of the text.
func (r *directoryReader) next(room int) (e entry, ok bool) {
	e.kind = kind(r[kindColumn].Int(int(kinds - 1)))
	if e.kind == kindEnd {
		return e, !r.failed()
	}
	e.gap = r[gapColumn].Int(room)
	switch e.kind {
	case kindZipRecord:
		zigzag := r[kindColumn].Int(2 * maxRecords)
		e.skip = zigzag>>1 ^ -(zigzag & 1)
		return e, !r.failed() && e.gap+e.span() <= room
	case kindZipHeader:
		e.lead = r[gapColumn].Int(room)
	case kindDeflate:
		e.shared = r[textColumn].Int(MaxBlock)
	}
	room -= e.gap + e.span()
	e.size = r[sizeColumn].Int(room)
	if e.size == 0 {
		e.size = room
	}
	if e.kind == kindPNG {
		e.textSize = e.size - r[textColumn].Int(e.size)
	} else {
		e.textSize = r[textColumn].Int(MaxBlock)
	}
	e.recipe = r[recipeColumn].Section(MaxDirectory(MaxBlock))
	return e, !r.failed() && e.size > 0 && e.shared <= e.textSize
}

func (r *directoryReader) failed() bool {
	return slices.ContainsFunc(r[:], func(column fields.Reader) bool { return column.Failed })
}

func (r *directoryReader) usedUp() bool {
	return !slices.ContainsFunc(r[:], func(column fields.Reader) bool { return len(column.Rest) > 0 })
}
