// Package longmatch finds a block's long repeats ahead of its parser, as the
// long-distance matcher of Zstandard does. A parser's own keys are a few bytes,
// which in a text of few symbols tell nothing, and its tables forget.
//
// It indexes every 64th position and looks up every 63rd, so within any 64 * 63
// bytes of a repeat a lookup meets an indexed position. The work is linear.
package longmatch

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"sort"

	"flexz/internal/arena"
	"flexz/internal/prefix"
)

const (
	indexStep  = 64
	lookupStep = indexStep - 1
	keySize    = 32
	// Shorter repeats are left to the parser, which can weigh them against others.
	shortest = 4096

	// A slot holds a position over indexStep, and above that some bits of its hash.
	positionBits = 18
	// MaxText is the longest text whose positions fit a slot.
	MaxText = indexStep << positionBits
)

// A Match says that the bytes from Start to End, and the byte before them, stand
// at Source too. Source is above 0, and within no Match.
type Match struct{ Start, End, Source int }

// A Finder keeps its table from one text to the next. The zero value is ready.
type Finder struct {
	slots   []uint32
	matches []Match
}

func slotBits(size int) int { return bits.Len(uint(size-1)/indexStep) + 1 }

// Memory returns the most bytes that a Finder takes for a text.
func Memory(size int) int64 { return 4<<slotBits(max(size, 1)) + int64(size)/64 }

// Find returns matches that are in order and do not overlap. They are valid until
// the next call.
func (f *Finder) Find(text []byte) []Match {
	if f.matches = f.matches[:0]; len(text) <= shortest {
		return nil
	}
	f.slots = arena.Zeroed(f.slots, 1<<slotBits(len(text)))
	indexed := 0
	for pos := lookupStep; pos+keySize <= len(text); pos += lookupStep {
		for ; indexed < pos; indexed += indexStep {
			slot, check := f.slot(text[indexed:])
			*slot = check | uint32(indexed/indexStep)
		}
		slot, check := f.slot(text[pos:])
		if *slot>>positionBits != check>>positionBits {
			continue
		}
		m := f.extend(text, int(*slot%(1<<positionBits))*indexStep, pos)
		if m.End-m.Start >= shortest {
			f.matches, indexed = append(f.matches, m), (m.End+indexStep-1)/indexStep*indexStep
		}
		pos = max(pos, m.End) // so that no byte is measured again
	}
	return f.matches
}

// slot returns the slot for the key at the front of text, and its check bits.
func (f *Finder) slot(text []byte) (slot *uint32, check uint32) {
	key, le := text[:keySize], binary.LittleEndian
	hash := le.Uint64(key)*0x9E3779B97F4A7C15 + le.Uint64(key[8:])*0xC2B2AE3D27D4EB4F +
		le.Uint64(key[16:])*0x165667B19E3779F9 + le.Uint64(key[24:])*0xD6E8FEB86659FD93
	hash = (hash ^ hash>>29) * 0x9E3779B97F4A7C15
	return &f.slots[hash>>32*uint64(len(f.slots))>>32], uint32(hash>>8|1<<positionBits) >> positionBits << positionBits
}

// extend returns the match in which pos stands for source, or none if that is
// sure to be short.
func (f *Finder) extend(text []byte, source, pos int) Match {
	// A long match has half of its bytes on one side, and most others fail that at once.
	const half = shortest / 2
	ahead := pos+half <= len(text) && bytes.Equal(text[source:][:half], text[pos:][:half])
	if !ahead && (source < half || !bytes.Equal(text[source-half:source], text[pos-half:pos])) {
		return Match{}
	}
	room := source
	if n := len(f.matches); n > 0 {
		i := sort.Search(n, func(i int) bool { return f.matches[i].End > source })
		if i < n && f.matches[i].Start <= source+1 {
			return Match{}
		}
		if room = min(room, pos-f.matches[n-1].End); i > 0 {
			room = min(room, source-f.matches[i-1].End)
		}
	}
	back := 0
	for back < room && text[source-back-1] == text[pos-back-1] {
		back++
	}
	return Match{pos - back + 1, pos + prefix.Common(text[source:], text[pos:]), source - back + 1}
}
