package transform

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"slices"

	"flexz/internal/fields"
)

// An entry is a stretch of a text that is not in the flat text: size bytes that a piece's
// text and side information give, and its wrapper's fields. If those come first, then lead
// bytes of flat text lie between them and the piece.
type entry struct {
	row      *descriptor // nil for the end of a text's entries
	gap      int         // bytes since the entry before
	lead     int
	size     int
	textSize int
	shared   int // bytes at the front of the text that repeat the end of the last text at its depth
	side     []byte
	coded    int // for a reader: the size of side, if that is in Result.Coded
	back     int // and if it repeats earlier code, how far before the end of all code so far that starts
	skip     int // for a repeated record: how far its zip entry is past the expected one
}

// span returns how many bytes the entry covers after its gap.
func (e *entry) span() int { return e.row.fieldsSize + e.lead + e.size }

// newCode returns how many bytes the entry adds to Result.Coded.
func (e *entry) newCode() int {
	if e.back > 0 {
		return 0
	}
	return e.coded
}

// The directory is in columns, since like fields compress best together.
const (
	kindColumn = iota
	gapColumn
	sizeColumn
	textColumn
	sideColumn
	columns
)

// maxEntry is more than the bytes of an entry and its end, less its side information.
const maxEntry = 36

// A directoryWriter collects entries, each followed by those within its text and an end.
type directoryWriter struct {
	columns [columns][]byte
	coded   []byte
	starts  map[uint32]int // of the pieces in coded, by their CRC
}

// addCode appends a piece's code, unless an earlier piece had the same. It returns the entry's back.
func (w *directoryWriter) addCode(code []byte) (back int) {
	sum := crc32.ChecksumIEEE(code)
	if start, ok := w.starts[sum]; ok && bytes.HasPrefix(w.coded[start:], code) {
		return len(w.coded) - start
	}
	w.starts[sum], w.coded = len(w.coded), append(w.coded, code...)
	return 0
}

func (w *directoryWriter) put(column, v int) {
	w.columns[column] = fields.AppendInt(w.columns[column], v)
}

// add appends an entry that has room bytes from its gap's start to the end of the text.
func (w *directoryWriter) add(e entry, room int) {
	w.put(kindColumn, int(e.row.kind))
	w.put(gapColumn, e.gap)
	if e.row.repeatsRecord {
		w.columns[kindColumn] = binary.AppendVarint(w.columns[kindColumn], int64(e.skip))
		return
	}
	if e.row.fieldsFirst {
		w.put(gapColumn, e.lead)
	}
	if e.row.sharesText {
		w.put(textColumn, e.shared)
	}
	if e.row.textBySize {
		e.textSize = e.size - e.textSize
	}
	if e.gap+e.span() == room {
		e.size = 0 // which stands for the rest of the text
	}
	w.put(sizeColumn, e.size)
	w.put(textColumn, e.textSize)
	w.put(sideColumn, len(e.side))
	if e.row.codesPiece {
		w.put(sideColumn, w.addCode(e.side))
	} else {
		w.columns[sideColumn] = append(w.columns[sideColumn], e.side...)
	}
}

func (w *directoryWriter) end() { w.put(kindColumn, int(kindEnd)) }

func (w *directoryWriter) reset() {
	for c, column := range w.columns {
		w.columns[c] = column[:0]
	}
	w.coded, w.starts = w.coded[:0], map[uint32]int{}
}

// size returns a bound on the directory's size, once every text is ended.
func (w *directoryWriter) size() int {
	size := columns*binary.MaxVarintLen32 + MaxDepth + 1 // the columns' lengths, and the ends
	for _, column := range w.columns {
		size += len(column)
	}
	return size
}

func (w *directoryWriter) appendTo(dst []byte) []byte {
	dst = slices.Grow(dst, w.size())
	for _, column := range w.columns {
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
	k := kind(r[kindColumn].Int(maxKinds - 1))
	if e.row = rows[k]; e.row == nil {
		return e, k == kindEnd && !r.failed()
	}
	e.gap = r[gapColumn].Int(room)
	if e.row.repeatsRecord {
		zigzag := r[kindColumn].Int(2 * maxRecords)
		e.skip = zigzag>>1 ^ -(zigzag & 1)
		return e, !r.failed() && e.gap+e.span() <= room
	}
	if e.row.fieldsFirst {
		e.lead = r[gapColumn].Int(room)
	}
	if e.row.sharesText {
		e.shared = r[textColumn].Int(MaxBlock)
	}
	room -= e.gap + e.span()
	e.size = cmp.Or(r[sizeColumn].Int(room), room)
	e.textSize = r[textColumn].Int(MaxBlock)
	if e.row.textBySize {
		e.textSize = e.size - e.textSize // which fails the test of shared, if it is negative
	}
	if e.row.codesPiece {
		e.coded, e.back = r[sideColumn].Int(MaxBlock), r[sideColumn].Int(MaxBlock)
	} else {
		e.side = r[sideColumn].Section(MaxDirectory(MaxBlock))
	}
	return e, !r.failed() && e.size > 0 && e.shared <= e.textSize
}

func (r *directoryReader) failed() bool {
	return slices.ContainsFunc(r[:], func(column fields.Reader) bool { return column.Failed })
}

func (r *directoryReader) usedUp() bool {
	return !slices.ContainsFunc(r[:], func(column fields.Reader) bool { return len(column.Rest) > 0 })
}
