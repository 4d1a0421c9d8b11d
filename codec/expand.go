package codec

import (
	"cmp"
	"fmt"
	"slices"

	"flexz/codec/internal/cost"
	"flexz/codec/internal/transform"
	"flexz/internal/arena"
	"flexz/internal/budget"
	"flexz/internal/fields"
)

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
	return transform.Options{Recompress: r.Recompress, DeflateOnly: r.DeflateOnly, PieceSize: min(max(r.segmentSize(size)/4, 1<<15), piece)}
}

// An expansion is what the transforms found in a block.
type expansion struct {
	transform.Result
	largestSegment int
}

// encodeTransformed appends the payload for text to dst, which is empty. The method is the
// zero one if no transform applies, or if they leave the block no shorter.
func (c *Coder) encodeTransformed(dst, text []byte, b Block) (encoded, expansion) {
	w := segmentWriter{coder: c, recipe: b.recipe, payload: dst, limit: len(text), engine: b.recipe.method}
	result, kind := c.expand(&w, text, b), someStreams
	if result.Extended {
		kind = extendedStreams
	} else if result.Recompressed {
		kind = deflateStreams
	}
	if result.Directory != nil {
		// The directory is known last, and goes first. The coded pieces go last, past the engine.
		flatEnd, done := len(w.payload), firstAttempt(len(text))
		w.writeSized(result.Directory, nil, done, done)
		if result.CodedSize > 0 {
			w.payload = fields.AppendInt(w.payload, flatEnd)
		}
		w.payload = slices.Insert(w.payload[:flatEnd], 0, slices.Clone(w.payload[flatEnd:])...)
		w.payload = append(w.payload, result.Coded[:min(result.CodedSize, max(w.limit-len(w.payload), 0))]...)
	} else if coded := c.replaceWords(text, b.recipe); coded != nil {
		kind = onlyWords
		w.write(text, coded, 0, len(text))
	}
	if len(w.payload) == 0 || w.isFull() {
		return encoded{payload: dst, err: w.err}, expansion{}
	}
	result.TextSize += result.CodedSize // so that mayBeSmallerPlain looks for repeats among coded pieces
	m := w.engine.transformed(kind, w.largest, result.Buffers)
	return encoded{method: m, payload: w.payload}, expansion{result, w.largest}
}

// firstAttempt returns the progress at an offset in a block that has streams. It leaves
// some over, so that progress still moves if the block is then tried plain.
func firstAttempt(offset int) int { return offset - offset/8 }

// expand writes the flat text of a block that has streams.
func (c *Coder) expand(w *segmentWriter, block []byte, b Block) transform.Result {
	t, r := tablesOf[transforms](c), b.recipe
	options, size := r.transformOptions(len(block)), r.segmentSize(len(block))
	if b.noStreams {
		return transform.Result{}
	}
	options.LeaveRepeats = b.leaveRepeats
	options.Price = func(text []byte) int { return c.price(text, r.coding) }
	segment, from := t.segment[:0], 0
	flush := func(to int) {
		if len(segment) > len(block) {
			w.err = cmp.Or(w.err, r.checkMemory(len(block), len(segment)))
		}
		if len(segment) > 0 && !w.isFull() {
			w.writeSized(segment, c.replaceWords(segment, r), firstAttempt(from), firstAttempt(to))
		}
		segment, from = segment[:0], to
	}
	result := t.encoder.Expand(block, b.open, options, func(text []byte, done int) bool {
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

// checkMemory refuses a segment that has outgrown its block and MemoryLimit.
func (r Recipe) checkMemory(block, segment int) error {
	if need := r.transformedMemory(block, segment); r.MemoryLimit > 0 && need > r.MemoryLimit {
		return fmt.Errorf("%w: %s", budget.ErrLimit, budget.Shortfall("the text in its streams needs", need, r.MemoryLimit))
	}
	return nil
}

// replaceWords returns nil where that does not pay.
func (c *Coder) replaceWords(text []byte, r Recipe) []byte {
	const leastLetters = 12 // with fewer, its words are chance
	if r.words == nil || cost.SampleOf(text, 1<<10).Letters < leastLetters {
		return nil
	}
	if coded, ok := tablesOf[transforms](c).wordEncoder.Encode(text, *r.words); ok && (!r.triesWords || c.wordsPay(text, coded, r.coding)) {
		return coded
	}
	return nil
}
