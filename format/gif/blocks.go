package gif

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"flexz/internal/magic"
)

const (
	screenEnd       = 13
	descriptorSize  = 10
	extensionMarker = 0x21
	imageMarker     = 0x2C
	trailerMarker   = 0x3B
	maxSubBlock     = 255
)

// A frame locates one image's data: its code size, sub-blocks and terminator.
type frame struct {
	start, end int
	pixels     int64
}

// work returns how many pixels there are to decode.
func (f frame) work() int64 {
	if f.pixels > MaxFramePixels {
		return 0
	}
	return f.pixels
}

// findFrames walks the blocks of a file. Whatever lies outside the frames is
// only skipped, and so is kept byte for byte.
func findFrames(file []byte) (frames []frame, err error) {
	if magic.Name(file) != magic.GIF {
		return nil, fmt.Errorf("%w: %s", ErrFormat, magic.Describe(file))
	}
	cutShort := func(what string) error {
		return fmt.Errorf("%w: offset %d: the GIF is cut short in %s", io.ErrUnexpectedEOF, len(file), what)
	}
	if len(file) < screenEnd || screenEnd+paletteSize(file[10]) > len(file) {
		return nil, cutShort("its header")
	}
	// A missing trailer is common, and viewers do not mind it.
	for pos := screenEnd + paletteSize(file[10]); pos < len(file) && file[pos] != trailerMarker; {
		switch file[pos] {
		case extensionMarker:
			if pos = skipSubBlocks(file, pos+2); pos > len(file) {
				return nil, cutShort("an extension")
			}
		case imageMarker:
			if pos+descriptorSize > len(file) {
				return nil, cutShort("an image descriptor")
			}
			width, height := binary.LittleEndian.Uint16(file[pos+5:]), binary.LittleEndian.Uint16(file[pos+7:])
			start := pos + descriptorSize + paletteSize(file[pos+9])
			if pos = skipSubBlocks(file, start+1); pos > len(file) {
				return nil, cutShort(fmt.Sprint("frame ", len(frames)+1))
			}
			frames = append(frames, frame{start, pos, int64(width) * int64(height)})
		default:
			return nil, fmt.Errorf("%w: offset %d: %#02x starts no kind of block", ErrFormat, pos, file[pos])
		}
	}
	return frames, nil
}

func paletteSize(flags byte) int {
	if flags&0x80 == 0 {
		return 0
	}
	return 3 << (flags&7 + 1)
}

// skipSubBlocks returns the position after the terminator, which is past the
// end of the file if there is none.
func skipSubBlocks(file []byte, pos int) int {
	for pos < len(file) && file[pos] != 0 {
		pos += 1 + int(file[pos])
	}
	return pos + 1
}

// unwrap returns the code size and the code stream of a frame's data.
func unwrap(data []byte) (codeSize int, stream []byte) {
	for rest := data[1:]; rest[0] != 0; rest = rest[1+int(rest[0]):] {
		stream = append(stream, rest[1:1+int(rest[0])]...)
	}
	return int(data[0]), stream
}

func wrap(codeSize int, stream []byte) []byte {
	data := []byte{byte(codeSize)}
	for block := range slices.Chunk(stream, maxSubBlock) {
		data = append(append(data, byte(len(block))), block...)
	}
	return append(data, 0)
}
