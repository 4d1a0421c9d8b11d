package deflate

import (
	"encoding/binary"

	"flexz/internal/prefix"
)

// The work allowance bounds the time of all searches, whatever the side information. A unit of
// work is a step along a chain, or the comparison of eight bytes.
const (
	initialWork = 1 << 14
	workPerByte = 96
	maxWork     = 1 << 24
)

// A finder gives the match that the writer's search would, in far fewer steps.
//
// The writer follows the chain of the first bytes. But a match that beats the best so
// far shares every key within that length, so the finder follows the chain of the
// rarest of them, the anchor. The ranks tell if the writer would have gone that deep.
type finder struct {
	chains
	work  int
	floor int // no match begins before this
}

// A found is a match without its position. The zero value is none.
type found struct{ length, distance int }

func (f *finder) reset(text []byte, r rules) {
	f.chains.reset(text, r)
	f.work, f.floor = initialWork, r.unused
}

func (f *finder) earn(bytes int) { f.work = min(f.work+bytes*workPerByte, maxWork) }

// rarest returns the offset with the lowest rank, among anchor and those from first on
// whose keys lie within length bytes.
func (f *finder) rarest(at, anchor, first, length int) int {
	if !f.complete() {
		return 0
	}
	ranks := &f.ranks
	lowest := ranks[uint16(at+anchor)]
	for offset := first; offset <= length-f.keyBytes; offset++ {
		if rank := ranks[uint16(at+offset)]; rank < lowest {
			anchor, lowest = offset, rank
		}
	}
	return anchor
}

// search returns the nearest of the longest matches at this position that are longer
// than beat, end by end, and are among the first depth of their chain.
func (f *finder) search(at, end, beat, depth int) (best found) {
	longest := min(maxMatch, end-at)
	if longest <= beat || depth == 0 {
		return best
	}
	f.prepare(at)
	t, text, work := f.chainTables, f.text, f.work
	nearest := int(t.gaps[uint16(at)])
	if nearest == 0 {
		return best
	}
	floor, nice := max(f.floor, at-f.reach+toInt(nearest != f.reach)), min(f.nice, longest)
	ahead, rank := text[at:at+longest], t.ranks[uint16(at)]
	key, keyMask := uint32(ahead[0])|uint32(ahead[1])<<8|uint32(ahead[2])<<16, uint32(1<<24-1)
	if f.keyBytes == 4 {
		key, keyMask = binary.LittleEndian.Uint32(ahead), 1<<32-1
	}
	anchor := f.rarest(at, 0, 1, beat+1)
	for from := at; work > 0; {
		gap := int(t.gaps[uint16(from+anchor)])
		from -= gap
		if gap == 0 || from < floor {
			break
		}
		work--
		if binary.LittleEndian.Uint32(text[from:])&keyMask != key {
			continue
		}
		if rank-t.ranks[uint16(from)] > uint32(depth) {
			break
		}
		if text[from+beat] != ahead[beat] {
			continue
		}
		length := prefix.Common(text[from:], ahead)
		work -= length / 8
		if length <= beat {
			continue
		}
		best = found{length, at - from}
		if length >= nice {
			break
		}
		if next := f.rarest(at, anchor, beat+2-f.keyBytes, length+1); next != anchor {
			anchor, from = next, at
		}
		beat = length
	}
	f.work = work
	return best
}
