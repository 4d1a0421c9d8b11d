package codec

import (
	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/filter"
	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/lzfg"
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

	filter      filter.Filter
	lzfgEncoder lzfg.Encoder
	lzfgDecoder lzfg.Decoder
}

// Encode codes text, which is not empty and fits the recipe, in buffer's memory.
// It returns the zero Method, and no payload, if text is better stored.
func (c *Coder) Encode(buffer, text []byte, r Recipe) (m Method, payload []byte, err error) {
	if isNoise(text) {
		return Method{}, buffer[:0], nil
	}
	payload, _, err = c.encode(arena.Sized(buffer, len(text))[:0], text, r, len(text))
	if len(payload) >= len(text) {
		return Method{}, payload[:0], err
	}
	return r.method, payload, err
}

// encode appends a payload to dst, and may leave it unfinished once it has limit
// bytes. It counts the codes of the methods that the lab uses.
func (c *Coder) encode(dst, text []byte, r Recipe, limit int) (payload []byte, count int, err error) {
	m, config := r.method, r.method.config()
	cuts := fingerprint.Flexible
	var w phraseWriter
	switch m.number() {
	case phasedLZW, phasedLZ78, phasedFPA:
		w := codes.PhasedWriter{Writer: bitio.NewWriter(dst)}
		err := r.parser.Run(text, config, fp.Observer{Phrase: func(p fp.Phrase) {
			codes.Pass(&w, config.Kind, p.Code)
			count++
		}})
		return w.Bytes(), count, err
	case huffmanLZFG, adaptiveLZFG:
		plan := c.filter.Choose(text)
		return c.lzfgEncoder.Encode(plan.Append(dst), c.filter.Apply(text, plan), m.coding(), config.Bits, r.effort, limit), 0, nil
	case phasedFPAP:
		w = &phasedWriter{bitio.NewWriter(dst)}
	case rankedFPAP:
		w = c.newRankedWriter(dst)
	default:
		w, cuts = c.newModelled(rangecoder.NewEncoder(dst), text, m), fingerprint.Priced
	}
	if r.parser == fp.Greedy {
		cuts = fingerprint.Greedy
	}
	c.parser.Parse(text, config, cuts, func(phrases []fingerprint.Phrase) bool {
		w.write(phrases)
		count += len(phrases)
		return w.size() < limit
	})
	return w.finish(), count, nil
}

// Decode fills text, which is not empty, from payload. m is valid for its size.
func (c *Coder) Decode(text, payload []byte, m Method) error {
	switch m.number() {
	case stored:
		copy(text, payload)
		return codes.CheckEnd(len(payload) - len(text))
	case phasedLZW, phasedLZ78, phasedFPA:
		r := codes.PhasedReader{Reader: bitio.NewReader(payload)}
		if err := codes.Decode(text, m.config(), &r); err != nil && r.Unread() >= 0 {
			return err
		}
		return codes.CheckEnd(r.Unread())
	case phasedFPAP:
		return c.decodePhased(text, payload, m)
	case rankedFPAP:
		return c.decodeRanked(text, payload, m)
	case model1FPAP, model2FPAP, model4FPAP:
		return c.newModelled(rangecoder.NewDecoder(payload), text, m).read()
	}
	plan, payload, err := filter.Parse(payload, len(text))
	if err != nil {
		return err
	}
	if err := c.lzfgDecoder.Decode(text, payload, m.coding(), m.config().Bits); err != nil {
		return err
	}
	c.filter.Undo(text, plan)
	return nil
}

// A phraseWriter codes what the fingerprint engine finds.
type phraseWriter interface {
	write([]fingerprint.Phrase)
	size() int // of what finish would return, or a little less
	finish() []byte
}
