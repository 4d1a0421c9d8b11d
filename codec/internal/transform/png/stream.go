package png

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"slices"

	"flexz/codec/internal/transform/piece"
	"flexz/internal/fields"
)

// maxSteps is how many bytes of recipe end a piece early, which bounds their memory.
const maxSteps = 1 << 16

// A Stream is a piece.Stream of chunks. The zero value is at the start of one.
type Stream struct {
	place
	buffer *[]byte

	// Of the last piece: its steps, and then count IDAT chunks of size bytes.
	steps       []byte
	count, size int
}

// A place is all that a Stream carries from one piece to the next.
type place struct {
	header [headerSize]byte
	held   int // bytes in header
	// The bytes left of a chunk that is being spelled out.
	sequence, data, crc int
}

// Starts reports whether src begins with a chunk of image data that may be the first
// of a run: it is empty, or starts as a zlib header does.
func Starts(src []byte) bool {
	sequence, data, ok := parseHeader(src)
	first := headerSize + sequence
	return ok && first < len(src) && (data == 0 || src[first]&0x8F == 8)
}

// parseHeader returns the sizes of a chunk's sequence number and data, if it has image data.
func parseHeader(src []byte) (sequence, data int, ok bool) {
	if len(src) < headerSize || binary.BigEndian.Uint32(src) > math.MaxInt32 {
		return 0, 0, false
	}
	length := int(binary.BigEndian.Uint32(src))
	if string(src[4:headerSize]) == frameType {
		return sequenceSize, length - sequenceSize, length >= sequenceSize
	}
	return 0, length, string(src[4:headerSize]) == imageType
}

// isWhole reports whether all of a chunk is in src, with the right CRC.
func isWhole(src []byte, sequence, data int) bool {
	if data > len(src)-headerSize-sequence-crcSize {
		return false
	}
	end := headerSize + sequence + data
	return crc32.ChecksumIEEE(src[4:end]) == binary.BigEndian.Uint32(src[end:])
}

// SetBuffer tells s where to keep its pieces' text. It must be called before Next.
func (s *Stream) SetBuffer(buffer *[]byte) { s.buffer = buffer }

// Clone implements piece.Stream.
func (s *Stream) Clone() piece.Stream { return &Stream{place: s.place} }

// Next implements piece.Stream.
func (s *Stream) Next(src []byte, most int) (p piece.Piece) {
	p.Text = slices.Grow((*s.buffer)[:0], min(most, len(src)))
	s.steps, s.count = s.steps[:0], 0
	for p.Size < len(src) && len(p.Text) < most && len(s.steps) < maxSteps && !p.Last {
		rest, room := src[p.Size:], most-len(p.Text)
		switch {
		case s.sequence > 0:
			n := s.spell(rest, s.sequence)
			p.Size, s.sequence = p.Size+n, s.sequence-n
		case s.data > 0:
			n := min(s.data, len(rest), room)
			s.addStep(stepData, n)
			p.Text, p.Size, s.data = append(p.Text, rest[:n]...), p.Size+n, s.data-n
		case s.crc > 0:
			n := s.spell(rest, s.crc)
			p.Size, s.crc = p.Size+n, s.crc-n
		default:
			size, data := s.beginChunk(rest, room)
			p.Text, p.Size, p.Last = append(p.Text, data...), p.Size+size, size == 0
		}
	}
	*s.buffer = p.Text
	return p
}

// beginChunk takes a whole chunk if it can, and else what src has of its header.
// It takes nothing if the run is over.
func (s *Stream) beginChunk(src []byte, room int) (size int, data []byte) {
	size = copy(s.header[s.held:], src)
	s.held += size
	if s.held < headerSize {
		return s.spell(src, size), nil
	}
	s.held = 0
	sequence, length, ok := parseHeader(s.header[:])
	if !ok {
		return 0, nil
	}
	if size < headerSize || length > room || !isWhole(src, sequence, length) {
		s.sequence, s.data, s.crc = sequence, length, crcSize
		return s.spell(src, size), nil
	}
	if sequence > 0 {
		s.addStep(stepFrame, length)
		s.steps = binary.AppendUvarint(s.steps, uint64(binary.BigEndian.Uint32(src[headerSize:])))
	} else {
		if length != s.size {
			s.endRun()
		}
		s.count, s.size = s.count+1, length
	}
	return headerSize + sequence + length + crcSize, src[headerSize+sequence:][:length]
}

// spell puts up to n bytes of src in the recipe, and returns how many.
func (s *Stream) spell(src []byte, n int) int {
	n = min(n, len(src))
	s.addStep(stepLiteral, n)
	s.steps = append(s.steps, src[:n]...)
	return n
}

func (s *Stream) addStep(step byte, size int) {
	s.endRun()
	s.steps = fields.AppendInt(append(s.steps, step), size)
}

func (s *Stream) endRun() { s.steps, s.count = s.appendRun(s.steps), 0 }

func (s *Stream) appendRun(dst []byte) []byte {
	if s.count == 0 {
		return dst
	}
	return fields.AppendInt(fields.AppendInt(append(dst, stepImage), s.size), s.count)
}

// AppendRecipe implements piece.Stream.
func (s *Stream) AppendRecipe(dst []byte) ([]byte, bool) {
	dst = append(dst, s.steps...)
	if s.count == 1 && s.size > 0 {
		return dst, true // the text that is left over makes a last chunk
	}
	return s.appendRun(dst), true
}
