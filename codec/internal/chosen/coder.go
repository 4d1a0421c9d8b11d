// Package chosen has the two models whose contexts are chosen for each text, and the parts
// that they share. A Coder's is the path model of methods 11 to 13, which spells fpap's phrases.
// A ByteCoder's is the byte model of method 19, which spells single bytes.
//
// The parts are context mixing's: hashed contexts that hold bit histories, two match models, a
// logistic mixer and an SSE stage. All that a decoder runs is part of the archive format, as
// docs/chosen.md and docs/bytes.md have it. How contexts and cuts are chosen is not, and a
// payload is the same on one thread and on two.
package chosen

import (
	"errors"
	"math"
	"slices"

	"flexz/codec/internal/codes"
	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/fp"
	"flexz/internal/arena"
	"flexz/lzw"
)

const (
	largestSample = 1 << 18
	// A shorter text is done before a second thread has got its buffers.
	shortestShared = 1 << 14
)

// A Coder keeps its tables from one text to the next. The zero value is ready.
type Coder struct {
	model  model
	parser fingerprint.Parser
}

func sampleSize(size, contexts int) int {
	return min(max(size/100*min(contexts, maxContexts), min(size/2, 1<<15)), largestSample)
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

// Memory returns the most bytes that a Coder takes for a text of size bytes.
func (s Scale) Memory(size int, config lzw.Config) (encoding, decoding int64) {
	const fixed = 8 << 20
	phrases, sample := fpap.MostPhrases(config, size), sampleSize(size, s.Contexts)
	decoding = fixed + pathmodel.TrieMemory(phrases) + int64(s.buckets(size))*64 + int64(pathmodel.MatchSlots(size))*4
	choosing := choosingMemory(sample) // which an encoder's batches take after it
	return decoding + choosing + fingerprint.Memory(phrases), decoding
}

// Encode appends the payload for text to dst, as far as the job's limit.
func (c *Coder) Encode(dst, text []byte, job codes.Job, scale Scale) []byte {
	// Tables that are made before any garbage lie in fresh memory, which costs
	// nothing until it is used.
	if len(text) > 4*largestSample {
		c.model.start(rangecoder.NewEncoder(nil), text, job.Config, scale, make([]context, scale.Contexts))
	}
	sample := sampleOf(text, sampleSize(len(text), scale.Contexts))
	contexts := chooseForPaths(sample, scale.Contexts)
	for _, context := range contexts {
		dst = append(dst, byte(context))
	}
	trial := codes.Job{Config: job.Config, Limit: math.MaxInt, SpareThread: job.SpareThread}
	codedSize := func(sample []byte, cuts fingerprint.Cuts) int {
		return len(c.encode(nil, sample, trial, scale, contexts, cuts))
	}
	cuts := fingerprint.Greedy
	if job.Parser == fp.Flexible && lookingAheadPays(len(text), sample, codedSize) {
		cuts = fingerprint.Priced
	}
	return c.encode(dst, text, job, scale, contexts, cuts)
}

// lookingAheadPays tries both parsers. Freedom in the cuts costs bits in the stop
// flags, and where a model predicts the text well, as in tables, it may not earn
// them back.
func lookingAheadPays(size int, sample []byte, codedSize func([]byte, fingerprint.Cuts) int) bool {
	// In thousandths. The smaller a sample is beside its text, the more it flatters the gain.
	const obvious = 25
	worthwhile := 15
	if 8*len(sample) > size {
		worthwhile = 6
	}
	gain := func(sample []byte) int {
		return 1000 - 1000*codedSize(sample, fingerprint.Priced)/codedSize(sample, fingerprint.Greedy)
	}
	return len(sample) < 1<<12 || len(sample) >= 1<<17 && gain(sampleOf(sample, len(sample)/4)) > obvious || gain(sample) > worthwhile
}

func (c *Coder) encode(dst, text []byte, job codes.Job, scale Scale, contexts []context, cuts fingerprint.Cuts) []byte {
	m := &c.model
	m.start(rangecoder.NewEncoder(dst), text, job.Config, scale, contexts)
	driver := pathmodel.NewDriver(m, text, job.Config)
	c.parser.Parse(text, job.Config, cuts, func(phrases []fingerprint.Phrase) bool {
		for _, p := range phrases {
			driver.Phrase(int(p.Length))
		}
		job.Done.Add(fingerprint.Length(phrases))
		if job.SpareThread.Load() && len(text) >= shortestShared {
			m.useSecondThread()
		}
		return int(m.coded.Load()) < job.Limit
	})
	// How far the payload has passed the limit depends on how far a second thread lagged.
	payload := m.finish()
	return payload[:min(len(payload), max(job.Limit, len(dst)))]
}

// Decode fills text from payload, and keeps its length so far in done.
func (c *Coder) Decode(text, payload []byte, config lzw.Config, scale Scale, done *codes.Progress) (decided int, err error) {
	contexts, coded, err := readContexts(payload, scale.Contexts, pathContexts)
	if err != nil {
		return 0, err
	}
	coder := rangecoder.NewDecoder(coded)
	c.model.start(coder, text, config, scale, contexts)
	return pathmodel.NewDriver(&c.model, text, config).Decode(coder, done)
}

// readContexts takes count contexts, which must be below end, off the front of payload.
func readContexts(payload []byte, count int, end context) (contexts []context, rest []byte, err error) {
	if len(payload) < count {
		return nil, nil, codes.CheckEnd(-1)
	}
	for _, b := range payload[:count] {
		contexts = append(contexts, context(b))
	}
	if slices.Max(contexts) >= end {
		return nil, nil, errors.New("a context's number is unknown")
	}
	return contexts, payload[count:], nil
}

// Release gives the model's memory back. The Coder is not to be used again.
func (c *Coder) Release() {
	arena.Release(c.model.Nodes)
	arena.Release(c.model.matches.seen)
	arena.Release(c.model.predictor.buckets)
	arena.Release(c.model.predictor.counters)
}
