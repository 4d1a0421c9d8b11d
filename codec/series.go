package codec

import (
	"iter"

	"flexz/codec/internal/transform"
)

// A carry brings one block the streams that are open at the end of the one before.
type carry chan *transform.Carry

// A series is a block's place among others.
type series struct {
	from, to carry

	// What Follow has found:
	open      *transform.Carry
	noStreams bool
}

// Next returns the recipe for the next of a series of blocks, and moves r past that.
// With Recompress a stream may then go on from one block into the next, though each is
// still decoded alone. Each such recipe must be given to Follow.
func (r *Recipe) Next(last bool) Recipe {
	block := *r
	r.series.from = nil
	if r.Recompress && r.hasTransforms() && !last {
		r.series.from = make(carry, 1)
		block.series.to = r.series.from
	}
	return block
}

// Follow waits until the call for the block before is done, which is far quicker than
// Encode. It returns the recipe to encode text with. Unless the block is the last it also
// yields where each stream starts and ends, as those are lost if they are cut apart.
func (c *Coder) Follow(text []byte, r Recipe) (Recipe, iter.Seq2[int, int]) {
	var streams []transform.Span
	if r.series.from != nil {
		r.series.open = <-r.series.from
	}
	if r.series.to != nil {
		var open *transform.Carry
		open, streams = onDemand(&c.transforms).encoder.Follow(text, r.series.open, r.transformOptions(len(text)))
		r.series.to <- open
		r.series.noStreams = len(streams) == 0
	}
	return r, func(yield func(start, end int) bool) {
		for _, s := range streams {
			if !yield(s.Start, s.End) {
				return
			}
		}
	}
}
