// Package prefix measures how far two texts agree.
package prefix

import (
	"encoding/binary"
	"math/bits"
)

// Common returns the length of the longest prefix of both a and b.
func Common(a, b []byte) (n int) {
	size := min(len(a), len(b))
	for ; n+8 <= size; n += 8 {
		if diff := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:]); diff != 0 {
			return n + bits.TrailingZeros64(diff)/8
		}
	}
	for n < size && a[n] == b[n] {
		n++
	}
	return n
}
