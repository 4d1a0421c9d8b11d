package words

import (
	"bytes"
	"math/bits"

	"flexz/internal/arena"
)

// A vocabulary is the distinct tokens of a text, as terms in the order of their first use.
type vocabulary struct {
	text  []byte   // with padding
	terms []term   // the first is a dummy
	slots []uint32 // a hash table of indexes into terms, or 0
	shift uint     // from a hash to a slot
}

// A term is text[start:start+length].
type term struct {
	key           key
	start, length uint32
	count         uint32 // 0 for bytes that go verbatim
	// small is the term that this one is written as, after a capital flag; or 0.
	small uint32
}

const termSize = 32

// A key is a term's first keySize bytes, and zeros after its end.
type key struct{ low, high uint64 }

const keySize = 16

var keyMasks = func() (masks [maxWord + 1]key) {
	for length := range masks {
		masks[length] = key{1<<(8*length) - 1, 1<<(8*max(length-8, 0)) - 1}
	}
	return masks
}()

// keyOf reads keySize bytes from start.
func keyOf(text []byte, start, length int) key {
	first, mask := text[start:start+keySize], &keyMasks[length]
	return key{load(first, 0) & mask.low, load(first, 8) & mask.high}
}

// After mostProbes slots a token is taken to be new, so collisions cost size and not time.
const mostProbes = 16

// A text with more distinct tokens than mostTerms is not worth coding.
func mostTerms(size int) int { return min(size/8+1024, maxWords) }
func slotBits(size int) int  { return bits.Len(uint(mostTerms(size) - 1)) }

func (v *vocabulary) reset(text []byte, size int) {
	v.text = text
	v.terms = append(arena.Sized(v.terms, mostTerms(size))[:0], term{})
	v.slots = arena.Zeroed(v.slots, 1<<slotBits(size))
	v.shift = uint(64 - slotBits(size))
}

func (v *vocabulary) spelling(t *term) []byte { return v.text[t.start : t.start+t.length] }

// home returns the first slot to try for a key, and for a longer term its last 8 bytes.
func (v *vocabulary) home(k key, tail uint64) int {
	const spread = 0x9E3779B97F4A7C15 // 2^64 over the golden ratio
	return int((k.low + bits.RotateLeft64((k.high+tail*spread)*spread, 32)) * spread >> (v.shift & 63))
}

// find returns the index of word's term. If it has none, it returns 0 and a free
// slot for it, if there is one.
func (v *vocabulary) find(word []byte, k key) (index uint32, free *uint32) {
	var tail uint64
	if len(word) > keySize {
		tail = load(word, len(word)-8) + uint64(len(word))
	}
	home := v.home(k, tail)
	for probe := range mostProbes {
		slot := &v.slots[(home+probe)&(len(v.slots)-1)]
		if *slot == 0 {
			return 0, slot
		}
		if t := &v.terms[*slot]; t.key == k && bytes.Equal(v.spelling(t), word) {
			return *slot, nil
		}
	}
	return 0, nil
}

// count counts a token, and returns the index of its term. There must be room for
// a new one.
func (v *vocabulary) count(start, length int) uint32 {
	t := term{start: uint32(start), length: uint32(length), count: 1}
	if length <= maxWord {
		t.key = keyOf(v.text, start, length)
		index, free := v.find(v.spelling(&t), t.key)
		if index != 0 {
			v.terms[index].count++
			return index
		}
		if free != nil {
			*free = uint32(len(v.terms))
		}
	}
	return v.add(t)
}

func (v *vocabulary) add(t term) uint32 {
	v.terms = append(v.terms, t)
	return uint32(len(v.terms) - 1)
}

// foldCapitals counts each word that starts with a capital as the same word in
// small letters, if the text has that too.
func (v *vocabulary) foldCapitals() {
	var room [maxWord]byte
	for i := range v.terms {
		t := &v.terms[i]
		if t.count == 0 || t.length < 2 || t.length > maxWord || !mayBeCapital(v.spelling(t)) {
			continue
		}
		word := room[:copy(room[:], v.spelling(t))]
		shiftCase(word, caseGap)
		index, _ := v.find(word, keyOf(room[:], 0, len(word)))
		// A name that is in small letters under a fifth of the time is better off with a code of its own.
		if small := &v.terms[index]; index != 0 && t.count <= 4*small.count {
			t.small = index
			small.count += t.count
		}
	}
}

// mayBeCapital reports whether a word of two or more bytes starts with a capital of
// ASCII, of Latin-1, Greek or Cyrillic in UTF-8, or of the usual code pages. For each
// of those, shiftCase can be undone and does not give another of them.
func mayBeCapital(word []byte) bool {
	if word[0]&0xE0 != 0xC0 {
		return word[0]-'A' < 26
	}
	if !isContinuation(word[1]) {
		return true
	}
	c := uint(word[0]&31)<<6 + uint(word[1]&63)
	return c-0xC0 < caseGap || c-0x390 < caseGap || c-0x410 < caseGap
}
