package codec

import (
	"cmp"
	"slices"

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
	dst = p.Split(dst, text, j.long)
	if len(p.Dense) > 0 {
		options := lzfg.Options{Coding: lzfg.Adaptive, Effort: defaultLZFG.effort, ListBits: denseBits, MostListBits: denseBits, Limit: j.Limit}
		start := len(dst)
		dst, _ = tablesOf[lzfgTables](c).Encode(dst, p.Dense, options, nil)
		dst = slices.Insert(dst, start, fields.AppendInt(nil, len(dst)-start)...)
	}
	if len(p.Modelled) > 0 {
		c.progress.Size = len(p.Modelled)
		dst = tablesOf[chosen.ByteCoder](c).Encode(dst, p.Modelled, j.Job, j.model)
	}
	return encoded{method: j.method, payload: dst}
}

func (bytesEngine) decode(c *Coder, text, payload []byte, config lzw.Config) (int, error) {
	p, in := tablesOf[partition.Partition](c), fields.Reader{Rest: payload}
	if err := p.Parse(&in, text); err != nil {
		return 0, err
	}
	var dense, modelled int
	var denseErr, modelErr error
	if len(p.Dense) > 0 {
		dense, denseErr = tablesOf[lzfgTables](c).Decode(p.Dense, in.Section(MaxBlock), lzfg.Adaptive, denseBits)
	}
	if len(p.Modelled) > 0 {
		c.progress.Size = len(p.Modelled)
		modelled, modelErr = tablesOf[chosen.ByteCoder](c).Decode(p.Modelled, in.Rest, config.Bits, &c.progress)
		in.Rest = nil
	}
	p.Join(text)
	return p.Decided(dense, modelled), cmp.Or(denseErr, modelErr, in.Err, codes.CheckEnd(len(in.Rest)))
}

func (bytesEngine) memory(how coding, size int) (encoding, decoding int64) {
	encoding, decoding = chosen.ByteMemory(size, how.method.bits())
	return encoding + partition.Memory(size) + defaultLZFG.effort.EncoderMemory(size), decoding + partition.Memory(size) + lzfg.DecoderMemory(size, denseBits)
}
