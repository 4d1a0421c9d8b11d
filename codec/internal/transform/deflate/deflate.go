// Package deflate turns raw Deflate (RFC 1951) into its text and side information, and back.
//
// For every piece of every stream, Rebuild gives back the same bits from those two. The side
// information is small because encoder and decoder predict the parse with a model of the
// writer's match finder, and the Huffman codes from the parse, and it holds only the
// differences. The idea is that of preflate and precomp. Positions in a text have 32 bits.
//
// A wrong prediction costs bytes, never correctness. But every prediction is part of
// the format, which docs/deflate.md defines: only the choices in estimate.go,
// layout.go, side.go and wrappers.go may change.
package deflate

const (
	windowSize = 1 << 15
	minMatch   = 3
	maxMatch   = 258

	// overshoot is how far a piece's text may pass the size asked for: a piece ends
	// with a whole byte, which can finish four matches.
	overshoot = 4 * maxMatch
	// maxUnitBytes covers the longest header, at any alignment.
	maxUnitBytes = 300
)

// The kinds of block, numbered as in BTYPE.
const (
	stored = iota
	fixed
	dynamic
)

// A match repeats earlier text. The bytes between matches are literals.
type match struct {
	at       int32
	length   uint16 // longMaxMatch stands for maxMatch
	distance uint16
}

// longMaxMatch is a length of 258 written the long way, as symbol 284 plus 31.
const longMaxMatch = maxMatch + 1

func (m match) size() int { return min(int(m.length), maxMatch) }

// A block is the part of a Deflate block that lies within one piece.
type block struct {
	headerAt int64 // in bits, for the encoder
	end      int32 // in the text
	matches  int32 // how many the piece has up to end, for the encoder
	kind     uint8
	final    bool
	resumed  bool // its header is not in the piece
	closed   bool // its end is in the piece
}

// maxBlocks is how many blocks a Stream lists for a piece of most bytes: one for 16 bytes, and some spare.
func maxBlocks(most int) int { return 4096 + most/16 }

// fixedMemory covers the hash chains, the code tables and the counters.
const fixedMemory = 2 << 20

// StreamMemory bounds what a Stream holds if Next is never asked for over most bytes.
// It leaves out the side information.
func StreamMemory(most int) int64 {
	const blockBytes = 24
	return DecoderMemory(most+overshoot) + int64(most) + 2*windowSize + 2*blockBytes*int64(maxBlocks(most))
}

// DecoderMemory bounds what a Decoder holds if no text is longer than textSize.
func DecoderMemory(textSize int) int64 {
	const matchBytes = 8
	return fixedMemory + matchBytes*int64(textSize/minMatch)
}

// grown returns s with eight times the capacity, and at least 4096, but no more than most.
func grown[T any](s []T, most int) []T {
	return append(make([]T, 0, min(max(8*min(cap(s), most/8+1), 4096), most)), s...)
}
