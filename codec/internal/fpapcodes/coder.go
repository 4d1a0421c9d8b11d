// Package fpapcodes is the engine of methods 4 and 5, which write fpap's code numbers
// phased-in or ranked. Every phrase is a piece of the text so far, so its decoder
// keeps only a start and a length for each code.
package fpapcodes

import (
	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/fingerprint"
	"flexz/internal/arena"
	"flexz/lzw"
)

// A Coder keeps its tables from one text to the next. The zero value is ready.
type Coder struct {
	parser  fingerprint.Parser
	decoder decoder
	ranks   []byte // the range-coded part of a ranked payload, which goes last
}

// parse passes the phrases to write, which returns the payload's size so far, or a
// little less. It counts them.
func (c *Coder) parse(text []byte, job codes.Job, write func([]fingerprint.Phrase) int) (count int) {
	c.parser.Parse(text, job.Config, fingerprint.Cuts(job.Parser), func(phrases []fingerprint.Phrase) bool {
		size := write(phrases)
		count += len(phrases)
		job.Done.Add(fingerprint.Length(phrases))
		return size < job.Limit
	})
	return count
}

// EncodePhased appends the payload for text to dst, and counts its codes.
func (c *Coder) EncodePhased(dst, text []byte, job codes.Job) (payload []byte, count int) {
	w := bitio.NewWriter(dst)
	count = c.parse(text, job, func(phrases []fingerprint.Phrase) int {
		for _, p := range phrases {
			w.WritePhased(p.Code, p.Range)
		}
		return w.Len()
	})
	return w.Bytes(), count
}

// DecodePhased fills text from payload. It returns how many bytes are right even if
// that was cut short.
func (c *Coder) DecodePhased(text, payload []byte, config lzw.Config) (decided int, err error) {
	r, d := bitio.NewReader(payload), &c.decoder
	for d.start(text, config); !d.done(); {
		code := r.ReadPhased(uint32(d.Codes))
		if r.Unread() < 0 {
			break
		}
		if err := d.decode(code); err != nil {
			return d.Current, err
		}
	}
	return d.Current, codes.CheckEnd(r.Unread())
}

// Release gives the memory of the decoder's tables back.
func (c *Coder) Release() {
	arena.Release(c.decoder.lengths)
	arena.Release(c.decoder.starts)
	c.decoder = decoder{}
}
