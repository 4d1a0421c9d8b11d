package lzfg

import (
	"encoding/binary"
	"math/bits"

	"flexz/internal/arena"
)

// An entry is a cut as the parser remembers it: its position, its ordinal among
// all the cuts of its list, its hint, and a tag from the hash of its key. No tag
// is 0, so an empty entry matches nothing.
type entry uint64

const (
	ordinalShift = positionBits
	hintShift    = 2 * positionBits
	tagShift     = hintShift + 6
	tagBits      = 64 - tagShift
	hashFactor   = 0x9E3779B97F4A7C15
)

// newEntry returns the entry, less its tag, of a cut whose phrase has that length.
func newEntry(pos int, ordinal uint32, length int) entry {
	return entry(pos) | entry(ordinal)<<ordinalShift | entry(min(length, maxHint))<<hintShift
}

func (e entry) position() int   { return int(e & (MaxText - 1)) }
func (e entry) ordinal() uint32 { return uint32(e >> ordinalShift & (MaxText - 1)) }
func (e entry) hint() uint32    { return uint32(e >> hintShift & maxHint) }

// A TableShape is the shape of a hash table of 2^Bits cuts. A cut's key is the byte
// before it and Key bytes after, at most 7. Each row holds the latest Width cuts
// whose keys hash to it; Width is a power of two, from 4 to maxWidth. An only
// table may have a Width of 1, which selects the fast parser.
type TableShape struct{ Key, Width, Bits int }

const (
	maxTables = 3
	maxWidth  = 32
	// keyReach is how many bytes from a cut on are loaded to make its keys. Cuts
	// that are nearer than that to the end are neither inserted nor searched at.
	keyReach = 7
)

func (s TableShape) entries(size int) int { return 1 << max(min(s.Bits, bits.Len(uint(size))), 8) }

type hashTable struct {
	entries []entry
	// factor hashes the key within eight bytes: it shifts the others out.
	factor uint64
	shift  uint64 // of a hash, to leave a row and a tag
	width  int
}

func (s *hashTable) reset(shape TableShape, size int) {
	entries := shape.entries(size)
	*s = hashTable{
		entries: arena.Zeroed(s.entries, entries), factor: uint64(hashFactor) << uint(8*(keyReach-shape.Key)),
		shift: uint64(65 - tagBits - bits.Len(uint(entries/shape.Width))), width: shape.Width,
	}
}

func (s *hashTable) row(key uint64) (row []entry, tag entry) {
	hash := key * s.factor >> (s.shift & 63)
	return s.entries[int(hash>>tagBits)*s.width:][:s.width], entry(hash|1) << tagShift
}

// A matchFinder finds the cuts that a phrase could be copied from.
type matchFinder struct {
	text   []byte
	tables []hashTable
	counts [256]uint32 // of each list's cuts so far
	// A rank is offered only if it is below ranks, which leaves room for the
	// cuts that are made before it is used.
	ranks     uint32
	bytePrice int
	candidates
}

func (x *matchFinder) key(pos int) uint64 { return binary.LittleEndian.Uint64(x.text[pos-1:]) }

func (x *matchFinder) rank(pos int, e entry) uint32 { return x.counts[x.text[pos-1]] - 1 - e.ordinal() }

// add lists and inserts the cut at pos, where a phrase of that length was chosen.
func (x *matchFinder) add(pos, length int) {
	count := &x.counts[x.text[pos-1]]
	if pos+keyReach <= len(x.text) {
		x.insert(x.key(pos), newEntry(pos, *count, length))
	}
	*count++
}

func (x *matchFinder) insertGo(key uint64, e entry) {
	for i := range x.tables {
		row, tag := x.tables[i].row(key)
		copy(row[1:], row)
		row[0] = e | tag
	}
}
