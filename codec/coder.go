package codec

import (
	"math"

	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/fp"
	"flexz/internal/arena"
)

// A Coder does one block at a time and keeps its tables between them. The zero
// value is ready.
type Coder struct {
	parser  fingerprint.Parser
	decoder fpap.Decoder
	model   *pathmodel.Model
	scratch []byte
}

// Encode appends the payload for text to dst, and counts its codes. text is no
// longer than MaxText, and m is valid and not Stored.
func (c *Coder) Encode(dst, text []byte, m Method, parser fp.Parser) (payload []byte, count int, err error) {
	return c.encode(dst, text, m, parser, math.MaxInt)
}

// Shrink is Encode for a block that may be stored instead. It overwrites buffer.
// Unless the payload is smaller than text, it may be unfinished.
func (c *Coder) Shrink(buffer, text []byte, m Method, parser fp.Parser) (payload []byte, smaller bool, err error) {
	if isNoise(text) {
		return buffer, false, nil
	}
	payload, _, err = c.encode(arena.Sized(buffer, len(text))[:0], text, m, parser, len(text))
	return payload, len(payload) < len(text), err
}

// encode may leave a payload unfinished once it has limit bytes.
func (c *Coder) encode(dst, text []byte, m Method, parser fp.Parser, limit int) (payload []byte, count int, err error) {
	if m.Number < FPAP {
		w, config := codes.PhasedWriter{Writer: bitio.NewWriter(dst)}, m.config()
		err := parser.Run(text, config, fp.Observer{Phrase: func(p fp.Phrase) {
			codes.Pass(&w, config.Kind, p.Code)
			count++
		}})
		return w.Bytes(), count, err
	}
	cuts := fingerprint.Flexible
	var w phraseWriter
	switch m.Number {
	case FPAP:
		w = &phasedWriter{bitio.NewWriter(dst)}
	case Ranked:
		w = c.newRankedWriter(dst)
	default:
		w, cuts = c.newModelled(rangecoder.NewEncoder(dst), text, m), fingerprint.Priced
	}
	if parser == fp.Greedy {
		cuts = fingerprint.Greedy
	}
	c.parser.Parse(text, m.config(), cuts, func(phrases []fingerprint.Phrase) bool {
		w.write(phrases)
		count += len(phrases)
		return w.size() < limit
	})
	return w.finish(), count, nil
}

// Decode fills text from payload. m is valid.
func (c *Coder) Decode(text, payload []byte, m Method) error {
	switch {
	case m.Number == Stored:
		copy(text, payload)
		return codes.CheckEnd(len(payload) - len(text))
	case m.Number < FPAP:
		r := codes.PhasedReader{Reader: bitio.NewReader(payload)}
		if err := codes.Decode(text, m.config(), &r); err != nil && r.Unread() >= 0 {
			return err
		}
		return codes.CheckEnd(r.Unread())
	case m.Number == FPAP:
		return c.decodePhased(text, payload, m)
	case m.Number == Ranked:
		return c.decodeRanked(text, payload, m)
	default:
		return c.newModelled(rangecoder.NewDecoder(payload), text, m).read()
	}
}

// A phraseWriter codes what the fingerprint engine finds.
type phraseWriter interface {
	write([]fingerprint.Phrase)
	size() int // of what finish would return, or a little less
	finish() []byte
}
