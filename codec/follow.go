package codec

import "flexz/codec/internal/transform"

// A carry brings one block the streams that are open at the end of the one before.
type carry chan *transform.Carry

// A relay joins a block to its neighbours.
type relay struct {
	from, to carry

	// What Follow has found:
	open      *transform.Carry
	noStreams bool
}

// Next returns the recipe for the next block of an input, and moves r past that.
// With Recompress a stream may then go on from one block into the next, though each is
// still decoded alone. Each such recipe must be given to Follow.
func (r *Recipe) Next(last bool) Recipe {
	block := *r
	r.relay.from = nil
	if r.Recompress && r.hasTransforms() && !last {
		r.relay.from = make(carry, 1)
		block.relay.to = r.relay.from
	}
	return block
}

// A Span is where a stream lies in a block, and about how many of its bytes
// recompression saves. That gain is lost if the stream is cut apart.
type Span = transform.Span

// Follow waits until the call for the block before is done, which is far quicker than
// Encode. It returns the recipe to encode text with. Unless the block is the last it also
// returns its streams, which are valid until the next call.
func (c *Coder) Follow(text []byte, r Recipe) (Recipe, []Span) {
	var streams []Span
	if r.relay.from != nil {
		r.relay.open = <-r.relay.from
	}
	if r.relay.to != nil {
		var open *transform.Carry
		open, streams = onDemand(&c.transforms).encoder.Follow(text, r.relay.open, r.transformOptions(len(text)))
		r.relay.to <- open
		r.relay.noStreams = len(streams) == 0
	}
	return r, streams
}
