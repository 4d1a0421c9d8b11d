package codec

import (
	"cmp"

	"flexz/codec/internal/chosen"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/lzfg"
	"flexz/codec/internal/partition"
	"flexz/internal/fields"
	"flexz/lzw"
)

// bytesEngine takes long repeats out of a text, gives what is compressed already to lzfg, and
// has the byte model spell the rest. docs/bytes.md lays out the payload.
type bytesEngine struct{}

// denseBits is the size of the lists for the dense bytes, which is part of the format.
const denseBits = 22

func (bytesEngine) encode(c *Coder, dst, text []byte, j job) encoded {
	p := tablesOf[partition.Partition](c)
	list := p.Split(nil, text, j.long, true)
	var denseCode, modelledCode []byte
	if len(p.Dense) > 0 {
		options := lzfg.Options{Coding: lzfg.Adaptive, Effort: defaultLZFG.effort, ListBits: denseBits, MostListBits: denseBits, Limit: j.Limit}
		denseCode, _ = tablesOf[lzfgTables](c).Encode(make([]byte, 0, len(p.Dense)+len(p.Dense)/16), p.Dense, options, nil)
		if len(denseCode) < len(p.Dense)-len(p.Dense)/16 { // so they were not compressed already
			list, denseCode = p.Split(nil, text, j.long, false), nil
		}
	}
	if len(p.Modelled) > 0 {
		c.progress.Size = len(p.Modelled)
		modelledCode = tablesOf[chosen.ByteCoder](c).Encode(nil, p.Modelled, j.Job, j.model)
	}
	return encoded{method: j.method, payload: p.Interleave(append(dst, list...), denseCode, modelledCode)}
}

func (bytesEngine) decode(c *Coder, text, payload []byte, config lzw.Config) (int, error) {
	p, in := tablesOf[partition.Partition](c), fields.Reader{Rest: payload}
	if err := p.Parse(&in, text); err != nil {
		return 0, err
	}
	denseCode, modelledCode := p.Codes(&in)
	var dense, modelled int
	var denseErr error
	modelErr := codes.CheckEnd(len(modelledCode)) // unless there is something to decode
	if len(p.Dense) > 0 {
		dense, denseErr = tablesOf[lzfgTables](c).decode(p.Dense, denseCode, lzfg.Adaptive, denseBits, len(p.Dense))
	}
	if len(p.Modelled) > 0 {
		c.progress.Size = len(p.Modelled)
		wanted := enough(len(p.Modelled), c.wanted, len(text), func(n int) int { return p.Decided(len(p.Dense), n) })
		modelled, modelErr = tablesOf[chosen.ByteCoder](c).Decode(p.Modelled, modelledCode, config.Bits, wanted, &c.progress)
	}
	p.Join(text)
	return p.Decided(dense, modelled), cmp.Or(denseErr, modelErr, in.Err)
}

func (bytesEngine) memory(how coding, size int) (encoding, decoding int64) {
	encoding, decoding = chosen.ByteMemory(size, how.method.bits())
	return encoding + partition.Memory(size) + defaultLZFG.effort.EncoderMemory(size), decoding + partition.Memory(size) + lzfg.DecoderMemory(size, denseBits)
}
