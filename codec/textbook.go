package codec

import (
	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/fp"
	"flexz/lzw"
)

// The textbook dictionaries lzw, lz78 and fpa have phased-in codes, and lz78 a
// literal after each.

// progressEvery is how many codes pass between updates of Done, which are slow.
const progressEvery = 1 << 10

func (c *Coder) encodeTextbook(dst, text []byte, config lzw.Config, parser fp.Parser, limit int) (payload []byte, count int, err error) {
	w, literals := bitio.NewWriter(dst), config.Kind == lzw.LZ78
	inPasses := c.passes.Run(parser, text, config, func(cuts []fp.Cut) bool {
		for _, cut := range cuts {
			if w.WritePhased(cut.Value, cut.Range); literals {
				w.Write(uint32(text[cut.End-1]), 8)
			}
		}
		if count += len(cuts); len(cuts) > 0 {
			c.Done.Store(int64(cuts[len(cuts)-1].End))
		}
		return w.Len() < limit
	})
	if inPasses {
		return w.Bytes(), count, nil
	}
	err = parser.Run(text, config, fp.Observer{Phrase: func(p fp.Phrase) {
		if w.WritePhased(uint32(p.Code.Value), uint32(p.Code.Range)); literals {
			w.Write(uint32(p.Code.Literal), 8)
		}
		if count++; count%progressEvery == 0 {
			c.Done.Store(int64(p.End))
		}
	}})
	return w.Bytes(), count, err
}

func (c *Coder) decodeTextbook(text, payload []byte, config lzw.Config) (err error) {
	r := codes.PhasedReader{Reader: bitio.NewReader(payload)}
	if quick := c.builder.Start(text, config); quick {
		err = c.replay(&r.Reader, len(text), config.Kind == lzw.LZ78)
		c.builder.Start(nil, config) // so that it holds on to no text
	} else {
		err = codes.Decode(text, config, &r, &c.Done)
	}
	if err != nil && r.Unread() >= 0 {
		return err
	}
	return codes.CheckEnd(r.Unread())
}

func (c *Coder) replay(r *bitio.Reader, size int, literals bool) error {
	b := &c.builder
	for b.Len() < size && r.Unread() >= 0 {
		for i := 0; i < progressEvery && b.Len() < size; i++ {
			value, literal := r.ReadPhased(uint32(b.Range())), uint32(0)
			if literals {
				literal = r.Read(8)
			}
			if err := b.Decode(int(value), byte(literal)); err != nil {
				return err
			}
		}
		c.Done.Store(int64(b.Len()))
	}
	return nil
}
