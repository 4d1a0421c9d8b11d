// Package textbook is the engine of methods 1 to 3: lzw, lz78 and fpa with phased-in
// codes, and for lz78 a literal after each. It works in passes where it can and with
// the trie pair otherwise, and the codes are the same either way.
package textbook

import (
	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/fp"
	"flexz/internal/passes"
	"flexz/lzw"
)

// A Coder keeps its tables from one text to the next. The zero value is ready.
type Coder struct {
	parser  passes.Parser
	builder passes.Builder
}

// progressEvery is how many codes pass between updates of Done, which are slow.
const progressEvery = 1 << 10

// Encode appends the payload for text to dst, and counts its codes.
func (c *Coder) Encode(dst, text []byte, job codes.Job) (payload []byte, count int, err error) {
	w, literals := bitio.NewWriter(dst), job.Config.Kind == lzw.LZ78
	write := func(cuts []passes.Cut) bool {
		for _, cut := range cuts {
			w.WritePhased(cut.Value, cut.Range)
			if literals {
				w.Write(uint32(text[cut.End-1]), 8)
			}
		}
		if len(cuts) > 0 {
			count += len(cuts)
			job.Done.Store(int64(cuts[len(cuts)-1].End))
		}
		return w.Len() < job.Limit
	}
	if parsed := c.parser.Run(text, job.Config, job.Parser == fp.Greedy, write); !parsed {
		err = job.Parser.Run(text, job.Config, fp.Observer{Phrase: func(p fp.Phrase) {
			write([]passes.Cut{{End: uint32(p.End), Value: uint32(p.Code.Value), Range: uint32(p.Code.Range)}})
		}})
	}
	return w.Bytes(), count, err
}

// Decode fills text from payload, and keeps its length so far in done. It returns how
// many bytes are right even if the payload was cut short.
func (c *Coder) Decode(text, payload []byte, config lzw.Config, done *codes.Progress) (decided int, err error) {
	r := codes.PhasedReader{Reader: bitio.NewReader(payload)}
	if started := c.builder.Start(text, config); started {
		decided, err = c.replay(&r.Reader, len(text), config.Kind == lzw.LZ78, done)
		c.builder.Start(nil, config) // so that it holds on to no text
	} else {
		decided, err = codes.Decode(text, config, &r, &r.Reader, done)
	}
	if err != nil && r.Unread() >= 0 {
		return decided, err
	}
	return decided, codes.CheckEnd(r.Unread())
}

func (c *Coder) replay(r *bitio.Reader, size int, literals bool, done *codes.Progress) (decided int, err error) {
	const longestCode = 5 // bytes, with its literal
	b := &c.builder
	for decided < size {
		// Only a batch of one code can run past the end, so the others need no check.
		batch := min(max(r.Unread()/longestCode, 1), progressEvery)
		for i := 0; i < batch && b.Len() < size; i++ {
			value, literal := r.ReadPhased(uint32(b.Range())), uint32(0)
			if literals {
				literal = r.Read(8)
			}
			if err := b.Decode(int(value), byte(literal)); err != nil {
				return decided, err
			}
		}
		if r.Unread() < 0 {
			break
		}
		decided = b.Len()
		done.Store(int64(decided))
	}
	return decided, nil
}

// Release gives the memory of Decode's tables back.
func (c *Coder) Release() { c.builder.Release() }
