package codec

import (
	"math"

	"flexz/codec/internal/cost"
	"flexz/codec/internal/longmatch"
	"flexz/codec/internal/lzfg"
	"flexz/fp"
	"flexz/internal/arena"
	"flexz/lzw"
)

// This file picks the method of a block. The others only code as they are told.

// choose appends the shortest payload that it finds for a block to dst, which is empty:
// with the transforms, without them, or none.
func (c *Coder) choose(dst, text []byte, b Block) encoded {
	best, found := encoded{payload: dst}, expansion{}
	if b.recipe.HasTransforms() {
		best, found = c.encodeTransformed(dst, text, b)
	}
	if b.leaveRepeats = found.Repeated > len(best.payload)/64; b.leaveRepeats {
		best, found = c.encodeTransformed(best.payload[:0], text, b)
		dst = best.payload[:0]
	}
	switch {
	case best.err != nil:
	case best.method == Method{}:
		c.track(0, len(text), len(text))
		best = c.encodePlain(dst, text, b.recipe.coding, len(text))
	case found.Directory != nil && c.mayBeSmallerPlain(text, len(best.payload), found):
		c.track(firstAttempt(len(text)), len(text), len(text))
		if plain := c.tryPlain(text, b.recipe.coding, len(best.payload)); plain.method != (Method{}) {
			best.method, best.payload = plain.method, append(best.payload[:0], plain.payload...)
		}
	}
	if best.method.isTransformed() {
		c.Recompressed = found.Streams
	}
	return best
}

// mayBeSmallerPlain reports whether a block is worth trying without the transforms,
// which have brought it to size bytes.
func (c *Coder) mayBeSmallerPlain(block []byte, size int, found expansion) bool {
	// A short stream that repeats costs an entry each time, where it was one phrase. That
	// shows as a directory that is a good part of the payload.
	if len(found.Directory) > size/16 {
		return true
	}
	// The texts of a stream that repeats may lie in different segments.
	if found.TextSize > found.largestSegment {
		if _, repeated := entropyAround(block, c.longMatches.Find(block)); repeated > size/8 {
			return true
		}
	}
	// Deflate's writer may have done better than the engine.
	quickest, _ := NewRecipe(1, LevelConfig(1, lzw.LZFG), fp.Flexible) // which is valid
	c.track(firstAttempt(len(block)), firstAttempt(len(block)), len(block))
	return (found.Recompressed || found.Extended) && c.tryPlain(block, quickest.coding, size).method != Method{}
}

// wordsPay tries the engine on a sample from the middle of coded, which is text with its words
// replaced, and on the same part of text.
func (c *Coder) wordsPay(text, coded []byte, how coding) bool {
	// The sample flatters the words by about so many percent. It leaves out their list, and in so
	// little text the model has yet to learn the spellings.
	const sampled, flattery = 48 << 10, 5
	c.scratch = arena.Sized(c.scratch, len(text))
	inText := func(at int) int {
		n, _ := tablesOf[transforms](c).wordDecoder.Decode(c.scratch, coded[:at]) // the error is that it is short
		return n
	}
	start := len(coded) / 2
	end := min(start+sampled, len(coded))
	plain := text[inText(start):inText(end)]
	return len(plain) == 0 || 100*c.sampleSize(coded[start:end], how) < (100-flattery)*c.sampleSize(plain, how)
}

// price returns about how many bytes the engine makes of a text, by a sample from its middle.
func (c *Coder) price(text []byte, how coding) int {
	sample := text[max(len(text)-128<<10, 0)/2:][:min(len(text), 128<<10)]
	c.scratch = arena.Sized(c.scratch, len(sample))
	return int(int64(c.sampleSize(sample, how)) * int64(len(text)) / int64(len(sample)))
}

// sampleSize returns how many bytes the engine makes of a sample, in c.scratch.
func (c *Coder) sampleSize(sample []byte, how coding) int {
	j := c.newJob(how, math.MaxInt)
	j.Done = nil
	return len(how.method.row().engine.encode(c, c.scratch[:0], sample, j).payload)
}

// tryPlain is encodePlain in the memory of the segments, which are done with.
func (c *Coder) tryPlain(block []byte, how coding, limit int) encoded {
	t := tablesOf[transforms](c)
	out := c.encodePlain(arena.Sized(t.segment, limit)[:0], block, how, limit)
	t.segment = out.payload
	return out
}

// encodePlain appends the payload for text to dst, with no transforms. If that would
// take dst to limit bytes it appends nothing, and the method is the zero one.
func (c *Coder) encodePlain(dst, text []byte, how coding, limit int) encoded {
	if isNoise(text) {
		return encoded{payload: dst}
	}
	out := c.encodeOrFallBack(dst, text, c.newJob(how, limit))
	if len(out.payload) >= limit {
		return encoded{payload: out.payload[:len(dst)], err: out.err}
	}
	return out
}

// encodeOrFallBack filters text, and appends the codes of j's engine or a fallback's,
// whichever are fewer.
func (c *Coder) encodeOrFallBack(dst, text []byte, j job) encoded {
	row := j.method.row()
	if !row.hasFilters() {
		return row.engine.encode(c, dst, text, j)
	}
	plan := c.filter.Choose(text)
	dst, text = plan.Append(dst), c.filter.Apply(text, plan)
	j.long = c.longMatches.Find(text)
	best := row.engine.encode(c, dst, text, j)

	fresh, repeated := entropyAround(text, j.long)
	for how, f := range j.fallbacks {
		size := len(best.payload) - len(dst)
		nearEntropy := size > fresh-fresh/32 // so the engine has learned next to nothing
		mayHaveMissedRepeats := repeated > size/4 && how.effort.Cuts != lzfg.LiteralsOnly
		worthTrying := nearEntropy || mayHaveMissedRepeats
		if f.leastRatio > 0 {
			worthTrying = size < len(text)/f.leastRatio
		}
		if !worthTrying {
			continue
		}
		retry := c.newJob(how, size)
		retry.long, retry.Done = j.long, nil
		other := how.method.row().engine.encode(c, arena.Sized(c.scratch, min(size, len(text)))[:0], text, retry)
		c.scratch = other.payload
		if len(other.payload) < size {
			best.method, best.payload = other.method, append(best.payload[:len(dst)], other.payload...)
		}
	}
	return best
}

// entropyAround estimates the bytes that single letters would cost, outside the
// matches and within them.
func entropyAround(text []byte, long []longmatch.Match) (fresh, repeated int) {
	const pieceSize = 1 << 16
	for start := 0; start < len(text); start += pieceSize {
		end, covered := min(start+pieceSize, len(text)), 0
		for ; len(long) > 0 && long[0].Start < end; long = long[1:] {
			covered += min(long[0].End, end) - max(long[0].Start, start)
			if long[0].End > end {
				break
			}
		}
		// A sample errs on the low side.
		sample := cost.SampleOf(text[start:end], 1<<10)
		letter := cost.Entropy(sample.Counts[:]) / sample.Size
		fresh, repeated = fresh+letter*(end-start-covered)/(8*cost.Bit), repeated+letter*covered/(8*cost.Bit)
	}
	return fresh, repeated
}
