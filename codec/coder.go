package codec

import (
	"fmt"
	"sync/atomic"

	"flexz/codec/internal/chosen"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/filter"
	"flexz/codec/internal/fixedmodel"
	"flexz/codec/internal/fpapcodes"
	"flexz/codec/internal/longmatch"
	"flexz/codec/internal/lzfg"
	"flexz/codec/internal/textbook"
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

	progress   codes.Progress
	transforms *transforms
	textbook   textbook.Coder
	fpap       fpapcodes.Coder
	fixed      *fixedmodel.Model
	chosen     *chosen.Coder

	scratch     []byte // for a fallback's payload
	filter      filter.Filter
	longMatches longmatch.Finder
	lzfgEncoder lzfg.Encoder
	lzfgDecoder lzfg.Decoder
}

// Encode codes text, which has at most MaxBlock bytes, in buffer's memory.
// The Method is the recipe's, that with transforms, or a simpler one that does better.
// It is the zero one, with no payload, if text is better stored.
func (c *Coder) Encode(buffer, text []byte, r Recipe) (m Method, payload []byte, err error) {
	buffer, c.Recompressed = arena.Sized(buffer, len(text))[:0], 0
	switch {
	case len(text) > MaxBlock:
		return m, buffer, fmt.Errorf("a block has at most %d bytes, not %d", MaxBlock, len(text))
	case len(text) == 0:
		return m, buffer, nil
	}
	if r.hasTransforms() {
		out, ok := c.encodeTransformed(buffer, text, r)
		if ok {
			return out.method, out.payload, out.err
		}
	}
	c.track(0, len(text), len(text))
	out := c.encodePlain(buffer, text, r, len(text))
	return out.method, out.payload, out.err
}

// encodePlain appends the payload for text to dst, with no transforms. If that would
// take dst to limit bytes it appends nothing, and the method is the zero one.
func (c *Coder) encodePlain(dst, text []byte, r Recipe, limit int) encoded {
	if isNoise(text) {
		return encoded{payload: dst}
	}
	out := r.method.family().encode(c, dst, text, c.newJob(r, limit))
	if len(out.payload) >= limit {
		return encoded{payload: out.payload[:len(dst)], err: out.err}
	}
	return out
}

// newJob returns a job whose payload may be left unfinished once it has limit bytes.
func (c *Coder) newJob(r Recipe, limit int) job {
	return job{recipe: r, Job: codes.Job{Config: r.method.config(), Parser: r.parser, Limit: limit, Done: &c.progress, SpareThread: &c.SpareThread}}
}

// track has Done follow a text of size bytes, which stands for the bytes from to to of
// the block.
func (c *Coder) track(from, to, size int) {
	c.progress = codes.Progress{Done: &c.Done, From: from, To: to, Size: size}
}

// Decode fills text from payload.
func (c *Coder) Decode(text, payload []byte, m Method) error {
	_, err := c.decode(text, payload, m)
	return err
}

func (c *Coder) decode(text, payload []byte, m Method) (decided int, err error) {
	if err := m.Validate(len(text)); err != nil {
		return 0, err
	}
	if len(text) == 0 {
		return 0, codes.CheckEnd(len(payload))
	}
	c.track(0, len(text), len(text))
	return m.family().decode(c, text, payload, m)
}

// DecodeStart is Decode for a payload that was cut short. It returns how many bytes at
// the front of text the first bytes of the payload decide. text has the block's full
// size, and the rest of it is left with any contents.
//
// A range coder's last bytes cannot be told from ones that were cut, so even a whole
// payload may decide less than Decode gives.
func (c *Coder) DecodeStart(text, payload []byte, m Method) int {
	decided, _ := c.decode(text, payload, m) // the error is that it is short
	return decided
}

// Release gives the memory of Decode's tables back to the system, without waiting
// for the garbage collector. The Coder stays ready for use.
func (c *Coder) Release() {
	c.textbook.Release()
	c.fpap.Release()
	c.lzfgDecoder.Release()
	if c.fixed != nil {
		c.fixed.Release()
	}
	if c.chosen != nil {
		c.chosen.Release()
	}
	if c.transforms != nil {
		c.transforms.release()
	}
	c.fixed, c.chosen, c.transforms = nil, nil, nil
}

// onDemand returns *engine, which is too large to be made before it is needed.
func onDemand[T any](engine **T) *T {
	if *engine == nil {
		*engine = new(T)
	}
	return *engine
}
