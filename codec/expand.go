package codec

import (
	"cmp"
	"errors"
	"slices"

	"flexz/codec/internal/transform"
	"flexz/fp"
	"flexz/internal/arena"
	"flexz/internal/budget"
	"flexz/lzw"
)

// A carry brings one block the streams that are open at the end of the one before.
type carry chan *transform.Carry

// Next returns the recipe for the next of a series of blocks, and moves r past that.
// With Recompress a stream may then go on from one block into the next, though each is
// still decoded alone. Every recipe must be encoded with once, and Encode waits until
// the call for the block before has got under way.
func (r *Recipe) Next(last bool) Recipe {
	block := *r
	r.from = nil
	if r.Recompress && r.hasTransforms() && !last {
		r.from = make(carry, 1)
		block.to = r.from
	}
	return block
}

func (r Recipe) hasTransforms() bool {
	_, ok := r.method.family().(filtered)
	return ok
}

// segmentSize returns how much of the text of a block of size bytes goes to the engine
// at once. It is a power of two, and room enough for any directory.
func (r Recipe) segmentSize(size int) int {
	growth := 2 // UTF-8 may be longer than UTF-16
	if r.Recompress {
		growth = 16
	}
	return 1 << max(min(ceilBits(growth*size), ceilBits(r.BlockSize+1)-1), 13)
}

func (r Recipe) transformOptions(size int) transform.Options {
	piece := 192 << 10
	if r.Recompress { // whose pieces cost some hundred bytes each
		piece = 1 << 20
	}
	return transform.Options{Deflate: r.Recompress, PieceSize: min(max(r.segmentSize(size)/4, 1<<15), piece)}
}

// encodeTransformed appends the payload for text to dst. It reports false if no
// transform applies, or if the text is likely to do better as it is.
func (c *Coder) encodeTransformed(dst, text []byte, r Recipe) (encoded, bool) {
	w := segmentWriter{coder: c, recipe: r, payload: dst, limit: len(text), engine: r.method}
	result := c.expand(&w, text)
	if result.Directory == nil {
		coded := c.replaceWords(text, r)
		if coded != nil {
			w.write(text, coded, 0, len(text))
		}
		return encoded{method: transformedMethod(w.engine, onlyWords, 0, 0), payload: w.payload, err: w.err}, coded != nil && !w.isFull()
	}
	// The directory is known last, and goes first.
	flatEnd := len(w.payload)
	w.writeSized(result.Directory, nil, len(text), len(text))
	w.payload = slices.Insert(w.payload[:flatEnd], 0, slices.Clone(w.payload[flatEnd:])...)

	kind := someStreams
	if result.Deflate {
		kind = deflateStreams
	}
	if w.err == nil && (w.isFull() || result.Deflate && c.isSmallerPlain(text, len(w.payload))) {
		return encoded{}, false
	}
	c.Recompressed = result.Streams
	return encoded{method: transformedMethod(w.engine, kind, w.largest, result.Buffers), payload: w.payload, err: w.err}, true
}

// expand writes the flat text of a block that has streams.
func (c *Coder) expand(w *segmentWriter, block []byte) transform.Result {
	t, r := onDemand(&c.transforms), w.recipe
	options, size := r.transformOptions(len(block)), r.segmentSize(len(block))
	var open *transform.Carry
	if r.from != nil {
		open = <-r.from
	}
	if r.to != nil {
		next, hasStreams := t.encoder.Follow(block, open, options)
		r.to <- next
		if !hasStreams {
			return transform.Result{}
		}
	}
	segment, from := t.segment[:0], 0
	flush := func(to int) {
		if len(segment) > len(block) {
			w.err = cmp.Or(w.err, r.checkHost(len(block), len(segment)))
		}
		if len(segment) > 0 && !w.isFull() {
			w.writeSized(segment, c.replaceWords(segment, r), from, to)
		}
		segment, from = segment[:0], to
	}
	result := t.encoder.Expand(block, open, options, func(text []byte, done int) {
		for len(text) > 0 {
			if len(segment) == size {
				flush(done)
			}
			n := min(len(text), size-len(segment))
			if len(segment)+n > cap(segment) {
				room := min(max(8*(len(segment)+n), len(block)), size)
				segment = append(arena.Sized[byte](nil, room)[:0], segment...)
			}
			segment, text = append(segment, text[:n]...), text[n:]
		}
	})
	flush(len(block))
	t.segment = segment
	return result
}

// checkHost refuses a segment that has outgrown its block and the process's memory.
func (r Recipe) checkHost(block, segment int) error {
	if need := r.encoderMemory(block, segment); need > budget.Host.Available {
		return errors.New(budget.Shortfall("the text in its streams needs", need, budget.Host.Available))
	}
	return nil
}

// replaceWords returns nil where that does not pay.
func (c *Coder) replaceWords(text []byte, r Recipe) []byte {
	if r.words == nil {
		return nil
	}
	if coded, ok := c.transforms.wordEncoder.Encode(text, *r.words); ok {
		return coded
	}
	return nil
}

// isSmallerPlain reports whether the quickest level beats size bytes on a block as it
// is. It does where whole streams repeat and their texts lie in different segments, and
// where Deflate had done better than the engine does.
func (c *Coder) isSmallerPlain(block []byte, size int) bool {
	quickest, _ := NewRecipe(1, LevelConfig(1, lzw.LZFG), fp.Flexible) // which is valid
	c.track(len(block), len(block), len(block))
	out := c.encodePlain(arena.Sized(c.transforms.segment, size)[:0], block, quickest, size)
	c.transforms.segment = out.payload
	return out.method != Method{}
}
