// Package transform finds streams in a block, such as Deflate or base64, and replaces
// them with the text that they encode, and so on within that text.
//
// A block becomes a flat text and a directory, from which Rebuild gives back the very
// same bytes with no other block at hand. The encoder rebuilds each piece of a stream
// and compares it before relying on it. The work of both sides is linear in the block's
// size, and they hold one piece at each depth, never the whole flat text.
//
// docs/transforms.md specifies the directory and its limits, which are part of the
// archive format. How streams are found is not. kinds.go has a row for each transform.
package transform

import (
	"cmp"

	"flexz/codec/internal/transform/piece"
)

// The format's limits.
const (
	// MaxBlock is the most bytes in a block, and in the text of a piece.
	MaxBlock = 1 << 24
	// MaxDepth is how deep streams nest. A PNG in a .docx in a mail in a .gz takes five.
	MaxDepth = 6

	// entryCost is what an entry counts for against maxExpansion, beside its text.
	entryCost = 256
)

// maxExpansion returns the most text that all the pieces of a block may have together.
func maxExpansion(blockSize int, extended bool) int {
	more := 1 << 20
	if extended { // as screenshots and plots need
		more += 448 * min(blockSize, 1<<17)
	}
	return 64*blockSize + more
}

// maxCodedPieces returns the most bytes in all the pieces of a block that have a code of their own.
// Those take far longer for their size than any other.
func maxCodedPieces(blockSize int) int { return 4*blockSize + 1<<14 }

// MaxDirectory returns the most bytes in the directory of a block.
func MaxDirectory(blockSize int) int { return blockSize + 4096 }

const (
	// A piece costs some hundred bytes, and the time to index its history. Both are small beside this.
	defaultPieceSize = 2 << 20
	maxPieceSize     = MaxBlock / 2
	pieceSlack       = 1 << 17 // room for a piece's history, and its last symbol or stored block
)

// Options says what an Encoder does. The zero value is ready.
type Options struct {
	// Recompress turns on the kinds that need recompression.
	Recompress bool
	// DeflateOnly saves memory, by leaving out all that makes a block Needs.Extended.
	DeflateOnly bool
	// PieceSize is about the most text in a piece, up to 8 MiB. 0 means 2 MiB.
	PieceSize int
	// LeaveRepeats is for a second Expand of a block. Both sides of what the first found Repeated stay as they are.
	LeaveRepeats bool
	// Price, if set, returns about how many bytes a text will take once it is compressed.
	Price func(text []byte) int
}

// Extends reports whether a block may come out as Needs.Extended.
func (o Options) Extends() bool { return o.Recompress && !o.DeflateOnly }

func (o Options) seeks(row *descriptor) bool {
	return !row.recompression || o.Recompress && row.kind < firstExtended || o.Extends()
}

func (o Options) pieceSize() int { return min(cmp.Or(o.PieceSize, defaultPieceSize), maxPieceSize) }

// directoryRoom is the most bytes that the encoder lets a directory take. It is less than
// the format allows, since more would not pay, and memory must be set aside for it. Side
// information may be half of a recompressed piece, and is far less for any other.
func (o Options) directoryRoom(blockSize int) int {
	switch {
	case o.Extends():
		return MaxDirectory(blockSize / 2)
	case o.Recompress:
		return MaxDirectory(blockSize / 3)
	}
	return MaxDirectory(blockSize / 24)
}

// MaxBuffers returns a bound on Result.Buffers.
func (o Options) MaxBuffers() int { return MaxDepth * (o.pieceSize() + pieceSlack) }

// EncoderMemory returns the most bytes that an Encoder holds, with streams of every
// kind at every depth. It takes them only as it meets such streams.
func EncoderMemory(blockSize int, o Options) int64 {
	text := o.pieceSize() + pieceSlack
	// The directory grows in columns and is then joined. A piece is rebuilt from its side information.
	size := int64(3*o.directoryRoom(blockSize) + 2*maxSourcePerText*text + o.MaxBuffers())
	if o.Recompress {
		const perRecord = 64                                         // in a slice and a map
		size += MaxDepth * (piece.MaxHistory + maxRecords*perRecord) // with a Carry's history
	}
	for _, row := range rows {
		if row == nil || !o.seeks(row) {
			continue
		}
		if row.streamMemory != nil {
			size += MaxDepth * row.streamMemory(o.pieceSize())
		}
		size += row.rebuildersMemory(text)
		if row.codesPiece {
			size += 3*int64(max(blockSize, text)) + repeatFinderMemory // a piece's code, the piece rebuilt, and Result.Coded
		}
	}
	return size
}

// DecoderMemory returns the most bytes that a Decoder holds, if Rebuild is allowed these buffers.
func DecoderMemory(buffers int, extended bool) int64 {
	size := int64(buffers) + MaxDepth*maxRecords*recordSize
	for _, row := range rows {
		if row != nil && (extended || row.kind < firstExtended) {
			size += row.rebuildersMemory(min(buffers, MaxBlock))
		}
	}
	return size
}
