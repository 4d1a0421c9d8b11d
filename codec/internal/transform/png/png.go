// Package png joins the data of a run of IDAT or fdAT chunks, so that the zlib stream
// in them is in one stretch, and rebuilds the very same chunks.
//
// A chunk that lies within a piece and has the right CRC costs the recipe at most its
// length. Of any other, the recipe spells out what is not data. docs/transforms.md
// specifies the recipe.
package png

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"

	"flexz/internal/fields"
)

// The steps of a recipe.
const (
	stepLiteral = iota // bytes of the recipe
	stepData           // bytes of the text
	stepImage          // IDAT chunks of one size
	stepFrame          // an fdAT chunk
)

const (
	imageType = "IDAT"
	frameType = "fdAT"

	headerSize   = 8 // length and type
	sequenceSize = 4 // an fdAT chunk's number, ahead of its data
	crcSize      = 4
)

var errRecipe = errors.New("a PNG recipe does not fit its piece")

// Rebuild fills dst with the piece that has this text and recipe.
func Rebuild(dst, text, recipe []byte) error {
	r, b := fields.Reader{Rest: recipe}, builder{dst: dst, text: fields.Reader{Rest: text}}
	for len(r.Rest) > 0 && !b.failed() {
		switch step, size := r.Int(stepFrame), r.Int(len(dst)); step {
		case stepLiteral:
			b.write(r.Bytes(size))
		case stepData:
			b.write(b.text.Bytes(size))
		case stepImage:
			for count := r.Int(len(dst)); count > 0 && !b.failed(); count-- {
				b.chunk(imageType, nil, size)
			}
		case stepFrame:
			var sequence [sequenceSize]byte
			binary.BigEndian.PutUint32(sequence[:], uint32(r.Int64(math.MaxUint32)))
			b.chunk(frameType, sequence[:], size)
		}
	}
	if len(b.text.Rest) > 0 {
		b.chunk(imageType, nil, len(b.text.Rest))
	}
	if r.Failed || b.failed() || b.n != len(dst) {
		return errRecipe
	}
	return nil
}

// A builder writes a piece from its text.
type builder struct {
	dst        []byte
	n          int
	overflowed bool
	text       fields.Reader
}

func (b *builder) failed() bool { return b.overflowed || b.text.Failed }

func (b *builder) write(src []byte) {
	b.overflowed = b.overflowed || len(src) > len(b.dst)-b.n
	b.n += copy(b.dst[b.n:], src)
}

func (b *builder) writeUint32(v uint32) {
	var field [4]byte
	binary.BigEndian.PutUint32(field[:], v)
	b.write(field[:])
}

func (b *builder) chunk(chunkType string, sequence []byte, size int) {
	b.writeUint32(uint32(len(sequence) + size))
	checked := b.n
	b.write([]byte(chunkType))
	b.write(sequence)
	b.write(b.text.Bytes(size))
	b.writeUint32(crc32.ChecksumIEEE(b.dst[checked:b.n]))
}
