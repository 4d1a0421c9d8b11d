package codec

import (
	"cmp"
	"fmt"
	"slices"

	"flexz/codec/internal/cost"
	"flexz/codec/internal/transform"
	"flexz/fp"
	"flexz/internal/arena"
	"flexz/internal/budget"
	"flexz/lzw"
)

func (r Recipe) hasFilters() bool {
	_, ok := r.method.family().(filtered)
	return ok
}

func (r Recipe) hasTransforms() bool { return r.hasFilters() && !r.noTransforms }

// DropTransforms saves their memory, and reports whether the recipe had any.
func (r *Recipe) DropTransforms() (had bool) {
	had, r.noTransforms = r.hasTransforms(), true
	return had
}

// segmentSize returns how much of the text of a block of size bytes goes to the engine
// at once. It is a power of two, and room enough for any directory.
func (r Recipe) segmentSize(size int) int {
	growth := 2 // UTF-8 may be longer than UTF-16
	if r.Recompress {
		growth = 16
	}
	return max(1<<min(ceilBits(growth*size), ceilBits(r.BlockSize+1)-1), leastSegment)
}

func (r Recipe) transformOptions(size int) transform.Options {
	piece := 192 << 10
	if r.Recompress { // whose pieces cost some hundred bytes each
		piece = 1 << 20
	}
	return transform.Options{Deflate: r.Recompress, PieceSize: min(max(r.segmentSize(size)/4, 1<<15), piece)}
}

// encodeTransformed appends the payload for text to dst. It reports false if no
// transform applies, or if they leave it no shorter.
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
	expanded := firstAttempt(len(text))
	w.writeSized(result.Directory, nil, expanded, expanded)
	w.payload = slices.Insert(w.payload[:flatEnd], 0, slices.Clone(w.payload[flatEnd:])...)

	kind := someStreams
	if result.Deflate {
		kind = deflateStreams
	}
	if w.err == nil && w.isFull() {
		return encoded{}, false
	}
	if w.err == nil && c.mayBeSmallerPlain(text, len(w.payload), result, w.largest) {
		c.track(expanded, len(text), len(text))
		if plain := c.tryPlain(text, r, len(w.payload)); plain.method != (Method{}) {
			plain.payload = append(w.payload[:0], plain.payload...)
			return plain, true
		}
	}
	c.Recompressed = result.Streams
	return encoded{method: transformedMethod(w.engine, kind, w.largest, result.Buffers), payload: w.payload, err: w.err}, true
}

// firstAttempt returns the progress at an offset in a block that has streams. It leaves
// some over, so that progress still moves if the block is then tried plain.
func firstAttempt(offset int) int { return offset - offset/8 }

// expand writes the flat text of a block that has streams.
func (c *Coder) expand(w *segmentWriter, block []byte) transform.Result {
	t, r := onDemand(&c.transforms), w.recipe
	options, size := r.transformOptions(len(block)), r.segmentSize(len(block))
	if r.relay.noStreams {
		return transform.Result{}
	}
	segment, from := t.segment[:0], 0
	flush := func(to int) {
		if len(segment) > len(block) {
			w.err = cmp.Or(w.err, r.checkHost(len(block), len(segment)))
		}
		if len(segment) > 0 && !w.isFull() {
			w.writeSized(segment, c.replaceWords(segment, r), firstAttempt(from), firstAttempt(to))
		}
		segment, from = segment[:0], to
	}
	result := t.encoder.Expand(block, r.relay.open, options, func(text []byte, done int) bool {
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
		return !w.isFull()
	})
	flush(len(block))
	t.segment = segment
	return result
}

// checkHost refuses a segment that has outgrown its block and the process's memory.
func (r Recipe) checkHost(block, segment int) error {
	if need := r.encoderMemory(block, segment); need > budget.Host.Available {
		return fmt.Errorf("%w: %s", budget.ErrLimit, budget.Shortfall("the text in its streams needs", need, budget.Host.Available))
	}
	return nil
}

// replaceWords returns nil where that does not pay.
func (c *Coder) replaceWords(text []byte, r Recipe) []byte {
	const leastLetters = 12 // with fewer, its words are chance
	if r.words == nil || cost.SampleOf(text, 1<<10).Letters < leastLetters {
		return nil
	}
	if coded, ok := c.transforms.wordEncoder.Encode(text, *r.words); ok {
		return coded
	}
	return nil
}

// mayBeSmallerPlain reports whether a block is worth trying without the transforms,
// which have brought it to size bytes in segments of up to so many.
func (c *Coder) mayBeSmallerPlain(block []byte, size int, result transform.Result, segment int) bool {
	// A short stream that repeats costs an entry each time, where it was one phrase.
	if len(result.Directory) > size/16 {
		return true
	}
	// The texts of a stream that repeats may lie in different segments.
	if result.TextSize > segment {
		if _, repeated := entropyAround(block, c.longMatches.Find(block)); repeated > size/8 {
			return true
		}
	}
	// Deflate's writer may have done better than the engine.
	quickest, _ := NewRecipe(1, LevelConfig(1, lzw.LZFG), fp.Flexible) // which is valid
	c.track(firstAttempt(len(block)), firstAttempt(len(block)), len(block))
	return result.Deflate && c.tryPlain(block, quickest, size).method != Method{}
}

// tryPlain returns the zero method unless the block comes to fewer than size bytes.
func (c *Coder) tryPlain(block []byte, r Recipe, size int) encoded {
	out := c.encodePlain(arena.Sized(c.transforms.segment, size)[:0], block, r, size)
	c.transforms.segment = out.payload
	return out
}
