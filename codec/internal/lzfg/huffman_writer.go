package lzfg

import (
	"encoding/binary"
	"errors"

	"github.com/klauspost/compress/huff0"

	"flexz/codec/internal/bitio"
)

// The Huffman coder sorts a chunk's sequences into streams of bytes, each with
// a code table of its own, and one of raw bits.
const (
	literalStream = iota
	shapeStream   // for each sequence: its run of single bytes, and its length's first symbol
	sourceStream  // for each sequence: the repeat, or repeats plus the rank's slot
	escapeStream  // what is too large for a shape, as varints
	streams

	runEscape   = 15
	noPhrase    = 255 // as a source
	slotBits    = 2   // of mantissa
	slotLimit   = repeats + (positionBits-slotBits+1)<<slotBits
	streamLimit = 1 << 17

	// Smaller chunks follow a changing text better, and pay for more tables.
	chunkBytes = 1 << 15
	// Under this many bytes a stream is not split in four, which is quicker to decode.
	splitFrom = 256
)

type huffmanWriter struct {
	text    []byte
	pos     int
	streams [streams][]byte
	bits    bitio.Writer
	scratch huff0.Scratch
	out     []byte
}

func (w *huffmanWriter) start(dst, text []byte) {
	w.text, w.pos, w.out = text, 1, dst
	w.scratch.Reuse = huff0.ReusePolicyNone
}

func (w *huffmanWriter) write(sequences []sequence) {
	literals, shapes, sources, escapes := w.streams[literalStream], w.streams[shapeStream], w.streams[sourceStream], w.streams[escapeStream]
	text, pos := w.text, w.pos
	for i := range sequences {
		s := &sequences[i]
		if n := len(literals); s.literals <= 16 && n+16 <= cap(literals) && pos+16 <= len(text) {
			*(*[16]byte)(literals[n : n+16]) = [16]byte(text[pos:])
			literals = literals[:n+int(s.literals)]
		} else {
			literals = append(literals, text[pos:pos+int(s.literals)]...)
		}
		pos += int(s.literals + s.length)
		if s.literals >= runEscape {
			escapes = binary.AppendUvarint(escapes, uint64(s.literals-runEscape))
		}
		first := lengthSymbol(s.length, s.hint)
		if first == lengthEscape {
			escapes = binary.AppendUvarint(escapes, uint64(s.length-longFrom))
		}
		source, width := slotOf(s.source-repeats, slotBits)
		source += repeats
		if s.source < repeats {
			source, width = s.source, 0
		}
		if s.length == 0 {
			source = noPhrase
		}
		w.bits.Write((s.source-repeats)&(1<<width-1), width)
		shapes, sources = append(shapes, byte(min(s.literals, runEscape)<<4|first)), append(sources, byte(source))
	}
	w.streams, w.pos = [streams][]byte{literals, shapes, sources, escapes}, pos
	if len(literals)+len(shapes)+len(escapes) >= chunkBytes {
		w.flush()
	}
}

func (w *huffmanWriter) flush() {
	for i, stream := range w.streams {
		w.appendStream(stream)
		w.streams[i] = stream[:0]
	}
	raw := w.bits.Bytes()
	w.out = append(binary.AppendUvarint(w.out, uint64(len(raw))), raw...)
	w.bits = bitio.NewWriter(raw[:0])
}

// appendStream writes a stream's size, its coded size and its coded bytes. A
// stream that is stored has equal sizes, and one of a single value has 1.
func (w *huffmanWriter) appendStream(stream []byte) {
	compress := huff0.Compress1X
	if len(stream) >= splitFrom {
		compress = huff0.Compress4X
	}
	coded, _, err := compress(stream, &w.scratch)
	if errors.Is(err, huff0.ErrUseRLE) && len(stream) > 0 {
		coded = stream[:1]
	} else if err != nil || len(coded) >= len(stream) {
		coded = stream
	}
	w.out = append(binary.AppendUvarint(binary.AppendUvarint(w.out, uint64(len(stream))), uint64(len(coded))), coded...)
}

func (w *huffmanWriter) size() int { return len(w.out) }

func (w *huffmanWriter) finish() []byte {
	if len(w.streams[shapeStream]) > 0 {
		w.flush()
	}
	out := w.out
	w.text, w.out = nil, nil
	return out
}
