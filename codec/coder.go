package codec

import (
	"fmt"
	"sort"
	"sync/atomic"

	"flexz/codec/internal/codes"
	"flexz/codec/internal/filter"
	"flexz/codec/internal/longmatch"
	"flexz/internal/arena"
)

// A Coder does one block at a time and keeps its tables between them. The zero
// value is ready.
type Coder struct {
	// SpareThread lets Encode use a second thread, from the moment that any
	// goroutine sets it. The bytes are the same.
	SpareThread atomic.Bool
	// Done is how many bytes of the text are behind Encode or Decode. Any goroutine
	// may watch it, and the quickest decoders leave it alone.
	Done atomic.Int64
	// Recompressed is how many Deflate streams the last Encode began to recompress.
	Recompressed int

	progress    codes.Progress
	wanted      int        // of the text that an engine is decoding
	tables      []releaser // of the engines and the transforms that have been used
	scratch     []byte     // for a fallback's payload
	filter      filter.Filter
	longMatches longmatch.Finder
}

type releaser interface{ Release() }

// tablesOf returns c's tables of a type. They are too large to be made before they are needed.
func tablesOf[T any, P interface {
	*T
	releaser
}](c *Coder) P {
	for _, tables := range c.tables {
		if found, ok := tables.(P); ok {
			return found
		}
	}
	made := P(new(T))
	c.tables = append(c.tables, made)
	return made
}

// Release gives the memory of Decode's tables back to the system, without waiting
// for the garbage collector. The Coder stays ready for use.
func (c *Coder) Release() {
	for _, tables := range c.tables {
		tables.Release()
	}
	c.tables = nil
}

// Encode codes text, which has at most MaxBlock bytes, in buffer's memory.
// The Method is the recipe's, that with transforms, or a simpler one that does better.
// It is the zero one, with no payload, if text is better stored.
func (c *Coder) Encode(buffer, text []byte, r Recipe) (m Method, payload []byte, err error) {
	return c.encode(buffer, text, r.asBlock())
}

// EncodeBlock is Encode for a block of a Sequence. It tells fresh where the streams in text
// lie, unless the block is the last, and encodes the bytes that fresh returns. Those are text
// less whatever the caller stores in another way.
func (c *Coder) EncodeBlock(buffer, text []byte, b Block, fresh func(streams []Span) []byte) (m Method, payload []byte, err error) {
	text = fresh(c.follow(text, &b))
	return c.encode(buffer, text, b)
}

func (c *Coder) encode(buffer, text []byte, b Block) (Method, []byte, error) {
	c.Recompressed = 0
	switch {
	case len(text) > MaxBlock:
		return Method{}, buffer[:0], fmt.Errorf("a block has at most %d bytes, not %d", MaxBlock, len(text))
	case len(text) == 0:
		return Method{}, buffer[:0], nil
	}
	best := c.choose(arena.Sized(buffer, len(text))[:0], text, b)
	return best.method, best.payload, best.err
}

// newJob returns a job whose payload may be left unfinished once it has limit bytes.
func (c *Coder) newJob(how coding, limit int) job {
	return job{coding: how, Job: codes.Job{Config: how.method.config(), Parser: how.parser, Limit: limit, Done: &c.progress, SpareThread: &c.SpareThread}}
}

// track has Done follow a text of size bytes, which stands for the bytes from to to of
// the block.
func (c *Coder) track(from, to, size int) {
	c.progress = codes.Progress{Done: &c.Done, From: from, To: to, Size: size}
}

// Decode fills text from payload.
func (c *Coder) Decode(text, payload []byte, m Method) error {
	_, err := c.decode(text, payload, m, len(text))
	return err
}

// DecodeStart is Decode for a payload that was cut short. It returns how many bytes at
// the front of text the first bytes of the payload decide. text has the block's full
// size, and the rest of it is left with any contents.
//
// A range coder's last bytes cannot be told from ones that were cut, so even a whole
// payload may decide less than Decode gives.
func (c *Coder) DecodeStart(text, payload []byte, m Method) int {
	decided, _ := c.decode(text, payload, m, len(text)) // the error is that it is short
	return decided
}

// DecodeUpTo is Decode for a caller that needs only text[:wanted]. With the levels' own
// methods it stops soon after that, and so sees no fault in the rest.
func (c *Coder) DecodeUpTo(text, payload []byte, m Method, wanted int) error {
	if wanted < len(text) {
		if decided, _ := c.decode(text, payload, m, wanted); decided >= wanted { // the error is that it stopped
			return nil
		}
	}
	return c.Decode(text, payload, m) // if only since the guess at the words' share was too low
}

// enough returns how many of a stage's size bytes decide the first wanted of the all that it yields.
func enough(size, wanted, all int, decided func(n int) int) int {
	if wanted == all {
		return size
	}
	return sort.Search(size, func(n int) bool { return decided(n) >= wanted })
}

func (c *Coder) decode(text, payload []byte, m Method, wanted int) (decided int, err error) {
	switch err := m.Validate(len(text)); {
	case err != nil:
		return 0, err
	case len(text) == 0:
		return 0, codes.CheckEnd(len(payload))
	case m.isTransformed():
		return c.decodeTransformed(text, payload, m, wanted)
	}
	c.track(0, len(text), len(text))
	return c.decodePlain(text, payload, m, wanted)
}

// decodePlain is for a method without transforms. Its payload is a list of filters, if it
// has those, and then the engine's codes of the filtered text.
func (c *Coder) decodePlain(text, payload []byte, m Method, wanted int) (decided int, err error) {
	var plan filter.Plan
	if m.row().hasFilters() {
		if plan, payload, err = filter.Parse(payload, len(text)); err != nil {
			return 0, err
		}
	}
	c.wanted = enough(len(text), wanted, len(text), plan.Decided)
	decided, err = m.row().engine.decode(c, text, payload, m.config())
	c.filter.Undo(text, plan)
	return plan.Decided(decided), err
}
