package codec

import (
	"encoding/binary"

	"flexz/codec/internal/cost"
)

// isNoise reports whether text is large and so like random bytes that no method
// would shrink it: its byte values are evenly spread and it does not repeat
// itself. Finding that out by compressing takes up to a thousand times longer.
func isNoise(text []byte) bool {
	const smallest, tolerance = 1 << 16, 64
	return len(text) >= smallest && cost.IsUniform(text[:smallest], tolerance) && cost.IsUniform(text, tolerance) && !repeats(text)
}

// repeats reports whether over 1/64 of a sample of four-byte strings occur
// twice. The sample goes by content, so both copies of a repeat are in it.
func repeats(text []byte) bool {
	const sampleSize = 1 << 12
	threshold := uint32(1<<32*sampleSize/int64(len(text)) - 1)
	seen := make(map[uint32]struct{}, sampleSize)
	again := 0
	for i := 0; i+4 <= len(text) && again <= sampleSize/64; i++ {
		if hash := binary.LittleEndian.Uint32(text[i:]) * 0x9E3779B1; hash <= threshold {
			if _, ok := seen[hash]; ok {
				again++
			}
			seen[hash] = struct{}{}
		}
	}
	// A short period may miss the sample altogether.
	return again > sampleSize/64 || len(seen) < sampleSize/2
}
