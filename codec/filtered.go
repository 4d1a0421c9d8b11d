package codec

import (
	"flexz/codec/internal/cost"
	"flexz/codec/internal/filter"
	"flexz/codec/internal/longmatch"
	"flexz/codec/internal/lzfg"
	"flexz/internal/arena"
	"flexz/lzw"
)

// filtered puts the filters around an engine: a payload is a list of filters and
// then the engine's codes of the filtered text.
//
// A learning coder pays for its guesses where there is nothing to learn, as in
// random letters, and the path model overlooks long repeats of those. So a block
// that comes out poorly is also tried with a lower level's method.
type filtered struct{ engine family }

func (f filtered) encode(c *Coder, dst, text []byte, j job) encoded {
	plan := c.filter.Choose(text)
	dst, text = plan.Append(dst), c.filter.Apply(text, plan)
	j.long = c.longMatches.Find(text)
	best := f.engine.encode(c, dst, text, j)

	fresh, repeated := entropyAround(text, j.long)
	for _, fallback := range j.recipe.fallbacks() {
		size := len(best.payload) - len(dst)
		nearEntropy := size > fresh-fresh/32
		mayHaveMissedRepeats := repeated > size/4 && fallback.effort.Cuts != lzfg.LiteralsOnly
		if !nearEntropy && !mayHaveMissedRepeats {
			continue
		}
		retry := c.newJob(fallback, size)
		retry.long, retry.Done = j.long, nil
		other := fallback.method.family().(filtered).engine.encode(c, arena.Sized(c.scratch, min(size, len(text)))[:0], text, retry)
		c.scratch = other.payload
		if len(other.payload) < size {
			best.method, best.payload = other.method, append(best.payload[:len(dst)], other.payload...)
		}
	}
	return best
}

func (f filtered) decode(c *Coder, text, payload []byte, m Method) (int, error) {
	plan, payload, err := filter.Parse(payload, len(text))
	if err != nil {
		return 0, err
	}
	decided, err := f.engine.decode(c, text, payload, m)
	c.filter.Undo(text, plan)
	return plan.Decided(decided), err
}

func (f filtered) memory(r Recipe, size int) (encoding, decoding int64) {
	const copies = 2 // the filtered text, and a fallback's payload
	encoding, decoding = f.engine.memory(r, size)
	return encoding + 2*filter.Memory(size) + longmatch.Memory(size) + copies*int64(size), decoding + filter.Memory(size)
}

// fallbacks returns the recipes, all of lzfg, that may do better on a poor block.
func (r Recipe) fallbacks() (recipes []Recipe) {
	if !r.hasFilters() {
		return nil
	}
	if r.method.config().Kind != lzw.LZFG {
		const level = 5
		r, _ = NewRecipe(level, LevelConfig(level, lzw.LZFG), r.parser) // which is valid
		recipes = append(recipes, r)
	}
	r.method[0], r.effort = byte(huffmanLZFG), lzfg.Effort{Cuts: lzfg.LiteralsOnly}
	return append(recipes, r)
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
