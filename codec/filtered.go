package codec

import (
	"sync/atomic"

	"flexz/codec/internal/cost"
	"flexz/codec/internal/longmatch"
	"flexz/codec/internal/lzfg"
	"flexz/internal/arena"
	"flexz/lzw"
)

// From method 9 on, a payload is a list of filters and then the codes of the
// filtered text.
//
// A learning coder pays for its guesses where there is nothing to learn, as in
// random letters, and the path model overlooks long repeats of those. So a block
// that comes out poorly is also tried with a lower level's method.

// encodeFiltered appends the smallest payload that it finds to dst. It may leave
// that unfinished once it has limit bytes.
func (c *Coder) encodeFiltered(dst, text []byte, r Recipe, limit int) (Method, []byte) {
	plan := c.filter.Choose(text)
	dst, text = plan.Append(dst), c.filter.Apply(text, plan)
	long := c.longMatches.Find(text)
	best, payload := c.encodeCodes(dst, text, long, r, limit, &c.Done)

	fresh, repeated := entropyAround(text, long)
	for _, fallback := range r.fallbacks() {
		size := len(payload) - len(dst)
		nearEntropy := size > fresh-fresh/32
		mayHaveMissedRepeats := repeated > size/4 && fallback.effort.Cuts != lzfg.Singly
		if !nearEntropy && !mayHaveMissedRepeats {
			continue
		}
		var m Method
		c.scratch = arena.Sized(c.scratch, min(size, len(text)))[:0]
		m, c.scratch = c.encodeCodes(c.scratch, text, long, fallback, size, new(atomic.Int64))
		if len(c.scratch) < size {
			best, payload = m, append(payload[:len(dst)], c.scratch...)
		}
	}
	return best, payload
}

func (c *Coder) encodeCodes(dst, text []byte, long []longmatch.Match, r Recipe, limit int, done *atomic.Int64) (Method, []byte) {
	m := r.method
	if m.config().Kind == lzw.FPAP {
		return m, c.encodeChosen(dst, text, r, limit)
	}
	job := lzfg.Job{Coding: m.coding(), Effort: r.effort, ListBits: m.config().Bits, MostListBits: r.mostListBits, Long: long, Limit: limit}
	payload, listBits := c.lzfgEncoder.Encode(dst, text, job, done)
	return m.withBits(listBits), payload
}

// fallbacks returns the recipes that may do better on a poor block.
func (r Recipe) fallbacks() (recipes []Recipe) {
	switch n := r.method.number(); {
	case n < huffmanLZFG:
		return nil
	case n >= chosen2FPAP:
		const level = 5
		r, _ = NewRecipe(level, LevelConfig(level, lzw.LZFG), r.parser) // which is valid
		recipes = append(recipes, r)
	}
	r.method[0], r.effort = byte(huffmanLZFG), lzfg.Effort{Cuts: lzfg.Singly}
	return append(recipes, r)
}

// entropyAround estimates the bytes that single letters would cost, outside the
// matches and within them.
func entropyAround(text []byte, long []longmatch.Match) (fresh, repeated int) {
	const pieceSize = 1 << 16
	for start := 0; start < len(text); start += pieceSize {
		end, covered := min(start+pieceSize, len(text)), 0
		for ; len(long) > 0 && long[0].Start < end; long = long[1:] {
			if covered += min(long[0].End, end) - max(long[0].Start, start); long[0].End > end {
				break
			}
		}
		letter := letterCost(text[start:end])
		fresh, repeated = fresh+letter*(end-start-covered)/(8*cost.Bit), repeated+letter*covered/(8*cost.Bit)
	}
	return fresh, repeated
}

// letterCost estimates the entropy of a letter of text, which is not empty. It goes
// by a sample of about a thousand, and so errs on the low side.
func letterCost(text []byte) int {
	var counts [256]uint32
	samples := 0
	for at, step := 0, len(text)>>10|1; at < len(text); at += step {
		counts[text[at]]++
		samples++
	}
	return cost.Entropy(counts[:]) / samples
}
