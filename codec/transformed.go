package codec

import (
	"cmp"
	"errors"
	"io"
	"math/bits"
	"slices"

	"flexz/codec/internal/codes"
	"flexz/codec/internal/transform"
	"flexz/codec/internal/transform/words"
	"flexz/internal/arena"
	"flexz/internal/fields"
)

// A method's twin puts the transforms, which change a text's length, around it.
// docs/transforms.md lays out the payload: a directory of streams if there are any, and then
// the text in segments, whose words may be replaced. The pieces that a transform has coded itself come last.
//
// The twin's Method has the engine's bits, and in place of the policy and the growth the
// contents and their sizes. So the header bounds what a decoder needs.

// contents says which transforms a payload has.
type contents byte

const (
	onlyWords contents = iota
	someStreams
	deflateStreams  // as someStreams, but for the method's name
	extendedStreams // see transform.Needs.Extended
)

var contentsNames = [...]string{onlyWords: "words", someStreams: "streams", deflateStreams: "deflate", extendedStreams: "recoded"}

var errExtended = errors.New("the transforms go beyond the contents that the header names")

// leastSegment holds for all of the flat text but its end, so that there are not too many.
const leastSegment = 1 << 13

// The sizes in a Method are powers of two from these on.
const (
	leastSegmentBits = 9
	leastBuffersBits = 12
)

func ceilBits(size int) int { return bits.Len(uint(max(size, 1) - 1)) }

// transformed returns m's twin, for segments and buffers of up to these sizes.
func (m Method) transformed(c contents, segment, buffers int) Method {
	m = Method{byte(m.row().twin), m[1], byte(c)}
	if c != onlyWords {
		m[3] = byte(max(ceilBits(segment)-leastSegmentBits, 0)<<4 | max(ceilBits(buffers)-leastBuffersBits, 0))
	}
	return m
}

// untransformed returns the method whose twin m is, with m's bits.
func (m Method) untransformed() Method { return Method{byte(m.row().number), m[1]} }

func (m Method) contents() contents { return contents(m[2]) }

// largestSegment bounds the directory and each segment of a block of size bytes.
func (m Method) largestSegment(size int) int {
	if m.contents() == onlyWords {
		return size
	}
	return 1 << (leastSegmentBits + m[3]>>4)
}

func (m Method) buffers() int { return 1 << (leastBuffersBits + m[3]&15) }

func (m Method) hasValidContents() bool {
	return m.contents() <= extendedStreams && (m.contents() != onlyWords || m[3] == 0)
}

// allows reports whether a segment of a block with method m may have the inner one: the
// engine or a fallback, and if it has the engine's dictionary then with no more bits.
func (m Method) allows(inner Method) bool {
	row, n := m.row(), inner.number()
	isListed := n == row.number || slices.ContainsFunc(row.fallbacks, func(f fallback) bool { return f.method == n })
	fewerBits := m.bits() == 0 || inner.bits() != 0 && inner.bits() <= m.bits()
	return n == stored || isListed && (fewerBits || inner.row().kind != row.kind)
}

func (m Method) transformedMemory(size int) int64 {
	segment := m.largestSegment(size)
	var fallbacks int64
	for _, f := range m.row().fallbacks {
		if !m.row().sharesTables(f.method.row()) {
			fallbacks = max(fallbacks, Method{byte(f.method)}.Memory(segment))
		}
	}
	memory := m.untransformed().Memory(segment) + fallbacks + int64(segment) + words.DecoderMemory(segment)
	if m.contents() != onlyWords {
		directory := min(segment, transform.MaxDirectory(size))
		memory += int64(segment+directory) + transform.DecoderMemory(m.buffers(), m.contents() == extendedStreams)
	}
	return memory
}

func (c *Coder) decodeTransformed(text, payload []byte, m Method, wanted int) (int, error) {
	t := tablesOf[transforms](c)
	r := segmentReader{coder: c, method: m, largest: m.largestSegment(len(text)), in: fields.Reader{Rest: payload}}
	if m.contents() == onlyWords {
		decided, err := r.read(text, wanted, 0, len(text))
		return decided, cmp.Or(err, codes.CheckEnd(len(r.in.Rest)))
	}
	size, err := r.readSize(1, transform.MaxDirectory(len(text)))
	if err != nil {
		return 0, err
	}
	t.directory = arena.Sized(t.directory, size)
	if _, err := r.read(t.directory, size, 0, 0); err != nil {
		return 0, err
	}
	needs, err := transform.Measure(len(text), t.directory)
	if err != nil {
		return 0, err
	}
	if needs.Extended && m.contents() != extendedStreams {
		return 0, errExtended
	}
	var coded []byte
	if needs.CodedSize > 0 {
		segments := min(r.in.Int(MaxBlock), len(r.in.Rest))
		r.in.Rest, coded = r.in.Rest[:segments], r.in.Rest[segments:]
	}
	flat, wantedFlat := 0, transform.FlatFor(len(text), t.directory, wanted)
	inBlock := func(at int) int { return int(int64(at) * int64(len(text)) / int64(needs.TextSize)) }
	decided, err := t.decoder.Rebuild(text, t.directory, coded, m.buffers(), func() ([]byte, error) {
		if flat >= wantedFlat {
			return nil, io.EOF
		}
		size, err := r.readSize(min(leastSegment, needs.TextSize-flat), needs.TextSize-flat)
		if err != nil {
			return nil, err
		}
		t.segment, flat = arena.Sized(t.segment, size), flat+size
		decided, err := r.read(t.segment, min(wantedFlat-(flat-size), size), inBlock(flat-size), inBlock(flat))
		if needs.CodedSize > 0 { // whose pieces take time, and no text to speak of
			decided = min(decided, wantedFlat-(flat-size))
		}
		return t.segment[:decided], err
	})
	return decided, cmp.Or(err, r.err, codes.CheckEnd(len(r.in.Rest)))
}

// transforms is a Coder's memory for them.
type transforms struct {
	encoder     transform.Encoder
	decoder     transform.Decoder
	wordEncoder words.Encoder
	wordDecoder words.Decoder

	directory, segment, coded []byte
}

func (t *transforms) Release() {
	t.decoder.Release()
	for _, buffer := range [...][]byte{t.directory, t.segment, t.coded} {
		arena.Release(buffer)
	}
}
