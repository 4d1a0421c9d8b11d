package lzfg

import (
	"unsafe"

	"flexz/internal/arena"
)

// The first symbol of an adaptive code says what kind it is.
const (
	kindLiteral = 0
	kindNoise   = 1 // noiseRun single bytes, not modelled
	kindRepeat  = 2
	kindRank    = kindRepeat + repeats // and up: the high half of the rank's slot

	rankMantissa = 3
	noiseRun     = 256
)

// After a lengthEscape come the two halves of what the length has over
// longFrom. From hugeFrom on, the first is lengthEscape again and the second
// says how many raw bits, over hugeBits, hold the length.
const (
	hugeFrom = longFrom + 16*lengthEscape
	hugeBits = 9
)

// A history is what the last three codes were, in two bits each and the latest
// lowest: 0 single bytes, 1 a repeat, 2 a rank below 256 and 3 any other.
type history uint8

var classOfKind = [16]history{0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3}

func (t history) after(kind uint32) history { return t<<2&63 | classOfKind[kind&15] }

// A context is what the tables for a code are chosen by.
type context struct {
	history          history
	last, beforeLast byte
	expected         byte // the next byte, if the last phrase's distance holds
}

// A short text has too little to teach all the tables, so it does without two of
// the bytes of context.
const shortText = 1 << 16

func contextMask(text []byte) byte {
	if len(text) < shortText {
		return 0
	}
	return 0xFF
}

func contextAt(text []byte, pos int, t history, distance uint32) context {
	mask := contextMask(text)
	return context{t, text[pos-1], text[max(pos-2, 0)] & mask, text[pos-int(distance)] & mask}
}

// byteTables codes a single byte's high half, and then its low half by that.
type byteTables [17]cdf

// model is the tables of the adaptive coder. They lie in one piece, in this order.
type model struct {
	*fixedTables
	// byteByOther has three sets: by the expected byte just after a phrase, and a
	// little after; and by the byte before the last otherwise. It ends with the
	// last byte that contextMask lets through.
	byteByOther [][3]byteTables
	tables      []cdf
}

type fixedTables struct {
	kindByLast, kindByExpected [4][256]cdf

	slotByLast    [16][256]cdf
	slotByHistory [16][4]cdf

	lengthByHint    [16][maxHint + 1]cdf
	lengthByHistory [4][64]cdf
	highByKind      [16]cdf
	highByHint      [maxHint + 1]cdf
	lowByHigh       [16]cdf
	lowByHint       [16][maxHint + 1]cdf

	byteByLast [256]byteTables
}

const (
	cdfSize   = int(unsafe.Sizeof(cdf{}))
	fixedCDFs = int(unsafe.Sizeof(fixedTables{})) / cdfSize
)

// modelMemory returns the bytes of the tables for a text of size bytes.
func modelMemory(size int) int {
	if size < shortText {
		return (fixedCDFs + 3*len(byteTables{})) * cdfSize
	}
	return 2 << 20 // one huge page, which is quicker to get than its own 200 pages
}

// reset makes the model know nothing, for a text of that length.
func (m *model) reset(text []byte) {
	others := 1 + int(contextMask(text))
	used := fixedCDFs + others*3*len(byteTables{})
	m.tables = arena.Sized(m.tables, modelMemory(len(text))/cdfSize)[:used]
	m.tables[0] = uniformCDF
	for n := 1; n < used; n *= 2 {
		copy(m.tables[n:], m.tables[:n])
	}
	m.fixedTables = (*fixedTables)(unsafe.Pointer(&m.tables[0]))
	m.byteByOther = unsafe.Slice((*[3]byteTables)(unsafe.Pointer(&m.tables[fixedCDFs])), others)
}

func (m *model) kind(c context) pair {
	return pair{&m.kindByLast[c.history&3][c.last], &m.kindByExpected[c.history&3][c.expected]}
}

func (m *model) slot(c context, kind uint32) pair {
	return pair{&m.slotByLast[kind&15][c.last], &m.slotByHistory[kind&15][c.history&3]}
}

func (m *model) length(c context, kind, hint uint32) pair {
	return pair{&m.lengthByHint[kind&15][hint&maxHint], &m.lengthByHistory[classOfKind[kind&15]&3][c.history&63]}
}

func (m *model) high(kind, hint uint32) pair {
	return pair{&m.highByKind[kind&15], &m.highByHint[hint&maxHint]}
}

func (m *model) low(high, hint uint32) pair {
	return pair{&m.lowByHigh[high&15], &m.lowByHint[high&15][hint&maxHint]}
}

func (m *model) literal(c context) (quick, slow *byteTables) {
	set, other := 0, c.expected
	if c.history&3 == 0 {
		set = 1
	}
	if c.history&15 == 0 {
		set, other = 2, c.beforeLast
	}
	return &m.byteByLast[c.last], &m.byteByOther[other][set]
}
