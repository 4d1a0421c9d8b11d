//go:build !purego && !noasm

package lzfg

import "flexz/internal/cpu"

// vectorReach is how far the assembly loads and stores past what it needs.
const vectorReach = 32

// isNarrow reports whether rows cannot be taken a vector at a time.
func (x *matchFinder) isNarrow() bool {
	return cpu.Portable || len(x.tables) == 0 || x.tables[0].width == 1
}

func (e *Encoder) cutFastTo(end int, flexible bool) {
	if !cpu.Portable {
		cutFastToAssembly(e, end, flexible)
	}
	e.cutFastToGo(end, flexible)
}

func (x *matchFinder) search(first, count int) {
	if x.isNarrow() || first+count+vectorReach > len(x.text) {
		x.searchGo(first, count)
	} else {
		x.first, x.count = first, count
		searchAssembly(x)
	}
}

// prefetch starts to load the rows that a search will read.
func (x *matchFinder) prefetch(first, count int) {
	if !cpu.Portable && first+count+keyReach <= len(x.text) {
		prefetchAssembly(x, first, count)
	}
}

func (x *matchFinder) insert(key uint64, e entry) {
	if x.isNarrow() {
		x.insertGo(key, e)
	} else {
		insertAssembly(x, key, e)
	}
}

func (p pair) code(symbol uint32) interval {
	if cpu.Portable {
		return p.codeGo(symbol)
	}
	return codeAssembly(p.quick, p.slow, symbol)
}

// adaptiveFastPath decodes the ordinary codes before end. It stops at any that is
// rare or wrong, or near an end of the text or the payload, which Go then takes.
func (d *Decoder) adaptiveFastPath(end int) leftover {
	d.left = nothingLeft
	if !cpu.Portable {
		adaptiveAssembly(d, end, uint32(contextMask(d.text)))
	}
	return d.left
}

// huffmanFastPath is adaptiveFastPath for the sequences of a chunk.
func (d *Decoder) huffmanFastPath() leftover {
	d.left = nothingLeft
	if !cpu.Portable {
		huffmanAssembly(d)
	}
	return d.left
}

// slotSplits holds slotBase's answers, as base<<8 | width, for each coder.
//
//nolint:unused // the assembly reads them
var rankSplits, sourceSplits = func() (ranks, sources [256]uint32) {
	for slot := range uint32(256 - 16*kindRank) {
		base, width := slotBase(slot, rankMantissa)
		ranks[16*kindRank+slot] = base<<8 | uint32(width)
	}
	for slot := range uint32(slotLimit - repeats) {
		base, width := slotBase(slot, slotBits)
		sources[repeats+slot] = base<<8 | uint32(width)
	}
	return ranks, sources
}()

// packings moves the entries that a mask of four bits picks to the front of a vector.
//
//nolint:unused // the assembly reads it
var packings = func() (packings [16][8]uint32) {
	for mask := range packings {
		picked := packings[mask][:0]
		for i := range uint32(4) {
			if mask>>i&1 == 1 {
				picked = append(picked, 2*i, 2*i+1)
			}
		}
	}
	return packings
}()

//go:noescape
func prefetchAssembly(x *matchFinder, first, count int)

//go:noescape
func cutFastToAssembly(e *Encoder, end int, flexible bool)

//go:noescape
func searchAssembly(x *matchFinder)

//go:noescape
func insertAssembly(x *matchFinder, key uint64, e entry)

//go:noescape
func codeAssembly(quick, slow *cdf, symbol uint32) interval

//go:noescape
func adaptiveAssembly(d *Decoder, end int, mask uint32)

//go:noescape
func huffmanAssembly(d *Decoder)
