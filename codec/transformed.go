package codec

import (
	"cmp"
	"math/bits"

	"flexz/codec/internal/codes"
	"flexz/codec/internal/transform"
	"flexz/codec/internal/transform/words"
	"flexz/internal/arena"
	"flexz/internal/fields"
	"flexz/lzw"
)

// transformed puts the transforms, which change a text's length, around a method with
// filters. docs/transforms.md lays out the payload: a directory of streams if there are
// any, and then the text in segments, each of which may have its words replaced.
//
// Its Method has the engine's bits, and in place of the policy and the growth the
// contents and their sizes. So the header bounds what a decoder needs.
type transformed struct {
	unwritten
	engine number
}

// contents says which transforms a payload has.
type contents byte

const (
	onlyWords contents = iota
	someStreams
	deflateStreams // as someStreams, but for the method's name
)

var contentsNames = [...]string{onlyWords: "words", someStreams: "streams", deflateStreams: "deflate"}

// leastSegment holds for all of the flat text but its end, so that there are not too many.
const leastSegment = 1 << 13

// The sizes in a Method are powers of two from these on.
const (
	leastSegmentBits = 9
	leastBuffersBits = 12
)

func ceilBits(size int) int { return bits.Len(uint(max(size, 1) - 1)) }

// transformedMethod returns the method for segments and buffers of up to these sizes.
func transformedMethod(engine Method, c contents, segment, buffers int) Method {
	m := Method{byte(engine.number() - huffmanLZFG + transformedHuffman), engine[1], byte(c)}
	if c != onlyWords {
		m[3] = byte(max(ceilBits(segment)-leastSegmentBits, 0)<<4 | max(ceilBits(buffers)-leastBuffersBits, 0))
	}
	return m
}

func (m Method) contents() contents { return contents(m[2]) }

// largestSegment bounds the directory and each segment of a block of size bytes.
func (m Method) largestSegment(size int) int {
	if m.contents() == onlyWords {
		return size
	}
	return 1 << (leastSegmentBits + m[3]>>4)
}

func (m Method) buffers() int { return 1 << (leastBuffersBits + m[3]&15) }

func (f transformed) isValid(m Method) bool {
	return (m.contents() == onlyWords && m[3] == 0 || m.contents() == someStreams || m.contents() == deflateStreams) &&
		Method{byte(f.engine), m[1]}.Validate(1) == nil
}

// allows reports whether a segment of a block with method m may have the inner one:
// the engine with no more bits, or one that it falls back on.
func (f transformed) allows(m, inner Method) bool {
	n, fewerBits := inner.number(), m[1] == 0 || inner[1] != 0 && inner[1] <= m[1]
	if n == huffmanLZFG || n == adaptiveLZFG {
		return fewerBits || methods[f.engine].kind != lzw.LZFG
	}
	return n == stored || n == f.engine && fewerBits
}

func (f transformed) memory(r Recipe, size int) (encoding, decoding int64) {
	m := r.method
	segment := m.largestSegment(size)
	decoding = Method{byte(f.engine), m[1]}.Memory(segment) + int64(segment) + words.DecoderMemory(segment)
	if methods[f.engine].kind != lzw.LZFG {
		decoding += Method{byte(adaptiveLZFG)}.Memory(segment)
	}
	if m.contents() != onlyWords {
		directory := min(segment, transform.MaxDirectory(size))
		decoding += int64(segment+directory) + transform.DecoderMemory(m.buffers())
	}
	return 0, decoding
}

func (f transformed) decode(c *Coder, text, payload []byte, m Method) (int, error) {
	t := onDemand(&c.transforms)
	r := segmentReader{coder: c, family: f, method: m, largest: m.largestSegment(len(text)), in: fields.Reader{Rest: payload}}
	if m.contents() == onlyWords {
		decided, err := r.read(text, 0, len(text))
		return decided, cmp.Or(err, codes.CheckEnd(len(r.in.Rest)))
	}
	size, err := r.readSize(1, transform.MaxDirectory(len(text)))
	if err != nil {
		return 0, err
	}
	t.directory = arena.Sized(t.directory, size)
	if _, err := r.read(t.directory, 0, 0); err != nil {
		return 0, err
	}
	needs, err := transform.Measure(len(text), t.directory)
	if err != nil {
		return 0, err
	}
	flat := 0
	inBlock := func(at int) int { return int(int64(at) * int64(len(text)) / int64(needs.TextSize)) }
	decided, err := t.decoder.Rebuild(text, t.directory, m.buffers(), func() ([]byte, error) {
		size, err := r.readSize(min(leastSegment, needs.TextSize-flat), needs.TextSize-flat)
		if err != nil {
			return nil, err
		}
		t.segment, flat = arena.Sized(t.segment, size), flat+size
		decided, err := r.read(t.segment, inBlock(flat-size), inBlock(flat))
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

func (t *transforms) release() {
	t.decoder.Release()
	for _, buffer := range [...][]byte{t.directory, t.segment, t.coded} {
		arena.Release(buffer)
	}
}
