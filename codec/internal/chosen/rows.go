package chosen

import (
	"encoding/binary"
	"math/bits"

	"flexz/codec/internal/pathmodel"
)

// A row is what one context has seen of one half of a byte. The row for the high
// half also has the byte that came last time, and how the stop flags went.
type row struct {
	bits  [15]bitHistory // the half's binary tree
	last  byte
	run   uint8 // how many times running that byte came, up to maxRun
	stops [pathmodel.NodeKinds]bitHistory
}

const maxRun = 3

// A bucket fills one cache line.
type bucket struct {
	checks [4]byte // 0 for a free row; the fourth is never used
	rows   [3]row
}

// open returns the row with a hash's check. If there is none it takes a free
// one, or else one that the check picks.
func (b *bucket) open(hash uint64) *row {
	const ones, highs = 0x010101, 0x808080
	check := max(byte(hash>>8), 1)
	all := binary.LittleEndian.Uint32(b.checks[:])
	if diff := all ^ uint32(check)*ones; (diff-ones)&^diff&highs != 0 {
		return &b.rows[bits.TrailingZeros32((diff-ones)&^diff&highs)/8]
	}
	i := bits.TrailingZeros32((all-ones)&^all&highs) / 8
	if i >= len(b.rows) {
		i = int(check) % len(b.rows)
	}
	b.checks[i], b.rows[i] = check, row{}
	return &b.rows[i]
}
