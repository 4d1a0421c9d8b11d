package transform

import (
	"bytes"
	"encoding/binary"
)

// A repeatFinder notices coded pieces that have much the same bytes, but not the same code,
// as when a photograph is in a block both bare and in a zip. Left as they are, they would be
// one long repeat for the engine. It knows a piece by its anchors, a sample that the content picks.
type repeatFinder struct {
	recurs  map[uint64]bool // for each anchor so far, whether it is in such a repeat
	anchors map[uint64]bool // of the piece in hand
}

const (
	leastAnchors       = 8
	maxAnchors         = 1 << 14
	repeatFinderMemory = 2 * 40 * maxAnchors
)

func (f *repeatFinder) reset() { *f = repeatFinder{map[uint64]bool{}, map[uint64]bool{}} }

// mostly finds a piece's anchors, about one in 2 KiB, and reports whether most are known.
// With onlyRecurring they must be in a repeat.
func (f *repeatFinder) mostly(src []byte, onlyRecurring bool) bool {
	clear(f.anchors)
	known := 0
	for len(f.anchors) < maxAnchors {
		if _, src, _ = bytes.Cut(src, []byte{0xFF}); len(src) < 8 {
			break
		}
		anchor := binary.LittleEndian.Uint64(src)
		if anchor*0x9E3779B97F4A7C15>>61 != 0 || f.anchors[anchor] { // Fibonacci hashing
			continue
		}
		f.anchors[anchor] = true
		if recurs, ok := f.recurs[anchor]; recurs || ok && !onlyRecurring {
			known++
		}
	}
	return known >= leastAnchors && 2*known > len(f.anchors)
}

// add takes in a piece whose code is new, and reports whether it is a repeat.
func (f *repeatFinder) add(src []byte) (isRepeat bool) {
	isRepeat = f.mostly(src, false)
	hasRoom := len(f.recurs)+len(f.anchors) <= maxAnchors
	for anchor := range f.anchors {
		if recurs, ok := f.recurs[anchor]; ok || hasRoom {
			f.recurs[anchor] = recurs || isRepeat
		}
	}
	return isRepeat
}
