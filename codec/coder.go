package codec

import (
	"sync/atomic"

	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/filter"
	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/longmatch"
	"flexz/codec/internal/lzfg"
	"flexz/codec/internal/pathmodel"
	"flexz/fp"
	"flexz/internal/arena"
	"flexz/lzw"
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

	passes  fp.Passes
	builder lzw.Builder
	parser  fingerprint.Parser
	decoder fpap.Decoder
	fixed   *pathmodel.Model
	chosen  *pathmodel.Chosen
	scratch []byte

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
	if m, payload = r.method, arena.Sized(buffer, len(text))[:0]; m.number() >= huffmanLZFG {
		m, payload = c.encodeFiltered(payload, text, r, len(text))
	} else {
		payload, _, err = c.encode(payload, text, r, len(text))
	}
	if len(payload) >= len(text) {
		return Method{}, payload[:0], err
	}
	return m, payload, err
}

// encode appends the payload of a method without filters to dst, and counts its
// codes. It may leave the payload unfinished once that has limit bytes.
func (c *Coder) encode(dst, text []byte, r Recipe, limit int) (payload []byte, count int, err error) {
	m, config := r.method, r.method.config()
	cuts := fingerprint.Flexible
	var w phraseWriter
	switch m.number() {
	case phasedLZW, phasedLZ78, phasedFPA:
		return c.encodeTextbook(dst, text, config, r.parser, limit)
	case phasedFPAP:
		w = &phasedWriter{bitio.NewWriter(dst)}
	default:
		w = c.newRankedWriter(dst)
	}
	if r.parser == fp.Greedy {
		cuts = fingerprint.Greedy
	}
	c.parser.Parse(text, config, cuts, func(phrases []fingerprint.Phrase) bool {
		w.write(phrases)
		count += len(phrases)
		c.Done.Add(lengthOf(phrases))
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
		return c.decodeTextbook(text, payload, m.config())
	case phasedFPAP:
		return c.decodePhased(text, payload, m)
	case rankedFPAP:
		return c.decodeRanked(text, payload, m)
	case model1FPAP, model2FPAP, model4FPAP:
		return c.decodeFixed(text, payload, m)
	}
	plan, payload, err := filter.Parse(payload, len(text))
	if err != nil {
		return err
	}
	if m.config().Kind == lzw.FPAP {
		err = c.decodeChosen(text, payload, m)
	} else {
		err = c.lzfgDecoder.Decode(text, payload, m.coding(), m.config().Bits)
	}
	if err == nil {
		c.filter.Undo(text, plan)
	}
	return err
}

// Release gives the memory of Decode's tables back to the system, without waiting
// for the garbage collector. The Coder stays ready for use.
func (c *Coder) Release() {
	c.decoder.Release()
	c.lzfgDecoder.Release()
	nodes, added := c.builder.Entries()
	arena.Release(c.builder.Trie().Table().Words)
	arena.Release(nodes)
	arena.Release(added)
	c.builder = lzw.Builder{}
	if c.fixed != nil {
		c.fixed.Release()
	}
	if c.chosen != nil {
		c.chosen.Release()
	}
	c.fixed, c.chosen = nil, nil
}

// A phraseWriter codes what the fingerprint engine finds.
type phraseWriter interface {
	write([]fingerprint.Phrase)
	size() int // of what finish would return, or a little less
	finish() []byte
}

func lengthOf(phrases []fingerprint.Phrase) (length int64) {
	for _, p := range phrases {
		length += int64(p.Length)
	}
	return length
}
