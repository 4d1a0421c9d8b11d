package codec

import (
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"flexz/codec/internal/codes"
	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/fp"
)

// A block of the chosen model names its contexts, a byte each, before its codes.

const (
	largestSample = 1 << 18
	// A shorter text is done before a second thread has got its buffers.
	shortestShared = 1 << 14
)

func (m Method) sampleSize(size int) int {
	return min(max(size/100*m.scale().Contexts, min(size/2, 1<<15)), largestSample)
}

// sampleOf joins pieces from all over text, of about size bytes in all.
func sampleOf(text []byte, size int) (sample []byte) {
	pieces := min(max(size>>15, 1), 8)
	for i := range pieces {
		part := text[len(text)/pieces*i:][:len(text)/pieces]
		sample = append(sample, part[(len(part)-size/pieces)/2:][:size/pieces]...)
	}
	return sample
}

func (c *Coder) encodeChosen(dst, text []byte, r Recipe, limit int) []byte {
	m := r.method
	// Tables that are made before any garbage lie in fresh memory, which costs
	// nothing until it is used.
	if len(text) > 4*largestSample {
		c.startChosen(rangecoder.NewEncoder(nil), text, m, make([]pathmodel.Context, m.scale().Contexts))
	}
	sample := sampleOf(text, m.sampleSize(len(text)))
	contexts := pathmodel.Choose(sample, m.scale().Contexts)
	for _, context := range contexts {
		dst = append(dst, byte(context))
	}
	cuts := fingerprint.Greedy
	if r.parser == fp.Flexible && c.lookingAheadPays(len(text), sample, m, contexts) {
		cuts = fingerprint.Priced
	}
	return c.runChosen(dst, text, m, contexts, cuts, limit, &c.Done)
}

// lookingAheadPays tries both parsers. Freedom in the cuts costs bits in the stop
// flags, and where a model predicts the text well, as in tables, it may not earn
// them back.
func (c *Coder) lookingAheadPays(size int, sample []byte, m Method, contexts []pathmodel.Context) bool {
	// In thousandths. The smaller a sample is beside its text, the more it flatters the gain.
	const obvious = 25
	worthwhile := 15
	if 8*len(sample) > size {
		worthwhile = 6
	}
	gain := func(sample []byte) int {
		coded := func(cuts fingerprint.Cuts) int {
			return len(c.runChosen(nil, sample, m, contexts, cuts, math.MaxInt, new(atomic.Int64)))
		}
		return 1000 - 1000*coded(fingerprint.Priced)/coded(fingerprint.Greedy)
	}
	return len(sample) < 1<<12 || len(sample) >= 1<<17 && gain(sampleOf(sample, len(sample)/4)) > obvious || gain(sample) > worthwhile
}

func (c *Coder) startChosen(coder *rangecoder.Coder, text []byte, method Method, contexts []pathmodel.Context) modelled {
	if c.chosen == nil {
		c.chosen = new(pathmodel.Chosen)
	}
	config := method.config()
	c.chosen.Start(coder, text, fpap.MostPhrases(config, len(text)), method.scale(), contexts)
	return modelled{c.chosen, text, config, fpap.NewLedger(config, 0)}
}

func (c *Coder) runChosen(dst, text []byte, method Method, contexts []pathmodel.Context, cuts fingerprint.Cuts, limit int, done *atomic.Int64) []byte {
	m := c.startChosen(rangecoder.NewEncoder(dst), text, method, contexts)
	c.parser.Parse(text, m.config, cuts, func(phrases []fingerprint.Phrase) bool {
		for _, p := range phrases {
			m.phrase(int(p.Length))
		}
		if done.Add(lengthOf(phrases)); c.SpareThread.Load() && len(text) >= shortestShared {
			c.chosen.UseSecondThread()
		}
		return c.chosen.Len() < limit
	})
	return c.chosen.Finish()
}

func (c *Coder) decodeChosen(text, payload []byte, m Method) error {
	if len(payload) < m.scale().Contexts {
		return codes.CheckEnd(-1)
	}
	var contexts []pathmodel.Context
	for _, b := range payload[:m.scale().Contexts] {
		contexts = append(contexts, pathmodel.Context(b))
	}
	if slices.Max(contexts) >= pathmodel.MenuSize {
		return errors.New("a context is not on the menu")
	}
	coder := rangecoder.NewDecoder(payload[len(contexts):])
	run := c.startChosen(coder, text, m, contexts)
	return run.read(coder, &c.Done)
}
