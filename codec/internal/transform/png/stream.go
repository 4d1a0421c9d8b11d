package png

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"slices"

	"flexz/codec/internal/transform/piece"
	"flexz/internal/fields"
)

// maxSteps is how many bytes of side information end a piece early, which bounds its memory.
const maxSteps = 1 << 16

// A Stream is a piece.Stream of chunks. The zero value is at the start of one.
type Stream struct {
	place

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

// LeastSize returns the fewest bytes of a piece that pay for its entry.
func LeastSize(piece.Piece, bool) int { return 64 }

// Signatures are how the types of chunks with image data begin.
var Signatures = []string{imageType[:2], frameType[:2]}

// Header returns the start of the chunk whose type is at text[at], or -1 unless it may be the
// first of a run: its image data is empty, or starts with zlib's method 8 and any window.
func Header(text []byte, at int) (start, searched int) {
	start = at - lengthSize
	sequence, data, ok := parseHeader(text[max(start, 0):])
	if first := start + headerSize + sequence; !ok || first >= len(text) || data != 0 && text[first]&0x8F != 8 {
		return -1, 0
	}
	return start, 0
}

// parseHeader returns the sizes of a chunk's sequence number and data, if it has image data.
func parseHeader(src []byte) (sequence, data int, ok bool) {
	if len(src) < headerSize || binary.BigEndian.Uint32(src) > math.MaxInt32 {
		return 0, 0, false
	}
	length := int(binary.BigEndian.Uint32(src))
	if string(src[lengthSize:headerSize]) == frameType {
		return sequenceSize, length - sequenceSize, length >= sequenceSize
	}
	return 0, length, string(src[lengthSize:headerSize]) == imageType
}

// isWhole reports whether all of a chunk is in src, with the right CRC.
func isWhole(src []byte, sequence, data int) bool {
	if data > len(src)-headerSize-sequence-crcSize {
		return false
	}
	end := headerSize + sequence + data
	return crc32.ChecksumIEEE(src[lengthSize:end]) == binary.BigEndian.Uint32(src[end:])
}

// Clone implements piece.Stream.
func (s *Stream) Clone(piece.Stream) piece.Stream { return &Stream{place: s.place} }

// Next implements piece.Stream.
func (s *Stream) Next(buffer *[]byte, src []byte, most int) (p piece.Piece) {
	p.Text = slices.Grow((*buffer)[:0], min(most, len(src)))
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
	*buffer = p.Text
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

// spell puts up to n bytes of src in steps, and returns how many.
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

// endRun moves the run of IDAT chunks, if there is one, into steps.
func (s *Stream) endRun() {
	if s.count > 0 {
		s.steps, s.count = fields.AppendInt(fields.AppendInt(append(s.steps, stepImage), s.size), s.count), 0
	}
}

// AppendSide implements piece.Stream.
func (s *Stream) AppendSide(dst []byte) []byte {
	if s.count > 1 || s.size == 0 { // or else the text that is left over makes the last chunk
		s.endRun()
	}
	return append(dst, s.steps...)
}
