package words

import "math/bits"

// Binary data among the text goes verbatim, since escapes would lengthen it and hide
// it from the filters. It is told apart a window at a time, by the window's start.
const (
	windowSize = 512
	glanceSize = 64
)

// nextStretch returns where the windows from start stop being alike, and whether
// they are binary.
func nextStretch(text []byte, start int) (end int, binary bool) {
	binary = isBinary(text[start:])
	for end = start + windowSize; end < len(text) && isBinary(text[end:]) == binary; {
		end += windowSize
	}
	return min(end, len(text)), binary
}

// isBinary reports whether data starts with control bytes that text does not have.
// Zeros do not count, as they pad the files of a tar.
func isBinary(data []byte) bool {
	controls := 0
	for at := 0; at+8 <= min(len(data), glanceSize); at += 8 {
		x := load(data, at)
		controls += bits.OnesCount64((within(x, 1, 7) | within(x, 14, 26) | within(x, 28, 31)) &^ x & topBits)
	}
	return controls >= 2 // one may be a stray
}
