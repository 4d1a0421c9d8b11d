package lzwstream

import (
	"encoding/binary"
	"math/rand/v2"
	"unsafe"

	"flexz/internal/lzwcode"
)

const noCode = -1

// An entry is a phrase that a code has added: an earlier phrase, and one more byte.
type entry struct {
	prefix      uint16 // an original
	last, first byte
	// original is the first code that had this phrase. It is another's only after a cut.
	original uint16
}

// A table has the phrases that any decoder of a stream has, and finds the longest.
// Emptying it takes time by its entries, since a stream may be nothing but clear codes.
type table struct {
	lzwcode.Dialect
	entries   []entry  // from firstFree on
	slots     []uint16 // a hash table of the originals' codes
	factor    uint32   // is random, so that no input can be made to collide
	firstFree int
	previous  int // the original of the last phrase, or noCode after a clear
}

const (
	slotBits    = 17
	tableMemory = int64(2<<slotBits + 1<<16*unsafe.Sizeof(entry{}))
)

func (t *table) start(d lzwcode.Dialect) {
	if t.slots == nil {
		t.slots, t.entries, t.factor = make([]uint16, 1<<slotBits), make([]entry, 0, 1<<16), rand.Uint32()|1
	}
	t.clear()
	t.Dialect, t.firstFree = d, d.FirstFree()
}

func (t *table) clear() {
	for _, e := range t.entries {
		for slot := t.home(int(e.prefix), e.last); t.slots[slot] != 0; slot = (slot + 1) % (1 << slotBits) {
			t.slots[slot] = 0
		}
	}
	t.entries, t.previous = t.entries[:0], noCode
}

// copy makes t the same as from.
func (t *table) copy(from *table) {
	t.start(from.Dialect)
	copy(t.slots, from.slots)
	t.entries, t.factor, t.previous = append(t.entries, from.entries...), from.factor, from.previous
}

func (t *table) home(prefix int, last byte) uint32 {
	mixed := (uint32(prefix)<<8 | uint32(last)) * t.factor
	return (mixed ^ mixed>>15) * 0x9E3779B1 >> ((31 - t.TableBits) & 31)
}

// find returns the slot of a phrase, which holds 0 if the table does not have it.
func (t *table) find(prefix int, last byte) *uint16 {
	for slot := t.home(prefix, last); ; slot = (slot + 1) % (1 << slotBits) {
		code := &t.slots[slot]
		if *code == 0 {
			return code
		}
		if e := &t.entries[int(*code)-t.firstFree]; int(e.prefix) == prefix && e.last == last {
			return code
		}
	}
}

func (t *table) free() int { return t.firstFree + len(t.entries) }

func (t *table) isFull() bool { return t.free() == 1<<t.TableBits }

// begin takes the first byte of a phrase, which completes an entry. It reports whether
// the phrase before could have been longer.
func (t *table) begin(first byte) (wasCut bool) {
	if t.previous == noCode {
		return false
	}
	slot := t.find(t.previous, first)
	wasCut = *slot != 0
	if !t.isFull() {
		if !wasCut {
			*slot = uint16(t.free())
		}
		t.entries = append(t.entries, entry{uint16(t.previous), first, t.first(t.previous), *slot})
	}
	return wasCut
}

// longest returns the code and the size of the longest phrase that text starts with.
func (t *table) longest(text []byte) (code, size int) {
	for code, size = int(text[0]), 1; size < len(text); size++ {
		longer := *t.find(code, text[size])
		if longer == 0 {
			break
		}
		code = int(longer)
	}
	return code, size
}

// accepts reports whether a phrase's code may come next.
func (t *table) accepts(code int) bool {
	return code < t.Clear() || t.previous != noCode && t.firstFree <= code && code <= t.free() && code < 1<<t.TableBits
}

// first returns the first byte of a code that the table accepts.
func (t *table) first(code int) byte {
	if code == t.free() {
		code = t.previous
	}
	if code < t.firstFree {
		return byte(code)
	}
	return t.entries[code-t.firstFree].first
}

func (t *table) original(code int) int {
	if code < t.firstFree {
		return code
	}
	return int(t.entries[code-t.firstFree].original)
}

// appendCodes appends codes that bring an empty table to where this one is.
func (t *table) appendCodes(dst []byte) []byte {
	for _, e := range t.entries {
		dst = binary.LittleEndian.AppendUint16(dst, e.prefix)
	}
	switch {
	case t.isFull():
		return append(dst, t.entries[len(t.entries)-1].last, 0)
	case t.previous != noCode:
		return binary.LittleEndian.AppendUint16(dst, uint16(t.previous))
	}
	return dst
}
