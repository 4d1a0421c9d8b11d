// Package longmatch finds a block's long repeats ahead of its parser, as the
// long-distance matcher of Zstandard does. A parser's own keys are a few bytes,
// which in a text of few letters tell nothing, and its tables forget.
//
// It indexes every 64th position and looks up every 63rd, so within any 64 * 63
// bytes of a repeat a lookup meets an indexed position. Among few letters it takes
// shorter steps, and follows a repeat past small changes. The work is linear.
package longmatch

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"sort"

	"flexz/codec/internal/cost"
	"flexz/internal/arena"
	"flexz/internal/prefix"
)

const (
	// The steps of the index. A repeat is taken if it is as long as a step's square.
	// Shorter ones are left to the parser, which can weigh them against others.
	coarseStep, fineStep = 64, 16
	// Each piece of the text has its own step.
	pieceSize = 1 << 16
	// DNA, digits and hexadecimal have at most fewLetters, with their punctuation.
	fewLetters = 20
	// A match resumes if, within mostChanged bytes, keySize more are the same.
	mostChanged = 32
	keySize     = 32

	// A slot holds a position over fineStep, and above that some bits of its hash.
	positionBits = 20
	// MaxText is the longest text whose positions fit a slot.
	MaxText = fineStep << positionBits
)

// A Match says that the bytes from Start to End stand at Source too. Unless it
// resumes the one before, at the same distance, the byte before them does as well,
// and Source is within no Match.
type Match struct {
	Start, End, Source int
	Resumes            bool
}

// A Finder keeps its table from one text to the next. The zero value is ready.
type Finder struct {
	slots   []uint32
	steps   []int // by piece
	matches []Match
}

func mostMatches(size int) int { return size / 128 }

// Memory returns the most bytes that a Finder takes for a text.
func Memory(size int) int64 {
	const perMatch = 64 // with the slack of a growing slice
	return 4<<bits.Len(uint(size/fineStep)) + perMatch*int64(mostMatches(size))
}

// Find returns matches that are in order and do not overlap. They are valid until
// the next call.
func (f *Finder) Find(text []byte) []Match {
	f.matches = f.matches[:0]
	if len(text) <= coarseStep*coarseStep {
		return nil
	}
	f.chooseSteps(text)
	for pos, indexed := 1, 0; pos+keySize <= len(text) && len(f.matches) < mostMatches(len(text)); {
		step := f.steps[pos/pieceSize]
		for indexed = (indexed + step - 1) &^ (step - 1); indexed < pos; indexed += step {
			slot, check := f.slot(text[indexed:])
			*slot = check | uint32(indexed/fineStep)
		}
		if slot, check := f.slot(text[pos:]); *slot>>positionBits == check>>positionBits {
			m := f.extend(text, int(*slot%(1<<positionBits))*fineStep, pos, step*step)
			if m.End-m.Start >= step*step {
				f.matches = append(f.matches, m)
				if step == fineStep {
					m = f.resume(text, m)
				}
				indexed = m.End
			}
			pos = max(pos, m.End) // so that no byte is measured again
		}
		pos += step - 1
	}
	return f.matches
}

// chooseSteps also makes the table, of a size that suits them.
func (f *Finder) chooseSteps(text []byte) {
	f.steps = f.steps[:0]
	indexed := 0
	for piece := range slices.Chunk(text, pieceSize) {
		step := coarseStep
		if cost.SampleOf(piece, 1<<9).Letters <= fewLetters && isIrregular(piece) {
			step = fineStep
		}
		f.steps, indexed = append(f.steps, step), indexed+len(piece)/step
	}
	f.slots = arena.Zeroed(f.slots, 1<<bits.Len(uint(min(2*indexed-1, len(text)/fineStep))))
}

// isIrregular reports whether a sample of keys are all but different. Where they are
// not, as in runs and tables, a parser does better by itself.
func isIrregular(piece []byte) bool {
	const samples, mostRepeated = 128, 4
	var hashes []uint64
	for at, step := 0, len(piece)/samples|1; at+keySize <= len(piece); at += step {
		hashes = append(hashes, hashOf(piece[at:]))
	}
	slices.Sort(hashes)
	return len(hashes)-len(slices.Compact(hashes)) <= mostRepeated
}

// hashOf takes the key at the front of text.
func hashOf(text []byte) uint64 {
	key, le := text[:keySize], binary.LittleEndian
	hash := le.Uint64(key)*0x9E3779B97F4A7C15 + le.Uint64(key[8:])*0xC2B2AE3D27D4EB4F +
		le.Uint64(key[16:])*0x165667B19E3779F9 + le.Uint64(key[24:])*0xD6E8FEB86659FD93
	return (hash ^ hash>>29) * 0x9E3779B97F4A7C15
}

// slot returns the slot for the key at the front of text, and its check bits, which
// are not all 0.
func (f *Finder) slot(text []byte) (slot *uint32, check uint32) {
	hash := hashOf(text)
	return &f.slots[hash>>32*uint64(len(f.slots))>>32], uint32(hash>>8|1<<positionBits) >> positionBits << positionBits
}

// extend returns the match in which pos stands for source, or none if that is
// sure to be under shortest.
func (f *Finder) extend(text []byte, source, pos, shortest int) Match {
	// A long match has half of its bytes on one side, and most others fail that at once.
	half := shortest / 2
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
		room = min(room, pos-f.matches[n-1].End)
		if i > 0 {
			room = min(room, source-f.matches[i-1].End)
		}
	}
	back := 0
	for back < room && text[source-back-1] == text[pos-back-1] {
		back++
	}
	return Match{Start: pos - back + 1, End: pos + prefix.Common(text[source:], text[pos:]), Source: source - back + 1}
}

// resume adds the matches that go on from m past changed bytes, and returns the last.
func (f *Finder) resume(text []byte, m Match) Match {
	distance := m.Start - m.Source
	for pos := m.End + 1; pos <= min(m.End+mostChanged, len(text)) && len(f.matches) < mostMatches(len(text)); pos++ {
		if length := prefix.Common(text[pos-distance:], text[pos:]); length >= keySize {
			m = Match{pos, pos + length, pos - distance, true}
			f.matches, pos = append(f.matches, m), m.End
		}
	}
	return m
}
