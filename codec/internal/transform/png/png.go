// Package png joins the data of a run of IDAT or fdAT chunks, so that the zlib stream
// in them is in one stretch, and rebuilds the very same chunks.
//
// A chunk that lies within a piece and has the right CRC adds at most its length to the side
// information. Of any other chunk, all but the data goes there. docs/transforms.md has the format.
package png

import (
	"encoding/binary"
	"hash/crc32"
	"math"

	"flexz/internal/fields"
)

// The side information is a list of these steps.
const (
	stepLiteral = iota // bytes of the side information
	stepData           // bytes of the text
	stepImage          // IDAT chunks of one size
	stepFrame          // an fdAT chunk
)

const (
	imageType = "IDAT"
	frameType = "fdAT"

	lengthSize   = 4
	headerSize   = lengthSize + len(imageType)
	sequenceSize = 4 // an fdAT chunk's number, ahead of its data
	crcSize      = 4
)

// Rebuild fills dst with the piece that has this text and side information, and reports whether they fit.
func Rebuild(dst, text, side []byte) bool {
	steps, data, out := fields.Reader{Rest: side}, fields.Reader{Rest: text}, fields.Reader{Rest: dst}
	for len(steps.Rest) > 0 && !out.Failed {
		switch step, size := steps.Int(stepFrame), steps.Int(len(dst)); step {
		case stepLiteral:
			copy(out.Bytes(size), steps.Bytes(size))
		case stepData:
			copy(out.Bytes(size), data.Bytes(size))
		case stepImage:
			for count := steps.Int(len(dst)); count > 0 && !out.Failed; count-- {
				writeChunk(&out, imageType, nil, data.Bytes(size))
			}
		case stepFrame:
			sequence := binary.BigEndian.AppendUint32(nil, uint32(steps.Int64(math.MaxUint32)))
			writeChunk(&out, frameType, sequence, data.Bytes(size))
		}
	}
	if len(data.Rest) > 0 {
		writeChunk(&out, imageType, nil, data.Rest)
	}
	return !steps.Failed && !data.Failed && !out.Failed && len(out.Rest) == 0
}

// writeChunk fills the next bytes of out, which fails if it has too few.
func writeChunk(out *fields.Reader, chunkType string, sequence, data []byte) {
	c := out.Bytes(headerSize + len(sequence) + len(data) + crcSize)
	if !out.Failed {
		c = append(binary.BigEndian.AppendUint32(c[:0], uint32(len(sequence)+len(data))), chunkType...)
		c = append(append(c, sequence...), data...)
		binary.BigEndian.AppendUint32(c, crc32.ChecksumIEEE(c[lengthSize:]))
	}
}
