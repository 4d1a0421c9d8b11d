package fingerprint

import (
	"encoding/binary"
	"math/bits"

	"flexz/internal/arena"
	"flexz/internal/cpu"
)

// A slot packs where a phrase starts, its code, its length and four bits of
// its fingerprint. No phrase has length 0, so an empty slot is zero.
const (
	startBits = 24
	codeBits  = 24
	keyShift  = startBits + codeBits

	// MaxText is the longest text whose positions fit a slot.
	MaxText = 1 << startBits
)

// A bloom answers "is this a phrase?" with no or perhaps, in one load. It is a
// Bloom filter that keeps the bits of each phrase in one word.
type bloom []uint64

// table is the set of added phrases.
type table struct {
	bloom bloom
	// slots is exact, with linear probing. It is asked only about phrases that
	// the parser is about to rely on.
	slots []uint64
	// Additions wait here, so that their cache misses overlap.
	queue  [queueSize]uint64
	places [queueSize]uint32
	queued int
}

const queueSize = 64

// masks, rotated, gives each fingerprint its bits in a filter word.
var masks = func() (masks [256]uint64) {
	state := uint64(1)
	for i := range masks {
		for bits.OnesCount64(masks[i]) < 5 {
			state = state*6364136223846793005 + 1442695040888963407
			masks[i] |= 1 << (state >> 58)
		}
	}
	return masks
}()

// sizes trades probes against cache misses: small tables can afford to be sparse.
func sizes(phrases int) (filterWords, slots int) {
	if phrases <= 1<<18 {
		return phrases/4 + 1, 2*phrases + 1
	}
	return phrases / 6, phrases + phrases/2
}

// Memory returns the bytes that a Parser takes for so many phrases.
func Memory(phrases int) int64 {
	filterWords, slots := sizes(phrases)
	return 8 * int64(filterWords+slots)
}

func (t *table) reset(phrases int) {
	filterWords, slots := sizes(phrases)
	t.bloom, t.slots = arena.Zeroed(t.bloom, filterWords), arena.Zeroed(t.slots, slots)
	t.queued = 0
}

// index maps a fingerprint's top bits, which are its best, onto n places.
func index(sum uint64, n int) uint64 { return sum >> 32 * uint64(n) >> 32 }

func mask(sum uint64) uint64 { return bits.RotateLeft64(masks[byte(sum>>32)], int(sum>>26)) }

func (f bloom) mayContain(sum uint64) bool { return mask(sum)&^f[index(sum, len(f))] == 0 }

func key(sum uint64, length int) uint64 { return uint64(length)<<4 | sum>>28&15 }

func (t *table) add(m match, code int) {
	t.bloom[index(m.sum, len(t.bloom))] |= mask(m.sum)
	i := uint(t.queued) % queueSize
	t.queue[i] = key(m.sum, m.end-m.start)<<keyShift | uint64(code)<<startBits | uint64(m.start)
	t.places[i] = uint32(index(m.sum, len(t.slots)))
	t.queued++
	if t.queued == queueSize {
		t.flush()
	}
}

func (t *table) flush() {
	slots := t.slots
	cpu.Prefetch(slots, t.places[:t.queued])
	for n, slot := range t.queue[:t.queued] {
		i := int(t.places[n])
		for slots[i] != 0 {
			i++
			if i == len(slots) {
				i = 0
			}
		}
		slots[i] = slot
	}
	t.queued = 0
}

// code returns the first code of the phrase m, or -1 if there is no such
// phrase. It compares the bytes and never trusts the fingerprint.
func (t *table) code(text []byte, m match) int {
	length := m.end - m.start
	if length == 1 {
		return int(text[m.start])
	}
	want, slots := key(m.sum, length), t.slots
	for i := index(m.sum, len(slots)); ; {
		slot := slots[i]
		if slot>>keyShift == want && equal(text, int(slot&(MaxText-1)), m.start, length) {
			return int(slot >> startBits & (1<<codeBits - 1))
		}
		if slot == 0 {
			if t.queued == 0 {
				return -1
			}
			t.flush()
		} else if i++; i == uint64(len(slots)) {
			i = 0
		}
	}
}

// equal compares length bytes at earlier and at later.
func equal(text []byte, earlier, later, length int) bool {
	if length > 16 || later+16 > len(text) {
		return string(text[earlier:earlier+length]) == string(text[later:later+length])
	}
	a, b, keep := text[earlier:earlier+16], text[later:later+16], &firstBytes[length]
	return (binary.LittleEndian.Uint64(a)^binary.LittleEndian.Uint64(b))&keep[0]|
		(binary.LittleEndian.Uint64(a[8:])^binary.LittleEndian.Uint64(b[8:]))&keep[1] == 0
}

// firstBytes[n] masks the first n of 16 bytes.
var firstBytes = func() (masks [17][2]uint64) {
	for n := range masks {
		masks[n] = [2]uint64{1<<(8*n) - 1, 1<<(8*max(n-8, 0)) - 1}
	}
	return masks
}()
