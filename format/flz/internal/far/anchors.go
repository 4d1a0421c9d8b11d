package far

import (
	"encoding/binary"
	"math/bits"

	"flexz/internal/arena"
	"flexz/internal/cpu"
)

// An anchor is a place where a hash of the keySize bytes before it is below a threshold,
// so two copies of a text have theirs at the same places. The hash is a gear hash, as in FastCDC.
type anchor struct {
	hash uint64
	at   int
}

const (
	keySize    = 16
	multiplier = 0x9E3779B97F4A7C15 // odd, and with its bits well mixed
	// chunkSize is how much text is scanned at once, so that its anchors' slots stay in the cache.
	chunkSize = 4 << 10
)

var gear = func() (table [256]uint64) {
	state := uint64(1)
	for i := range table {
		state = state*6364136223846793005 + 1442695040888963407
		table[i] = (state ^ state>>29) * multiplier
	}
	return table
}()

// thresholdFor returns the threshold of anchors that are so many bytes apart, on average.
func thresholdFor(spacing int64) uint64 { return ^uint64(0) / uint64(spacing) }

// An anchorScanner finds the anchors of a text, a chunk at a time.
type anchorScanner [chunkSize]anchor

// scan returns the anchors of the chunk at start, which are valid until the next call. The
// last is at the chunk's end whatever its hash, so that no long stretch has none.
func (s *anchorScanner) scan(text []byte, start int, threshold uint64) []anchor {
	end, anchors := min(start+chunkSize, len(text)), s[:0]
	hash, _ := roll(0, text[max(start-keySize, 0):start], 0)
	for at, previous := start, uint64(0); at < end; previous = hash {
		var n int
		hash, n = roll(hash, text[at:end], threshold)
		if at += n; hash != previous || at == end { // a run needs only one
			anchors = append(anchors, anchor{hash ^ longKey(text[:at]), at})
		}
	}
	return anchors
}

// roll takes n bytes into the hash: up to one that brings it below the threshold, or else all.
// Inlined, it would lose its registers.
//
//go:noinline
func roll(hash uint64, text []byte, threshold uint64) (_ uint64, n int) {
	const shift = 64 / keySize
	for ; n+4 <= len(text); n += 4 { // by pairs, which halves the chain of additions that each waits for
		four := text[n : n+4 : n+4]
		a, c := gear[four[0]], gear[four[2]]
		second := hash<<(2*shift) + (a<<shift + gear[four[1]])
		fourth := second<<(2*shift) + (c<<shift + gear[four[3]])
		if hash<<shift+a < threshold || second < threshold || second<<shift+c < threshold || fourth < threshold {
			break
		}
		hash = fourth
	}
	for n < len(text) {
		if hash, n = hash<<shift+gear[text[n]], n+1; hash < threshold {
			break
		}
	}
	return hash, n
}

// longKey returns more bits for the hash of a key that has too few letters to tell one place from
// another, and else 0. They leave the top bits, which the thresholds test, as they are.
func longKey(text []byte) (hash uint64) {
	const size, fewLetters = 4 * keySize, 3
	if len(text) < size {
		return 0
	}
	key, letters := (*[size]byte)(text[len(text)-size:]), uint64(0)
	for i := size - keySize; i < size; i += 8 {
		for _, b := range key[i : i+8] {
			letters |= 1 << (b % 64)
		}
		if bits.OnesCount64(letters) > fewLetters {
			return 0
		}
	}
	for i := 0; i < size; i += 8 {
		hash = bits.RotateLeft64(hash+binary.LittleEndian.Uint64(key[i:]), 29) * multiplier
	}
	return hash >> 32
}

// An index is a hash table of anchors, in buckets that have the newest first. A slot has the
// low bits of an offset, and below those checkBits of the hash.
type index struct {
	slots     []uint64
	ways      int
	threshold uint64 // of the anchors that it takes; 0 in the zero index
	buckets   [chunkSize]uint32
}

const (
	checkBits = 20
	slotBytes = 8
)

// reset empties x, for anchors at least so many bytes apart in a text of size bytes.
func (x *index) reset(slots, ways int, spacing, size int64) {
	x.slots, x.ways = arena.Zeroed(x.slots, slots), ways
	x.threshold = thresholdFor(max(spacing, size/int64(slots)))
}

func (x *index) takes(hash uint64) bool { return hash < x.threshold }

// locate returns the first slot of a hash's bucket, and its check bits, which are not all 0.
func (x *index) locate(hash uint64) (first int, check uint64) {
	hash *= multiplier
	return int(hash>>32*uint64(len(x.slots))>>32) &^ (x.ways - 1), hash>>12%(1<<checkBits) | 1
}

// prefetch lets the cache misses of a chunk's anchors overlap.
func (x *index) prefetch(anchors []anchor) {
	buckets := x.buckets[:0]
	for _, a := range anchors {
		if x.takes(a.hash) {
			first, _ := x.locate(a.hash)
			buckets = append(buckets, uint32(first))
		}
	}
	cpu.Prefetch(x.slots, buckets)
}

// add enters a hash that x takes.
func (x *index) add(hash uint64, offset int64) {
	first, check := x.locate(hash)
	for i := first + x.ways - 1; i > first; i-- {
		x.slots[i] = x.slots[i-1]
	}
	x.slots[first] = uint64(offset)<<checkBits | check
}

// appendDistances appends how far before an offset its hash has been seen.
func (x *index) appendDistances(distances []int64, hash uint64, offset int64) []int64 {
	if !x.takes(hash) {
		return distances
	}
	first, check := x.locate(hash)
	for _, slot := range x.slots[first:][:x.ways] {
		if slot%(1<<checkBits) == check {
			distances = append(distances, int64((uint64(offset)<<checkBits+check-slot)>>checkBits))
		}
	}
	return distances
}
