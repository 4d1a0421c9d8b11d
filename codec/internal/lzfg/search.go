package lzfg

import (
	"math/bits"

	"flexz/codec/internal/cost"
	"flexz/internal/prefix"
)

// Rough prices, in quarters of a bit. A phrase's gain is what its bytes would
// cost singly, less its own price.
const (
	usualBytePrice = 18
	rankedPrice    = 32 // and rankBitPrice for each bit of the rank
	rankBitPrice   = 4
	repeatPrice    = 14 // and rankBitPrice for each place down the recent distances
)

// bytePriceOf returns the price of a single byte in a stretch of text, which is
// lower than usual if it has few letters, as DNA or digits have.
func bytePriceOf(text []byte) int {
	if len(text) < 1024 {
		return usualBytePrice
	}
	letters := uint32(1 + cost.SampleOf(text, 1024).Letters)
	return min(max(int(cost.Log(letters))*7/(2*cost.Bit), 7), usualBytePrice)
}

const (
	maxSearched = 8
	// A search measures no further than this, so its work is bounded whether or not
	// its phrases are taken. The rest of a longer one follows at a recent distance.
	maxMeasured = 2048
	maxFound    = maxSearched * maxTables * maxWidth
)

// candidates is the result of a search at some neighbouring positions. Searching
// them together lets their cache misses overlap.
type candidates struct {
	first, count int
	// The cuts found, in order of the position searched, and how long a phrase
	// each gives there. Those for first+i end at ends[i], and have i for a tag.
	cuts    [maxFound + 4]entry
	lengths [maxFound]uint32
	ends    [maxSearched]uint32
	// best is for each position the largest gain, and below that the inverse of
	// its cut's place in cuts; or 0 if nothing gains.
	best [maxSearched]uint64
}

// searchGo finds the candidates for count positions from first on.
func (x *matchFinder) searchGo(first, count int) {
	x.first, x.count = first, count
	found := uint32(0)
	for i := range count {
		pos := first + i
		for s := 0; s < len(x.tables) && pos+keyReach <= len(x.text); s++ {
			row, tag := x.tables[s].row(x.key(pos))
			for _, e := range row {
				x.cuts[found] = e ^ tag ^ entry(i)<<tagShift
				found += uint32(((e^tag)>>tagShift - 1) >> 63)
			}
		}
		x.ends[i] = found
	}
	x.best = [maxSearched]uint64{}
	for n, e := range x.cuts[:found] {
		i := int(e>>tagShift) % maxSearched
		length, rank := 0, x.rank(first+i, e)
		if rank < x.ranks {
			// The byte before must match too, or the cut is in another list.
			length = max(common(x.text[:min(first+i-1+maxMeasured, len(x.text))], e.position()-1, first+i-1)-1, 0)
		}
		x.lengths[n] = uint32(length)
		if gain := length*x.bytePrice - rankedPrice - rankBitPrice*bits.Len32(rank); gain > 0 {
			x.best[i] = max(x.best[i], uint64(gain)<<32|uint64(^uint32(n)))
		}
	}
}

// common returns how many bytes at earlier and at later are the same.
func common(text []byte, earlier, later int) int { return prefix.Common(text[earlier:], text[later:]) }
