package codec

import (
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

	textbook textbook.Coder
	fpap     fpapcodes.Coder
	fixed    *fixedmodel.Model
	chosen   *chosen.Coder

	scratch     []byte // for a fallback's payload
	filter      filter.Filter
	longMatches longmatch.Finder
	lzfgEncoder lzfg.Encoder
	lzfgDecoder lzfg.Decoder
}

// Encode codes text, which is not empty and fits the recipe, in buffer's memory.
// The Method is the recipe's, or a simpler one that does better. It is the zero
// one, with no payload, if text is better stored.
func (c *Coder) Encode(buffer, text []byte, r Recipe) (m Method, payload []byte, err error) {
	if isNoise(text) {
		return Method{}, buffer[:0], nil
	}
	out := r.method.family().encode(c, arena.Sized(buffer, len(text))[:0], text, c.newJob(r, len(text)))
	if len(out.payload) >= len(text) {
		return Method{}, out.payload[:0], out.err
	}
	return out.method, out.payload, out.err
}

// newJob returns a job whose payload may be left unfinished once it has limit bytes.
func (c *Coder) newJob(r Recipe, limit int) job {
	return job{recipe: r, Job: codes.Job{Config: r.method.config(), Parser: r.parser, Limit: limit, Done: &c.Done, SpareThread: &c.SpareThread}}
}

// Decode fills text, which is not empty, from payload. m is valid for its size.
func (c *Coder) Decode(text, payload []byte, m Method) error {
	_, err := m.family().decode(c, text, payload, m)
	return err
}

// DecodeStart is Decode for a payload that was cut short. It returns how many bytes at
// the front of text the first bytes of the payload decide. text has the block's full
// size, and the rest of it is left with any contents.
//
// A range coder's last bytes cannot be told from ones that were cut, so even a whole
// payload may decide less than Decode gives.
func (c *Coder) DecodeStart(text, payload []byte, m Method) int {
	decided, _ := m.family().decode(c, text, payload, m) // the error is that it is short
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
	c.fixed, c.chosen = nil, nil
}

// onDemand returns *engine, which is too large to be made before it is needed.
func onDemand[T any](engine **T) *T {
	if *engine == nil {
		*engine = new(T)
	}
	return *engine
}
