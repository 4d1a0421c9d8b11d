package codec

import (
	"flexz/codec/internal/transform"
	"flexz/codec/internal/transform/jpeg"
)

// A Sequence is the state that passes from each block of an input to the next. With
// Recompress a stream may go on across their edge, though each is still decoded alone.
// One that has only its Recipe set is at the start of an input.
type Sequence struct {
	Recipe Recipe
	open   handover // to the next block
}

// A handover brings one block the streams that are open at the end of the one before.
type handover chan *transform.Carry

// A Block is one block's place in a Sequence.
type Block struct {
	recipe   Recipe
	from, to handover

	// What follow has found:
	open      *transform.Carry // at the block's start
	noStreams bool

	leaveRepeats bool // see transform.Options
}

// Next returns the next block. Each must be given to EncodeBlock, and those calls must
// start in the same order.
func (s *Sequence) Next(last bool) Block {
	b := Block{recipe: s.Recipe, from: s.open}
	if s.Recipe.Recompress && s.Recipe.HasTransforms() && !last {
		b.to = make(handover, 1)
	}
	s.open = b.to
	return b
}

// BlockEnd returns how much of a full block's text is best given to Next. The scans of a
// progressive JPEG predict one another, so one that would cross the edge starts the next block.
func (s *Sequence) BlockEnd(text []byte) int {
	const leastShare = 32 // of a block
	if s.Recipe.HasTransforms() && s.Recipe.transformOptions(len(text)).Extends() {
		if start := jpeg.Unfinished(text); start > len(text)/leastShare {
			return start
		}
	}
	return len(text)
}

// A Span is where a stream lies in a block, and about how many of its bytes
// recompression saves. That gain is lost if the stream is cut apart.
type Span = transform.Span

// follow waits for the streams that the block before leaves open, and hands on those that
// text does. That takes only a quick scan, so blocks are still encoded side by side. Unless
// the block is the last it returns its streams, which are valid until the next call.
func (c *Coder) follow(text []byte, b *Block) (streams []Span) {
	if b.from != nil {
		b.open = <-b.from
	}
	if b.to != nil {
		var open *transform.Carry
		open, streams = tablesOf[transforms](c).encoder.Follow(text, b.open, b.recipe.transformOptions(len(text)))
		b.to <- open
		b.noStreams = len(streams) == 0
	}
	return streams
}

// Next returns the recipe for the next block of an input, which must be given to Follow.
// It does the work of a Sequence, which is the simpler to use.
func (r *Recipe) Next(last bool) Recipe {
	s := Sequence{Recipe: *r}
	if r.block != nil {
		s.Recipe.block, s.open = nil, r.block.to
	}
	r.block = new(s.Next(last))
	return *r
}

// Follow is the first half of EncodeBlock, for a recipe from Next. It returns the block's
// streams, and the recipe to give to Encode.
func (c *Coder) Follow(text []byte, r Recipe) (Recipe, []Span) {
	r.block = new(r.asBlock())
	return r, c.follow(text, r.block)
}

// asBlock returns a block that is alone, unless r is from Next.
func (r Recipe) asBlock() (b Block) {
	if r.block != nil {
		b = *r.block
	}
	b.recipe = r
	return b
}
