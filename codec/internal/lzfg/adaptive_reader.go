package lzfg

import (
	"encoding/binary"
	"errors"

	"flexz/codec/internal/codes"
)

var errChunk = errors.New("a chunk of codes does not end as it must")

type adaptiveReader struct {
	model        model
	in           []byte
	read         int // past the end of in once that has run out
	state, other uint64
	history      history
}

func (r *adaptiveReader) word() uint64 {
	r.read += 4
	if r.read > len(r.in) {
		return 0
	}
	return uint64(binary.LittleEndian.Uint32(r.in[r.read-4:]))
}

func (r *adaptiveReader) renormalise(state uint64) {
	r.state = state
	if state < stateFloor {
		r.state = state<<32 | r.word()
	}
}

func (r *adaptiveReader) symbol(p pair) uint32 {
	part := uint32(r.state) % (1 << chanceBits)
	symbol := p.find(part)
	coded := p.codeGo(symbol)
	r.renormalise(r.state>>chanceBits*uint64(coded&0xFFFF) + uint64(part-uint32(coded>>16)))
	r.state, r.other = r.other, r.state
	return symbol
}

func (r *adaptiveReader) raw(width uint) uint32 {
	value := uint32(r.state) & (1<<width - 1)
	r.renormalise(r.state >> width)
	return value
}

func (d *Decoder) decodeAdaptive(payload []byte) (decided int, err error) {
	r := &d.adaptive
	*r = adaptiveReader{model: r.model, in: payload}
	r.model.reset(d.text)
	for d.pos < len(d.text)-d.Unwanted {
		r.state = r.word() | r.word()<<32
		r.other = r.word() | r.word()<<32
		decided = d.pos
		for end := min(d.pos+chunkText, len(d.text)); d.pos < end && r.read <= len(r.in); {
			left := d.adaptiveFastPath(end)
			decided = d.pos // only Go reads past the end, a code at a time
			switch {
			case left == phraseToCopy:
				err = d.phrase(d.amount)
			case left == unknownSource:
				err = errSource
			case d.pos < end:
				err = d.adaptiveCode()
			}
			if err != nil {
				return decided, err
			}
		}
		if r.read > len(r.in) {
			return decided, codes.CheckEnd(-1)
		} else if r.state != stateFloor || r.other != stateFloor {
			return d.pos, errChunk
		}
	}
	return d.pos, codes.CheckEnd(len(r.in) - r.read)
}

// adaptiveCode decodes one code.
func (d *Decoder) adaptiveCode() error {
	r, m := &d.adaptive, &d.adaptive.model
	c := contextAt(d.text, d.pos, r.history, d.recent[0])
	kind := r.symbol(m.kind(c))
	r.history = r.history.after(kind)
	source := kind - kindRepeat
	switch {
	case kind == kindLiteral:
		quick, slow := m.literal(c)
		high := r.symbol(pair{&quick[0], &slow[0]})
		d.literal(byte(high<<4 | r.symbol(pair{&quick[1+high], &slow[1+high]})))
		return nil
	case kind == kindNoise:
		return d.noise()
	case kind >= kindRank:
		base, width := slotBase((kind-kindRank)<<4|r.symbol(m.slot(c, kind)), rankMantissa)
		source = repeats + base + r.raw(width)
	}
	hint, err := d.choose(source)
	if err != nil {
		return err
	}
	switch first := r.symbol(m.length(c, kind, hint)); first {
	case 0:
		return d.phrase(hint)
	case lengthEscape:
		high := r.symbol(m.high(kind, hint))
		low := r.symbol(m.low(high, hint))
		if high == lengthEscape {
			return d.phrase(r.raw(uint(hugeBits + low)))
		}
		return d.phrase(longFrom + high<<4 + low)
	default:
		return d.phrase(first + 1)
	}
}

func (d *Decoder) noise() error {
	if d.pos+noiseRun > len(d.text) {
		return errOverrun
	}
	for range noiseRun / 2 {
		two := d.adaptive.raw(16)
		d.literal(byte(two))
		d.literal(byte(two >> 8))
	}
	return nil
}
