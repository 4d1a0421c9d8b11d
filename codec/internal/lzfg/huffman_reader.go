package lzfg

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/klauspost/compress/huff0"

	"flexz/codec/internal/codes"
	"flexz/internal/cpu"
	"flexz/internal/fields"
)

var (
	errStreams = errors.New("a chunk's streams do not fit together")
	// No encoder writes such a sequence, and without it the text bounds the work.
	errEmptySequence = errors.New("a sequence writes nothing")
)

// spare is how many bytes a reader may load past the end of a stream.
const spare = 16

// huffmanReader holds what is left of a chunk.
type huffmanReader struct {
	streams [streams][]byte
	raw     []byte
	rawRead uint // in bits

	buffers [streams + 1][]byte
	scratch huff0.Scratch
	twin    huff0Twin
}

// escape takes a varint of at most limit from the escapes.
func (r *huffmanReader) escape(limit uint32) (value uint32, ok bool) {
	in := fields.Reader{Rest: r.streams[escapeStream]}
	value = uint32(in.Int64(int64(limit)))
	r.streams[escapeStream] = in.Rest
	return value, !in.Failed
}

func (r *huffmanReader) buffer(i, size int) []byte {
	r.buffers[i] = slices.Grow(r.buffers[i][:0], size+spare)
	return r.buffers[i][:size]
}

// openChunk also takes a chunk that is cut short after its sources. in has then
// failed, and the sequences fail at the first escape or raw bit that is missing.
func (r *huffmanReader) openChunk(in *fields.Reader) error {
	for i := range r.streams {
		size, coded := in.Int(streamLimit), in.Section(4*streamLimit)
		if in.Failed {
			size, coded = 0, nil
		}
		r.streams[i] = r.buffer(i, size)
		if err := r.expand(r.streams[i], coded); err != nil {
			return fmt.Errorf("a Huffman stream: %w", err)
		}
	}
	raw := in.Section(4 * streamLimit)
	r.raw, r.rawRead = r.buffer(streams, len(raw)), 0
	copy(r.raw, raw)
	if n := len(r.streams[shapeStream]); n == 0 || n != len(r.streams[sourceStream]) {
		return errStreams
	}
	return nil
}

func (r *huffmanReader) expand(stream, coded []byte) error {
	switch {
	case len(coded) == len(stream):
		copy(stream, coded)
		return nil
	case len(coded) > len(stream):
		return errStreams
	case len(coded) == 1:
		for i := range stream {
			stream[i] = coded[0]
		}
		return nil
	}
	scratch, data, err := huff0.ReadTable(coded, &r.scratch)
	if err != nil {
		return err
	}
	if cpu.Portable && huff0HasAssembly {
		r.twin.load(coded)
		return r.twin.decompress(stream, data)
	}
	decompress := scratch.Decoder().Decompress1X
	if len(stream) >= splitFrom {
		decompress = scratch.Decoder().Decompress4X
	}
	if got, err := decompress(stream[:0:len(stream)], data); err != nil || len(got) != len(stream) {
		return errStreams
	}
	return nil
}

func (d *Decoder) decodeHuffman(payload []byte) error {
	r, in := &d.huffman, fields.Reader{Rest: payload}
	for d.pos < len(d.text)-d.Unwanted {
		err := r.openChunk(&in)
		for err == nil && len(r.streams[shapeStream]) > 0 {
			switch left := d.huffmanFastPath(); {
			case left == runToWrite:
				err = d.finishSequence(d.amount)
			case left == lengthToRead:
				err = d.longPhrase()
			case left == phraseToCopy:
				err = d.phrase(d.amount)
			case len(r.streams[shapeStream]) > 0:
				err = d.sequence()
			}
		}
		if err != nil {
			return err
		}
		if in.Failed || len(r.streams[literalStream])+len(r.streams[escapeStream]) > 0 || int(r.rawRead+7)/8 != len(r.raw) {
			return errStreams
		}
	}
	return codes.CheckEnd(len(in.Rest))
}

func (d *Decoder) sequence() error {
	run := uint32(d.huffman.streams[shapeStream][0] >> 4)
	if run == runEscape {
		over, ok := d.huffman.escape(streamLimit)
		if !ok {
			return errStreams
		}
		run += over
	}
	return d.finishSequence(run)
}

// finishSequence writes a run of single bytes, and the phrase after them.
func (d *Decoder) finishSequence(run uint32) error {
	r := &d.huffman
	literals, first, source := r.streams[literalStream], uint32(r.streams[shapeStream][0]&15), uint32(r.streams[sourceStream][0])
	switch {
	case int(run) > len(literals):
		return errStreams
	case int(run) > len(d.text)-d.pos:
		return errOverrun
	case source == noPhrase && r.streams[shapeStream][0]>>4 == 0:
		return errEmptySequence
	}
	for _, b := range literals[:run] {
		d.literal(b)
	}
	r.streams[literalStream], r.streams[shapeStream], r.streams[sourceStream] = literals[run:], r.streams[shapeStream][1:], r.streams[sourceStream][1:]
	if source == noPhrase {
		return nil
	}
	if source >= repeats {
		base, width := slotBase(source-repeats, slotBits)
		if source >= slotLimit || r.rawRead+width > 8*uint(len(r.raw)) {
			return errStreams
		}
		word := binary.LittleEndian.Uint32(r.raw[r.rawRead/8:][:4])
		source, r.rawRead = repeats+base+word>>(r.rawRead%8)&(1<<width-1), r.rawRead+width
	}
	switch hint, err := d.choose(source); {
	case err != nil:
		return err
	case first == 0:
		return d.phrase(hint)
	case first == lengthEscape:
		return d.longPhrase()
	default:
		return d.phrase(first + 1)
	}
}

func (d *Decoder) longPhrase() error {
	over, ok := d.huffman.escape(MaxText)
	if !ok {
		return errStreams
	}
	return d.phrase(longFrom + over)
}
